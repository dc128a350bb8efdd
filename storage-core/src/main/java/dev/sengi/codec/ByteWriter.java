package dev.sengi.codec;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A growable, reusable byte buffer for one thread. {@link ByteReader} has the matching reads.
 *
 * <pre>
 * u8 u16 i32 u48 i64   1, 2, 4, 6 and 8 bytes, big-endian
 * varint               7 bits in each byte, lowest first; the top bit says that another byte follows
 * string               varint count of bytes, then UTF-8
 * </pre>
 */
public final class ByteWriter {
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final int MAX_BYTES = Integer.MAX_VALUE - 16;

    private byte[] bytes;
    private int length;

    /** An empty buffer. */
    public ByteWriter() {
        this(128);
    }

    /** An empty buffer that takes so many bytes before it first grows. */
    public ByteWriter(int capacity) {
        bytes = new byte[capacity];
    }

    /** How many bytes {@link #varint} writes for the value. */
    public static int varintSize(long value) {
        return (70 - Long.numberOfLeadingZeros(value | 1)) / 7;
    }

    /** Empties the buffer and keeps its memory. */
    public void reset() {
        length = 0;
    }

    /** Drops all but the first {@code newLength} bytes. */
    public void truncate(int newLength) {
        if (newLength < 0 || newLength > length) throw new IndexOutOfBoundsException(newLength);
        length = newLength;
    }

    /** How many bytes have been written. */
    public int length() {
        return length;
    }

    /** The buffer itself: its first {@link #length} bytes count, until the next write. */
    public byte[] array() {
        return bytes;
    }

    /** A copy of what has been written. */
    public byte[] toArray() {
        return Arrays.copyOf(bytes, length);
    }

    /** Appends the low byte. */
    public void u8(int value) {
        int at = extend(1);
        bytes[at] = (byte) value;
    }

    /** Appends the low two bytes. */
    public void u16(int value) {
        int at = extend(2);
        bytes[at] = (byte) (value >> 8);
        bytes[at + 1] = (byte) value;
    }

    /** Appends four bytes. */
    public void i32(int value) {
        int at = extend(Integer.BYTES);
        INT.set(bytes, at, value);
    }

    /** Appends the low six bytes. */
    public void u48(long value) {
        lowBytes(value, 6);
    }

    /** Appends eight bytes. */
    public void i64(long value) {
        int at = extend(Long.BYTES);
        LONG.set(bytes, at, value);
    }

    /** Appends the value, taken as unsigned, in one to ten bytes. */
    public void varint(long value) {
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            u8((int) rest | 0x80);
            rest >>>= 7;
        }
        u8((int) rest);
    }

    /** Appends all the bytes, without their count. */
    public void bytes(byte[] source) {
        bytes(source, 0, source.length);
    }

    /** Appends some bytes, without their count. */
    public void bytes(byte[] source, int offset, int count) {
        int at = extend(count);
        System.arraycopy(source, offset, bytes, at, count);
    }

    /** Appends some bytes of a buffer, without their count. */
    public void bytes(ByteBuffer source, int offset, int count) {
        int at = extend(count);
        source.get(offset, bytes, at, count);
    }

    /** Appends the text with its length. */
    public void string(String text) {
        int count = Utf8.length(text);
        varint(count);
        utf8(text, count);
    }

    public void utf8(String text, int count) {
        int at = extend(count);
        Utf8.write(text, count, bytes, at);
    }

    /** Appends the low {@code count} bytes, 0 to 8, with a single store. */
    public void lowBytes(long value, int count) {
        i64(value << (Long.SIZE - Byte.SIZE * count));
        length -= Long.BYTES - count;
    }

    /** Flips every bit from {@code start} on, which reverses the order of prefix-free strings. */
    public void invertFrom(int start) {
        for (int i = start; i < length; i++) bytes[i] = (byte) ~bytes[i];
    }

    /** May replace {@code bytes}, so callers read that field only afterwards. */
    private int extend(int count) {
        int at = length;
        if (count > bytes.length - at) grow((long) at + count);
        length = at + count;
        return at;
    }

    private void grow(long needed) {
        if (needed > MAX_BYTES) {
            throw new SengiException(SqlState.PROGRAM_LIMIT_EXCEEDED, "A row or key cannot be larger than 2 GB.");
        }
        bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_BYTES, Math.max(needed + Long.BYTES, 2L * bytes.length)));
    }
}
