package dev.sengi.disk;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.SyncFailedException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file reached only by calls that an interrupt cannot break, as it would a {@code FileChannel}, for every thread.
 * Bytes go through a {@code RandomAccessFile}. Syncs go through a second descriptor, whose {@code force} runs on the
 * caller's thread and outside the lock, so writes go on meanwhile.
 *
 * <p>Both descriptors come and go with the budget of {@link Descriptors}. What was written is synced before they go,
 * since the kernel need not report a lost write to a descriptor that is opened later.
 */
final class RealFile implements DiskFile {
    /** The JDK copies each transfer through native memory of its size. */
    private static final int MAX_TRANSFER_BYTES = 1 << 20;

    private static final long UNKNOWN = -1;

    private final boolean writable;
    private final Consumer<RealFile> onClose;
    private volatile Path path;
    private volatile boolean deleted;
    private volatile long lastUsedNanos;
    private volatile boolean syncFailed;
    private final AtomicInteger runningSyncs = new AtomicInteger();

    /** Guards the fields below it. */
    private final ReentrantLock lock = new ReentrantLock();

    private @Nullable RandomAccessFile bytes;
    private @Nullable AsynchronousFileChannel syncs;
    private boolean unsynced;
    private boolean closed;
    /** Where the descriptor stands, which spares sequential transfers their seek. */
    private long pointer = UNKNOWN;

    private RealFile(Path path, boolean writable, Consumer<RealFile> onClose) {
        this.path = path;
        this.writable = writable;
        this.onClose = onClose;
    }

    static RealFile forReading(Path path, Consumer<RealFile> onClose) throws IOException {
        return new RealFile(path, false, onClose).opened(false);
    }

    static RealFile forWriting(Path path, boolean create, Consumer<RealFile> onClose) throws IOException {
        return new RealFile(path, true, onClose).opened(create);
    }

    private RealFile opened(boolean create) throws IOException {
        lock.lock();
        try {
            descriptor(create);
            return this;
        } finally {
            lock.unlock();
        }
    }

    private RandomAccessFile descriptor(boolean create) throws IOException {
        lastUsedNanos = System.nanoTime();
        if (bytes != null) return bytes;
        if (closed) throw new ClosedChannelException();
        if (deleted) throw new NoSuchFileException(path.toString());
        try {
            Descriptors.add(this);
            // The channel comes first because a RandomAccessFile creates whatever is missing.
            Set<StandardOpenOption> options = create
                    ? Set.of(StandardOpenOption.WRITE, StandardOpenOption.CREATE)
                    : Set.of(StandardOpenOption.WRITE);
            if (writable) syncs = Descriptors.open(() -> AsynchronousFileChannel.open(path, options, null));
            bytes = Descriptors.open(() -> new RandomAccessFile(path.toFile(), writable ? "rw" : "r"));
            return bytes;
        } catch (FileNotFoundException e) {
            throw Files.notExists(path) ? new NoSuchFileException(path.toString()) : e;
        } finally {
            if (bytes == null) closeDescriptors();
        }
    }

    long lastUsedNanos() {
        return lastUsedNanos;
    }

    /** Returns false if the file is in use. A failure is kept for the owner's next {@link #sync}. */
    boolean tryReleaseDescriptors() {
        if (lock.isHeldByCurrentThread() || !lock.tryLock()) return false;
        try {
            if (runningSyncs.get() > 0) return false;
            try {
                if (unsynced && syncs != null) force(syncs);
                unsynced = false;
            } finally {
                closeDescriptors();
            }
            return true;
        } catch (IOException keptIfItMatters) {
            return true;
        } finally {
            lock.unlock();
        }
    }

    private void closeDescriptors() throws IOException {
        Descriptors.remove(this);
        RandomAccessFile first = bytes;
        AsynchronousFileChannel second = syncs;
        bytes = null;
        syncs = null;
        pointer = UNKNOWN;
        try {
            if (first != null) first.close();
        } finally {
            if (second != null) second.close();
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
        lock.lock();
        try {
            return descriptor(false).length();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void setLength(long length) throws IOException {
        lock.lock();
        try {
            RandomAccessFile file = descriptor(false);
            pointer = UNKNOWN;
            unsynced = true;
            file.setLength(length);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) throws IOException {
        lock.lock();
        try {
            RandomAccessFile file = startTransferAt(position);
            int done = 0;
            while (done < length) {
                int count = file.read(into, offset + done, Math.min(length - done, MAX_TRANSFER_BYTES));
                if (count < 0) {
                    break;
                }
                done += count;
            }
            pointer = position + done;
            return done;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void write(long position, byte[] from, int offset, int length) throws IOException {
        lock.lock();
        try {
            RandomAccessFile file = startTransferAt(position);
            unsynced = true;
            for (int done = 0; done < length; ) {
                int count = Math.min(length - done, MAX_TRANSFER_BYTES);
                file.write(from, offset + done, count);
                done += count;
            }
            pointer = position + length;
        } finally {
            lock.unlock();
        }
    }

    private RandomAccessFile startTransferAt(long position) throws IOException {
        RandomAccessFile file = descriptor(false);
        boolean there = pointer == position && position != UNKNOWN;
        pointer = UNKNOWN; // Stays so if the transfer fails.
        if (!there) {
            file.seek(position);
        }
        return file;
    }

    @Override
    public void sync() throws IOException {
        if (!writable) {
            throw new AccessDeniedException(path.toString(), null, "opened read-only");
        }
        AsynchronousFileChannel channel;
        lock.lock();
        try {
            if (closed) throw new ClosedChannelException();
            if (syncFailed) throw new SyncFailedException("an earlier sync of " + path + " failed");
            channel = syncs;
            if (channel == null) return;
            unsynced = false;
            runningSyncs.incrementAndGet();
        } finally {
            lock.unlock();
        }
        try {
            force(channel);
        } finally {
            runningSyncs.decrementAndGet();
        }
    }

    private void force(AsynchronousFileChannel channel) throws SyncFailedException {
        boolean synced = false;
        try {
            force(channel, false, path);
            synced = true;
        } finally {
            if (!synced) syncFailed = true;
        }
    }

    static void force(AsynchronousFileChannel channel, boolean metadata, Path path) throws SyncFailedException {
        try {
            channel.force(metadata);
        } catch (IOException e) {
            SyncFailedException failure = new SyncFailedException("cannot sync " + path + ": " + e.getMessage());
            failure.initCause(e);
            throw failure;
        }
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
        lock.lock();
        try {
            closed = true;
            closeDescriptors();
        } finally {
            lock.unlock();
        }
    }
}
