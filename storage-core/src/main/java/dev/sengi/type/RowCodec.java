package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.codec.Utf8;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A row's values as bytes that describe themselves, so that a dump needs no catalog: a varint count, then for each
 * value a tag and what the tag calls for.
 *
 * <pre>
 * tag     value                 bytes after the tag
 * 00      null
 * 01, 02  false, true
 * 03, 04  real, double          4 or 8, IEEE 754
 * 05      uuid                  16
 * 06      LargeValue            15, its pointer
 * 07      text of 128+ bytes    varint length, UTF-8
 * 08      bytea                 varint length, bytes
 * 09      any other numeric     varint length, the raw bytes of LargeValue
 * 10 + n  smallint              n, two's complement, big-endian; zero takes none
 * 20 + n  integer               the same
 * 30 + n  bigint                the same
 * 40 + n  date                  the same, days from 2000-01-01
 * 50 + n  timestamp             the same, microseconds from 2000-01-01
 * 60 + n  timestamptz           the same, in UTC
 * 70 + n  numeric, 18 digits    scale (1), then the unscaled value in n
 * 80 + n  text                  n of UTF-8, n up to 127
 * </pre>
 *
 * Decoding uses absolute reads only, so threads may share the buffer.
 */
public final class RowCodec {
    private static final int NULL = 0x00;
    private static final int FALSE = 0x01;
    private static final int TRUE = 0x02;
    private static final int REAL = 0x03;
    private static final int DOUBLE = 0x04;
    private static final int UUID_TAG = 0x05;
    private static final int LARGE = 0x06;
    private static final int LONG_TEXT = 0x07;
    private static final int BYTEA = 0x08;
    private static final int LONG_NUMERIC = 0x09;
    private static final int SMALLINT = 0x10;
    private static final int INTEGER = 0x20;
    private static final int BIGINT = 0x30;
    private static final int DATE = 0x40;
    private static final int TIMESTAMP = 0x50;
    private static final int TIMESTAMPTZ = 0x60;
    private static final int SHORT_NUMERIC = 0x70;
    private static final int SHORT_TEXT = 0x80;

    private static final int MAX_SHORT_TEXT_BYTES = 127;
    private static final int MAX_SHORT_NUMERIC_DIGITS = 18;
    private static final byte COUNTED = -1;
    private static final byte UNKNOWN = -2;
    private static final byte[] PAYLOAD_BYTES = payloadBytesByTag();

    /**
     * One stored value and where it lies, for dumps.
     *
     * @param offset the index in the buffer of its tag
     * @param length its bytes, the tag included
     * @param value what it decodes to
     */
    public record Field(int offset, int length, @Nullable Object value) {}

    private RowCodec() {}

    /** Appends a row. Each value is null, a {@link LargeValue} or of a class in {@code DataType.Kind}. */
    public static void encode(@Nullable Object[] values, ByteWriter out) {
        out.varint(values.length);
        for (Object value : values) encodeValue(value, out);
    }

    /** Appends one value with its tag. */
    public static void encodeValue(@Nullable Object value, ByteWriter out) {
        if (value == null) {
            out.u8(NULL);
        } else if (value instanceof String text) {
            writeText(text, out);
        } else if (value instanceof Long number) {
            writeInteger(BIGINT, number, out);
        } else if (value instanceof Integer number) {
            writeInteger(INTEGER, number, out);
        } else if (value instanceof Boolean truth) {
            out.u8(truth ? TRUE : FALSE);
        } else {
            encodeRarer(value, out);
        }
    }

    private static void encodeRarer(Object value, ByteWriter out) {
        if (value instanceof byte[] bytes) {
            writeCounted(BYTEA, bytes, out);
        } else if (value instanceof Instant time) {
            writeInteger(TIMESTAMPTZ, EpochTimes.micros(time), out);
        } else if (value instanceof LocalDateTime time) {
            writeInteger(TIMESTAMP, EpochTimes.micros(time), out);
        } else if (value instanceof LocalDate date) {
            writeInteger(DATE, EpochTimes.days(date), out);
        } else if (value instanceof Short number) {
            writeInteger(SMALLINT, number, out);
        } else if (value instanceof BigDecimal number) {
            writeNumeric(number, out);
        } else if (value instanceof Double number) {
            out.u8(DOUBLE);
            out.i64(Double.doubleToLongBits(number));
        } else if (value instanceof Float number) {
            out.u8(REAL);
            out.i32(Float.floatToIntBits(number));
        } else if (value instanceof UUID uuid) {
            out.u8(UUID_TAG);
            out.i64(uuid.getMostSignificantBits());
            out.i64(uuid.getLeastSignificantBits());
        } else if (value instanceof LargeValue large) {
            out.u8(LARGE);
            large.writePointer(out);
        } else {
            throw CodecErrors.notStorable(value);
        }
    }

