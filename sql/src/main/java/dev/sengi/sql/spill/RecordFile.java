package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.sort.TempSpace;
import java.nio.ByteBuffer;

/** Records end to end in a {@link TempSpace}, each its length (4) and its bytes. */
final class RecordFile implements AutoCloseable {
    static final int BUFFER_BYTES = 64 * 1024;

    private final TempSpace space = new TempSpace();
    private final ByteWriter unwritten = new ByteWriter();
    private final ByteBuffer window;
    private final int writeBytes;
    private long windowStart;
    private long written;

    /** An empty file, which is read and written at least so many bytes at a time. */
    RecordFile(int readBytes, int writeBytes) {
        this.writeBytes = Math.max(writeBytes, BUFFER_BYTES);
        window = ByteBuffer.allocate(readBytes).limit(0);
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
        space.append(unwritten.array(), 0, unwritten.length());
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
        space.read(position, bytes.array(), bytes.arrayOffset(), bytes.limit());
        return bytes;
    }

    @Override
    public void close() {
        space.close();
    }
}
