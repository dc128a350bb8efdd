package dev.sengi.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads what {@link ByteWriter} wrote. It keeps a position of its own and leaves the buffer's alone, so threads may
 * share the buffer. Reading past the end is a {@link dev.sengi.error.CorruptionException}.
 */
public final class ByteReader {
    private static final int SCRATCH_BYTES = 256;
    /** A string copies its bytes anyway, so short text passes through here instead of through an array of its own. */
    private static final ThreadLocal<byte[]> SCRATCH = ThreadLocal.withInitial(() -> new byte[SCRATCH_BYTES]);

    private final ByteBuffer buffer;
    private final int end;
    private int position;

    /** Reads from the buffer's position to its limit. */
    public ByteReader(ByteBuffer buffer) {
        this(buffer, buffer.position(), buffer.remaining());
    }

    /** Reads {@code length} bytes from {@code offset}. */
    public ByteReader(ByteBuffer buffer, int offset, int length) {
        if ((offset | length) < 0 || length > buffer.limit() - offset) {
            throw CodecErrors.malformed(length + " bytes at offset " + offset + " lie outside their page");
        }
        // A duplicate is always big-endian.
        this.buffer = buffer.order() == ByteOrder.BIG_ENDIAN ? buffer : buffer.duplicate();
        this.position = offset;
        this.end = offset + length;
    }

    /** Whether a byte is left. */
    public boolean hasRemaining() {
        return position < end;
    }

    /** How many bytes are left. */
    public int remaining() {
        return end - position;
    }

    /** The index in the buffer of the next byte. */
    public int position() {
        return position;
    }

    /** One unsigned byte. */
    public int u8() {
        return buffer.get(take(1)) & 0xFF;
    }

    /** Two bytes, unsigned. */
    public int u16() {
        return buffer.getShort(take(2)) & 0xFFFF;
    }

    /** Four bytes. */
    public int i32() {
        return buffer.getInt(take(Integer.BYTES));
    }

    /** Six bytes, unsigned. */
    public long u48() {
        return signed(6) & 0xFFFF_FFFF_FFFFL;
    }

    /** Eight bytes. */
    public long i64() {
        return buffer.getLong(take(Long.BYTES));
    }

    /** An unsigned number of one to ten bytes. */
    public long varint() {
        int first = u8();
        return first < 0x80 ? first : varintAfter(first);
    }

    private long varintAfter(int first) {
        long value = first & 0x7F;
        for (int shift = 7; ; shift += 7) {
            int next = u8();
            if (shift == 63 && next > 1) throw CodecErrors.malformed("a number runs past 64 bits");
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) return value;
        }
    }

    /** A varint that counts what follows it, each of which takes a byte or more: safe to allocate by. */
    public int count() {
        long count = varint();
        if (count < 0 || count > remaining()) throw overrun(count);
        return (int) count;
    }

    /** A copy of the next {@code count} bytes. */
    public byte[] bytes(int count) {
        int at = take(count);
        byte[] bytes = new byte[count];
        buffer.get(at, bytes);
        return bytes;
    }

    /** Copies the next {@code count} bytes into an array. */
    public void bytes(byte[] into, int offset, int count) {
        buffer.get(take(count), into, offset, count);
    }

    /** Appends the next {@code count} bytes to a writer. */
    public void copyTo(ByteWriter out, int count) {
        out.bytes(buffer, take(count), count);
    }

    /** The next {@code count} bytes, not copied. */
    public ByteBuffer view(int count) {
        return buffer.slice(take(count), count);
    }

    /** Text with its length. */
    public String string() {
        return utf8(count());
    }

    /** Passes over {@code count} bytes. */
    public void skip(int count) {
        take(count);
    }

    public String utf8(int count) {
        if (count > SCRATCH_BYTES) return new String(bytes(count), UTF_8);
        byte[] scratch = SCRATCH.get();
        buffer.get(take(count), scratch, 0, count);
        return new String(scratch, 0, count, UTF_8);
    }

    /** A two's complement number of 0 to 8 bytes. */
    public long signed(int count) {
        int at = take(count);
        if (count == 0) return 0;
        if (at <= buffer.limit() - Long.BYTES) return buffer.getLong(at) >> (Long.SIZE - Byte.SIZE * count);
        long value = buffer.get(at);
        for (int i = 1; i < count; i++) value = (value << 8) | (buffer.get(at + i) & 0xFF);
        return value;
    }

    /** The bytes before the next zero, which is read too. With a {@code flip} of -1, all were stored inverted. */
    public byte[] terminated(int flip) {
        byte[] bytes = bytes(distanceTo((byte) flip));
        position++;
        if (flip != 0) {
            for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) ~bytes[i];
        }
        return bytes;
    }

    private int distanceTo(byte terminator) {
        for (int i = position; i < end; i++) {
            if (buffer.get(i) == terminator) return i - position;
        }
        throw CodecErrors.malformed("a value has no end");
    }

    private int take(int count) {
        int at = position;
        if (count < 0 || count > end - at) throw overrun(count);
        position = at + count;
        return at;
    }

    private RuntimeException overrun(long count) {
        return CodecErrors.malformed(count + " bytes are called for where " + remaining() + " are left");
    }
}
