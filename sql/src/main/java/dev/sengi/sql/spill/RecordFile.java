package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Records end to end in a temporary file, each its length (4) and its bytes. The file loses its name once it is open,
 * so nothing is left behind, and it is not a channel, which an interrupt would close.
 */
final class RecordFile implements AutoCloseable {
    static final int BUFFER_BYTES = 64 * 1024;

    private final RandomAccessFile file;
    private final @Nullable Path stillNamed;
    private final ByteWriter unwritten = new ByteWriter();
    private final ByteBuffer window;
    private final int writeBytes;
    private long windowStart;
    private long written;

    /** An empty file, which is read and written at least so many bytes at a time. */
    RecordFile(int readBytes, int writeBytes) {
        this.writeBytes = Math.max(writeBytes, BUFFER_BYTES);
        window = ByteBuffer.allocate(readBytes).limit(0);
        try {
            Path path = Files.createTempFile("sengi-rows", ".tmp");
            try {
                file = new RandomAccessFile(path.toFile(), "rw");
            } finally {
                stillNamed = path.toFile().delete() ? null : path;
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Where the next record will stand. */
    long end() {
        return written + unwritten.length();
    }

    /** Where the record stands that follows one just read from the given position, and not yet consumed. */
    static long after(long position, ByteReader record) {
        return position + Integer.BYTES + record.remaining();
    }

    void append(ByteWriter record) {
        unwritten.i32(record.length());
        unwritten.bytes(record.array(), 0, record.length());
        if (unwritten.length() < writeBytes) return;
        try {
            file.seek(written);
            // In pieces, since the JDK copies each write through native memory of its size.
            for (int done = 0; done < unwritten.length(); done += BUFFER_BYTES) {
                file.write(unwritten.array(), done, Math.min(BUFFER_BYTES, unwritten.length() - done));
            }
        } catch (IOException e) {
            throw failure(e);
        }
        written += unwritten.length();
        unwritten.reset();
    }

    /** The record at a position; good until the next call. */
    ByteReader read(long position) {
        if (position >= written) return record(ByteBuffer.wrap(unwritten.array()), (int) (position - written));
        if (!windowHolds(position)) {
            windowStart = position;
            fill(window.clear().limit((int) Math.min(window.capacity(), written - position)), position);
        }
        if (windowHolds(position)) return record(window, (int) (position - windowStart));
        return record(fill(ByteBuffer.allocate(Integer.BYTES + window.getInt(0)), position), 0);
    }

    private boolean windowHolds(long position) {
        long room = windowStart + window.limit() - position - Integer.BYTES;
        return position >= windowStart && room >= 0 && window.getInt((int) (position - windowStart)) <= room;
    }

    private static ByteReader record(ByteBuffer bytes, int offset) {
        return new ByteReader(bytes, offset + Integer.BYTES, bytes.getInt(offset));
    }

    private ByteBuffer fill(ByteBuffer bytes, long position) {
        try {
            file.seek(position);
            file.readFully(bytes.array(), bytes.arrayOffset(), bytes.limit());
            return bytes;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        try {
            file.close();
            if (stillNamed != null) Files.deleteIfExists(stillNamed);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static StorageException failure(IOException cause) {
        String message = "A query could not use its temporary file (" + cause + "). Make room in java.io.tmpdir.";
        return new StorageException(SqlState.IO_ERROR, message, cause);
    }
}
