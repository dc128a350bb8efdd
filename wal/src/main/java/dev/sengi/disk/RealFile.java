package dev.sengi.disk;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file reached only by calls that an interrupt cannot break, as it would a {@code FileChannel}, for every thread.
 * Bytes go through a {@code RandomAccessFile}. Syncs go through a second descriptor, whose {@code force} runs on the
 * caller's thread and outside the lock, so writes go on meanwhile.
 */
final class RealFile implements DiskFile {
    /** The JDK copies each transfer through native memory of its size. */
    private static final int MAX_TRANSFER_BYTES = 1 << 20;

    private static final long UNKNOWN = -1;

    private final RandomAccessFile bytes;
    private final @Nullable AsynchronousFileChannel syncs;
    private final Consumer<RealFile> onClose;
    private final ReentrantLock pointerLock = new ReentrantLock();

    /** Where the descriptor stands, which spares sequential transfers their seek. */
    private long pointer = UNKNOWN;

    private volatile Path path;
    private volatile boolean deleted;

    private RealFile(
            Path path, RandomAccessFile bytes, @Nullable AsynchronousFileChannel syncs, Consumer<RealFile> onClose) {
        this.path = path;
        this.bytes = bytes;
        this.syncs = syncs;
        this.onClose = onClose;
    }

    static RealFile forReading(Path path, Consumer<RealFile> onClose) throws IOException {
        try {
            return new RealFile(path, new RandomAccessFile(path.toFile(), "r"), null, onClose);
        } catch (FileNotFoundException e) {
            throw Files.notExists(path) ? new NoSuchFileException(path.toString()) : e;
        }
    }

    static RealFile forWriting(Path path, boolean create, Consumer<RealFile> onClose) throws IOException {
        // The channel comes first because a RandomAccessFile creates whatever is missing.
        AsynchronousFileChannel syncs = create
                ? AsynchronousFileChannel.open(path, StandardOpenOption.WRITE, StandardOpenOption.CREATE)
                : AsynchronousFileChannel.open(path, StandardOpenOption.WRITE);
        try {
            return new RealFile(path, new RandomAccessFile(path.toFile(), "rw"), syncs, onClose);
        } catch (IOException e) {
            syncs.close();
            throw e;
        }
    }

    void noteRename(Path from, Path to) {
        if (path.equals(from)) {
            path = to;
        } else {
            noteDeletion(to);
        }
    }

    void noteDeletion(Path gone) {
        if (path.equals(gone)) {
            deleted = true;
        }
    }

    @Override
    public long length() throws IOException {
        pointerLock.lock();
        try {
            return bytes.length();
        } finally {
            pointerLock.unlock();
        }
    }

    @Override
    public void setLength(long length) throws IOException {
        pointerLock.lock();
        try {
            pointer = UNKNOWN;
            bytes.setLength(length);
        } finally {
            pointerLock.unlock();
        }
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) throws IOException {
        pointerLock.lock();
        try {
            startTransferAt(position);
            int done = 0;
            while (done < length) {
                int count = bytes.read(into, offset + done, Math.min(length - done, MAX_TRANSFER_BYTES));
                if (count < 0) {
                    break;
                }
                done += count;
            }
            pointer = position + done;
            return done;
        } finally {
            pointerLock.unlock();
        }
    }

    @Override
    public void write(long position, byte[] from, int offset, int length) throws IOException {
        pointerLock.lock();
        try {
            startTransferAt(position);
            for (int done = 0; done < length; ) {
                int count = Math.min(length - done, MAX_TRANSFER_BYTES);
                bytes.write(from, offset + done, count);
                done += count;
            }
            pointer = position + length;
        } finally {
            pointerLock.unlock();
        }
    }

    private void startTransferAt(long position) throws IOException {
        boolean there = pointer == position && position != UNKNOWN;
        pointer = UNKNOWN; // Stays so if the transfer fails.
        if (!there) {
            bytes.seek(position);
        }
    }

    @Override
    public void sync() throws IOException {
        if (syncs == null) {
            throw new AccessDeniedException(path.toString(), null, "opened read-only");
        }
        syncs.force(false);
    }

    @Override
    public Mapping map(long position, int length) throws IOException {
        if (deleted) {
            throw new NoSuchFileException(path.toString(), null, "a deleted file cannot be mapped");
        }
        long fileLength = length();
        if (position + length > fileLength) {
            throw new IOException(
                    "cannot map %s up to byte %d: it ends at %d".formatted(path, position + length, fileLength));
        }
        return RealMapping.of(path, position, length);
    }

    @Override
    public void close() throws IOException {
        onClose.accept(this);
        pointerLock.lock();
        try (bytes) {
            if (syncs != null) {
                syncs.close();
            }
        } finally {
            pointerLock.unlock();
        }
    }
}
