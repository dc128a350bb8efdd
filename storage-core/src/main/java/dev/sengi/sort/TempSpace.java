package dev.sengi.sort;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.Disk;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Bytes on the temporary disk, written at the end and read anywhere. However many there are, they take only a few
 * descriptors between them. For one thread. After a failure it can only be closed.
 */
public final class TempSpace implements AutoCloseable {
    private final Path directory;
    private final IntArrayList blocks = new IntArrayList();
    private @Nullable SharedTempFile file;
    private long length;
    private boolean closed;

    /** An empty space in {@code java.io.tmpdir}, which takes nothing until it is written. */
    public TempSpace() {
        this(defaultDirectory());
    }

    TempSpace(Path directory) {
        this.directory = directory;
    }

    static Path defaultDirectory() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    /** How many bytes have been written. */
    public long length() {
        return length;
    }

    /** Writes at the end; 53100 if the disk is full, and 58030 for any other failure. */
    public void append(byte[] bytes, int offset, int count) {
        requireOpen();
        try {
            if (file == null) file = SharedTempFile.join(directory);
            for (int done = 0; done < count; ) {
                if (length == (long) blocks.size() * SharedTempFile.BLOCK_BYTES) blocks.addInt(file.borrowBlock());
                int piece = Math.min(count - done, leftInBlock(length));
                file.write(positionInFile(length), bytes, offset + done, piece);
                length += piece;
                done += piece;
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Reads bytes that have been written. */
    public void read(long position, byte[] into, int offset, int count) {
        requireOpen();
        Objects.checkFromIndexSize(position, count, length);
        try {
            for (int done = 0; done < count; ) {
                int piece = Math.min(count - done, leftInBlock(position + done));
                requireNonNull(file).read(positionInFile(position + done), into, offset + done, piece);
                done += piece;
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static int leftInBlock(long position) {
        return SharedTempFile.BLOCK_BYTES - (int) (position % SharedTempFile.BLOCK_BYTES);
    }

    private long positionInFile(long position) {
        long block = blocks.getInt((int) (position / SharedTempFile.BLOCK_BYTES));
        return block * SharedTempFile.BLOCK_BYTES + position % SharedTempFile.BLOCK_BYTES;
    }

    /** The blocks of a closed space may hold another's bytes. */
    private void requireOpen() {
        if (closed) throw new IllegalStateException("The temporary space is closed.");
    }

    StorageException failure(IOException cause) {
        String remedy = String.valueOf(cause.getMessage()).contains("Too many open files")
                ? "Close other files, or raise the process's limit on open files."
                : "Make room there, or point java.io.tmpdir elsewhere.";
        return new StorageException(
                Disk.isFull(cause) ? SqlState.DISK_FULL : SqlState.IO_ERROR,
                "The statement could not use a temporary file in " + directory + " (" + cause + "). " + remedy
                        + " The database is unharmed.",
                cause);
    }

    /** Gives the space back. Never fails, and may be called again. */
    @Override
    public void close() {
        closed = true;
        SharedTempFile used = file;
        file = null;
        if (used != null) used.leave(blocks);
    }
}