    /** The bytes that the value takes in a row, its tag included. */
    public static int sizeOf(@Nullable Object value) {
        return 1 + payloadSize(value);
    }

    private static int payloadSize(@Nullable Object value) {
        if (value == null || value instanceof Boolean) return 0;
        if (value instanceof String text) {
            int bytes = Utf8.length(text);
            return bytes <= MAX_SHORT_TEXT_BYTES ? bytes : countedSize(bytes);
        }
        if (value instanceof Long || value instanceof Integer || value instanceof Short) {
            return width(((Number) value).longValue());
        }
        if (value instanceof byte[] bytes) return countedSize(bytes.length);
        if (value instanceof Instant time) return width(EpochTimes.micros(time));
        if (value instanceof LocalDateTime time) return width(EpochTimes.micros(time));
        if (value instanceof LocalDate date) return width(EpochTimes.days(date));
        if (value instanceof BigDecimal number) {
            return isShort(number) ? 1 + width(unscaled(number)) : countedSize(LargeValue.numericSize(number));
        }
        if (value instanceof Double) return PAYLOAD_BYTES[DOUBLE];
        if (value instanceof Float) return PAYLOAD_BYTES[REAL];
        if (value instanceof UUID) return PAYLOAD_BYTES[UUID_TAG];
        if (value instanceof LargeValue) return PAYLOAD_BYTES[LARGE];
        throw CodecErrors.notStorable(value);
    }

    /**
     * Puts stored value {@code i} in {@code into[targets[i]]}, or passes over it when that target is negative. Stops
     * when the values or the targets run out.
     *
     * @return how many values the row stores
     */
    public static int decode(ByteBuffer page, int offset, int length, int[] targets, @Nullable Object[] into) {
        ByteReader in = new ByteReader(page, offset, length);
        int count = in.count();
        int wanted = Math.min(count, targets.length);
        for (int i = 0; i < wanted; i++) {
            int target = targets[i];
            if (target >= 0) into[target] = decodeValue(in);
            else in.skip(readPayloadBytes(in.u8(), in));
        }
        return count;
    }

    /** Every value that the row stores. */
    public static @Nullable Object[] decodeAll(ByteBuffer page, int offset, int length) {
        ByteReader in = new ByteReader(page, offset, length);
        @Nullable Object[] values = new Object[in.count()];
        for (int i = 0; i < values.length; i++) values[i] = decodeValue(in);
        return values;
    }

