package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.schema.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Values as bytes whose unsigned order is PostgreSQL's order. Equal values give equal bytes, and no value's bytes begin
 * another's, so the columns of a key are simply written one after the other.
 *
 * <p>A column is a marker: {@link #NULL_FIRST}, {@link #PRESENT} or {@link #NULL_LAST}. After {@code PRESENT} come the
 * bytes that the type's class describes, with every bit flipped when the column is descending.
 */
public final class KeyCodec {
    /** The whole of a null that sorts before every value. */
    public static final int NULL_FIRST = 0;

    /** The first byte of every value that is not null. */
    public static final int PRESENT = 1;

    /** The whole of a null that sorts after every value. */
    public static final int NULL_LAST = 2;

    private KeyCodec() {}

    /** Appends one column of a key. The value is of the type, or of one that shares its keys. */
    public static void encode(
            SqlType<?> type, @Nullable Object value, boolean descending, boolean nullsFirst, ByteWriter out) {
        if (value == null) {
            out.u8(nullsFirst ? NULL_FIRST : NULL_LAST);
            return;
        }
        out.u8(PRESENT);
        int start = out.length();
        // The same call three times: the compiler can inline the first two, which are most keys.
        if (type instanceof WholeNumberType whole) whole.writeKey((Number) value, out);
        else if (type instanceof TextType text) text.writeKey((String) value, out);
        else type.erased().writeKey(value, out);
        if (descending) out.invertFrom(start);
    }

    /**
     * Reads one column of a key. The result equals what was encoded, but what equal values do not share is gone: the
     * sign of a zero, and trailing zeros beyond the scale of the type.
     */
    public static @Nullable Object decode(DataType type, boolean descending, ByteReader in) {
        int marker = in.u8();
        if (marker == NULL_FIRST || marker == NULL_LAST) return null;
        if (marker != PRESENT) throw CodecErrors.malformed("a key's column begins with " + marker);
        return SqlTypes.of(type).readKey(type, in, descending ? -1 : 0);
    }

    /** Eight bytes, big-endian, with the sign bit flipped. */
    static void writeLong(long value, ByteWriter out) {
        out.i64(value ^ Long.MIN_VALUE);
    }

    static long readLong(ByteReader in, int flip) {
        return in.i64() ^ flip ^ Long.MIN_VALUE;
    }

    static long within(long min, long max, long value) {
        if (value < min || value > max)
            throw CodecErrors.malformed("a key holds " + value + ", outside its type's range");
        return value;
    }
}
