package dev.sengi.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.codec.Utf8;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Values as bytes whose unsigned order is PostgreSQL's order. Equal values give equal bytes, and no value's bytes begin
 * another's, so the columns of a key are simply written one after the other.
 *
 * <pre>
 * marker (1)           NULL_FIRST, PRESENT or NULL_LAST. After PRESENT, with every bit flipped when descending:
 * boolean              00 or 01
 * all three integers   8 bytes, big-endian, sign bit flipped
 * date, timestamps     the same, of days or microseconds from 2000-01-01
 * real, double         the double's 8 bytes: sign bit flipped, or all bits if negative; -0 as 0; one NaN, above all
 * uuid                 16 bytes
 * text                 UTF-8, which sorts by code point, then 00
 * bytea                its bytes with 00 written as 00 FF, then 00 00
 * numeric              see NumericKey
 * </pre>
 */
public final class KeyCodec {
    /** The whole of a null that sorts before every value. */
    public static final int NULL_FIRST = 0;

    /** The first byte of every value that is not null. */
    public static final int PRESENT = 1;

    /** The whole of a null that sorts after every value. */
    public static final int NULL_LAST = 2;

    private static final int ESCAPED_ZERO = 0xFF;

    private KeyCodec() {}

    /** Appends one column of a key. */
    public static void encode(@Nullable Object value, boolean descending, boolean nullsFirst, ByteWriter out) {
        if (value == null) {
            out.u8(nullsFirst ? NULL_FIRST : NULL_LAST);
            return;
        }
        out.u8(PRESENT);
        int start = out.length();
        if (value instanceof Long number) writeLong(number, out);
        else if (value instanceof String text) writeText(text, out);
        else if (value instanceof Integer number) writeLong(number, out);
        else writeRarer(value, out);
        if (descending) out.invertFrom(start);
    }

    private static void writeRarer(Object value, ByteWriter out) {
        if (value instanceof UUID uuid) {
            out.i64(uuid.getMostSignificantBits());
            out.i64(uuid.getLeastSignificantBits());
        } else if (value instanceof byte[] bytes) writeBytes(bytes, out);
        else if (value instanceof Instant time) writeLong(EpochTimes.micros(time), out);
        else if (value instanceof LocalDateTime time) writeLong(EpochTimes.micros(time), out);
        else if (value instanceof LocalDate date) writeLong(EpochTimes.days(date), out);
        else if (value instanceof Short number) writeLong(number, out);
        else if (value instanceof Boolean truth) out.u8(truth ? 1 : 0);
        else if (value instanceof BigDecimal number) NumericKey.write(number, out);
        else if (value instanceof Double number) writeDouble(number, out);
        else if (value instanceof Float number) writeDouble(number, out);
        else throw CodecErrors.notStorable(value);
    }

    /**
     * Reads one column of a key. The result equals what was encoded, but what equal values do not share is gone: the
     * sign of a zero, and trailing zeros beyond the scale of the type.
     */
    public static @Nullable Object decode(DataType type, boolean descending, ByteReader in) {
        int marker = in.u8();
        if (marker == NULL_FIRST || marker == NULL_LAST) return null;
        if (marker != PRESENT) throw CodecErrors.malformed("a key's column begins with " + marker);
        int flip = descending ? -1 : 0;
        return switch (type.kind()) {
            case BOOLEAN -> Boolean.valueOf(within(0, 1, (in.u8() ^ flip) & 0xFF) == 1);
            case SMALLINT -> Short.valueOf((short) within(Short.MIN_VALUE, Short.MAX_VALUE, readLong(in, flip)));
            case INTEGER -> Integer.valueOf((int) within(Integer.MIN_VALUE, Integer.MAX_VALUE, readLong(in, flip)));
            case BIGINT -> Long.valueOf(readLong(in, flip));
            case REAL -> Float.valueOf((float) readDouble(in, flip));
            case DOUBLE -> Double.valueOf(readDouble(in, flip));
            case NUMERIC -> NumericKey.read(type, in, flip);
            case TEXT, VARCHAR -> new String(in.terminated(flip), UTF_8);
            case BYTEA -> readBytes(in, flip);
            case UUID -> new UUID(in.i64() ^ flip, in.i64() ^ flip);
            case DATE -> EpochTimes.date(readLong(in, flip));
            case TIMESTAMP -> EpochTimes.timestamp(readLong(in, flip));
            case TIMESTAMPTZ -> EpochTimes.instant(readLong(in, flip));
        };
    }

    private static void writeLong(long value, ByteWriter out) {
        out.i64(value ^ Long.MIN_VALUE);
    }

    private static long readLong(ByteReader in, int flip) {
        return in.i64() ^ flip ^ Long.MIN_VALUE;
    }

    private static void writeDouble(double value, ByteWriter out) {
        writeLong(flipIfNegative(Double.doubleToLongBits(value == 0 ? 0.0 : value)), out);
    }

    private static double readDouble(ByteReader in, int flip) {
        return Double.longBitsToDouble(flipIfNegative(readLong(in, flip)));
    }

    /** Turns sign and magnitude into two's complement order, and back. */
    private static long flipIfNegative(long bits) {
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    private static void writeText(String text, ByteWriter out) {
        if (text.indexOf('\0') >= 0) {
            throw new SengiException(
                    SqlState.CHARACTER_NOT_IN_REPERTOIRE, "Text cannot hold the character U+0000; use bytea for it.");
        }
        out.utf8(text, Utf8.length(text));
        out.u8(0);
    }

    private static void writeBytes(byte[] bytes, ByteWriter out) {
        int start = 0;
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] != 0) continue;
            out.bytes(bytes, start, i + 1 - start);
            out.u8(ESCAPED_ZERO);
            start = i + 1;
        }
        out.bytes(bytes, start, bytes.length - start);
        out.u16(0);
    }

    private static byte[] readBytes(ByteReader in, int flip) {
        ByteWriter bytes = new ByteWriter();
        while (true) {
            bytes.bytes(in.terminated(flip));
            int next = (in.u8() ^ flip) & 0xFF;
            if (next == 0) return bytes.toArray();
            if (next != ESCAPED_ZERO) throw CodecErrors.malformed("a bytea key has " + next + " after a zero");
            bytes.u8(0);
        }
    }

    private static long within(long min, long max, long value) {
        if (value < min || value > max)
            throw CodecErrors.malformed("a key holds " + value + ", outside its type's range");
        return value;
    }
}