    /** Every value with its bytes' place. The bytes between {@code offset} and the first field are the count. */
    public static List<Field> fields(ByteBuffer page, int offset, int length) {
        ByteReader in = new ByteReader(page, offset, length);
        List<Field> fields = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            int start = in.position();
            Object value = decodeValue(in);
            fields.add(new Field(start, in.position() - start, value));
        }
        return fields;
    }

    /** Reads what {@link #encodeValue} wrote. */
    public static @Nullable Object decodeValue(ByteReader in) {
        int tag = in.u8();
        if (tag >= SHORT_TEXT) return in.utf8(tag - SHORT_TEXT);
        int bytes = readPayloadBytes(tag, in);
        return switch (tag < SMALLINT ? tag : tag & 0xF0) {
            case NULL -> null;
            case FALSE -> false;
            case TRUE -> true;
            case REAL -> Float.valueOf(Float.intBitsToFloat(in.i32()));
            case DOUBLE -> Double.valueOf(Double.longBitsToDouble(in.i64()));
            case UUID_TAG -> new UUID(in.i64(), in.i64());
            case LARGE -> LargeValue.readPointer(in);
            case LONG_TEXT -> in.utf8(bytes);
            case BYTEA -> in.bytes(bytes);
            case LONG_NUMERIC -> LargeValue.numeric(in.bytes(bytes));
            case SMALLINT -> Short.valueOf((short) in.signed(bytes));
            case INTEGER -> Integer.valueOf((int) in.signed(bytes));
            case BIGINT -> Long.valueOf(in.signed(bytes));
            case DATE -> EpochTimes.date(in.signed(bytes));
            case TIMESTAMP -> EpochTimes.timestamp(in.signed(bytes));
            case TIMESTAMPTZ -> EpochTimes.instant(in.signed(bytes));
            default -> readShortNumeric(bytes, in);
        };
    }

    private static int readPayloadBytes(int tag, ByteReader in) {
        int bytes = PAYLOAD_BYTES[tag];
        if (bytes >= 0) return bytes;
        if (bytes == COUNTED) return in.count();
        throw CodecErrors.malformed("no type has the tag 0x" + Integer.toHexString(tag));
    }

    private static BigDecimal readShortNumeric(int bytes, ByteReader in) {
        int scale = in.u8();
        return BigDecimal.valueOf(in.signed(bytes - 1), scale);
    }

    private static void writeText(String text, ByteWriter out) {
        int bytes = Utf8.length(text);
        if (bytes <= MAX_SHORT_TEXT_BYTES) {
            out.u8(SHORT_TEXT + bytes);
        } else {
            out.u8(LONG_TEXT);
            out.varint(bytes);
        }
        out.utf8(text, bytes);
    }

    private static void writeInteger(int family, long value, ByteWriter out) {
        int width = width(value);
        out.u8(family + width);
        out.lowBytes(value, width);
    }

    private static void writeNumeric(BigDecimal number, ByteWriter out) {
        if (!isShort(number)) {
            writeCounted(LONG_NUMERIC, LargeValue.toBytes(number), out);
            return;
        }
        long unscaled = unscaled(number);
        int width = width(unscaled);
        out.u8(SHORT_NUMERIC + width);
        out.u8(number.scale());
        out.lowBytes(unscaled, width);
    }

    private static void writeCounted(int tag, byte[] bytes, ByteWriter out) {
        out.u8(tag);
        out.varint(bytes.length);
        out.bytes(bytes);
    }

    private static boolean isShort(BigDecimal number) {
        return number.scale() >>> Byte.SIZE == 0 && number.precision() <= MAX_SHORT_NUMERIC_DIGITS;
    }

    /** Unlike {@code unscaledValue()}, makes no BigInteger. */
    private static long unscaled(BigDecimal number) {
        return number.scaleByPowerOfTen(number.scale()).longValue();
    }

    private static int countedSize(int bytes) {
        return ByteWriter.varintSize(bytes) + bytes;
    }

    /** The fewest bytes that hold the value with its sign. */
    private static int width(long value) {
        return value == 0 ? 0 : (72 - Long.numberOfLeadingZeros(value ^ (value >> 63))) / Byte.SIZE;
    }

    private static byte[] payloadBytesByTag() {
        byte[] sizes = new byte[256];
        Arrays.fill(sizes, UNKNOWN);
        Arrays.fill(sizes, NULL, TRUE + 1, (byte) 0);
        Arrays.fill(sizes, LONG_TEXT, LONG_NUMERIC + 1, COUNTED);
        sizes[REAL] = Float.BYTES;
        sizes[DOUBLE] = Double.BYTES;
        sizes[UUID_TAG] = 2 * Long.BYTES;
        sizes[LARGE] = LargeValue.POINTER_BYTES;
        for (int n = 0; n <= Long.BYTES; n++) {
            if (n <= Short.BYTES) sizes[SMALLINT + n] = (byte) n;
            if (n <= Integer.BYTES) sizes[INTEGER + n] = (byte) n;
            for (int family : new int[] {BIGINT, DATE, TIMESTAMP, TIMESTAMPTZ}) sizes[family + n] = (byte) n;
            sizes[SHORT_NUMERIC + n] = (byte) (n + 1);
        }
        for (int n = 0; n <= MAX_SHORT_TEXT_BYTES; n++) sizes[SHORT_TEXT + n] = (byte) n;
        return sizes;
    }
}
