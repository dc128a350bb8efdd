package dev.sengi.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.codec.Utf8;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * What a row holds in place of a value that is stored out of line.
 *
 * <pre>
 * the pointer   0  1  kind: 0 text, 1 bytea, 2 numeric
 *               1  4  rawBytes
 *               5  4  storedBytes
 *               9  6  firstChunk
 * raw bytes     text: UTF-8; bytea: itself; numeric: scale (4), then the unscaled value in two's complement
 * </pre>
 *
 * @param kind {@code TEXT}, {@code BYTEA} or {@code NUMERIC}
 * @param rawBytes the length of {@link #toBytes}
 * @param storedBytes the length of what the chunks hold, after any compression
 * @param firstChunk the address of the first chunk, in 48 bits
 */
public record LargeValue(DataType.Kind kind, int rawBytes, int storedBytes, long firstChunk) {
    static final int POINTER_BYTES = 15;

    /** Beyond PostgreSQL's 131,072 digits before the point and 16,383 after it; a wilder one would print for ever. */
    static final int MAX_DECIMAL_EXPONENT = 1 << 18;

    private static final List<Kind> KINDS = List.of(Kind.TEXT, Kind.BYTEA, Kind.NUMERIC);

    /** Refuses what the pointer's fields cannot hold. */
    public LargeValue {
        if (!KINDS.contains(kind) || (rawBytes | storedBytes) < 0 || firstChunk >>> 48 != 0) {
            throw new IllegalArgumentException("No pointer holds %s of %d bytes, %d stored, at %d."
                    .formatted(kind, rawBytes, storedBytes, firstChunk));
        }
    }

    /** The kind of a {@code String}, {@code byte[]} or {@code BigDecimal}. */
    public static Kind kindOf(Object value) {
        if (value instanceof String) return Kind.TEXT;
        if (value instanceof byte[]) return Kind.BYTEA;
        if (value instanceof BigDecimal) return Kind.NUMERIC;
        throw CodecErrors.notStorable(value);
    }

    /** The length of {@link #toBytes}. */
    public static int rawBytesOf(Object value) {
        return value instanceof String text ? Utf8.length(text) : toBytes(value).length;
    }

    /** The value's raw bytes. A {@code byte[]} is not copied. */
    public static byte[] toBytes(Object value) {
        if (value instanceof byte[] bytes) return bytes;
        if (value instanceof String text) {
            byte[] raw = new byte[Utf8.length(text)];
            Utf8.write(text, raw.length, raw, 0);
            return raw;
        }
        if (value instanceof BigDecimal number) {
            byte[] unscaled = number.unscaledValue().toByteArray();
            return ByteBuffer.allocate(Integer.BYTES + unscaled.length)
                    .putInt(number.scale())
                    .put(unscaled)
                    .array();
        }
        throw CodecErrors.notStorable(value);
    }

    /** The value that {@link #toBytes} turned into {@code raw}, which is not copied. */
    public Object fromBytes(byte[] raw) {
        if (raw.length != rawBytes) {
            throw CodecErrors.malformed("a large value has " + raw.length + " bytes where its row says " + rawBytes);
        }
        return switch (kind) {
            case TEXT -> new String(raw, UTF_8);
            case NUMERIC -> numeric(raw);
            default -> raw;
        };
    }

    static int numericSize(BigDecimal number) {
        return Integer.BYTES + number.unscaledValue().bitLength() / Byte.SIZE + 1;
    }

    static BigDecimal numeric(byte[] raw) {
        if (raw.length <= Integer.BYTES) throw CodecErrors.malformed("a numeric has no digits");
        int scale = ByteBuffer.wrap(raw).getInt();
        if (Math.abs((long) scale) > MAX_DECIMAL_EXPONENT) throw CodecErrors.malformed("a numeric has scale " + scale);
        return new BigDecimal(new BigInteger(raw, Integer.BYTES, raw.length - Integer.BYTES), scale);
    }

    void writePointer(ByteWriter out) {
        out.u8(KINDS.indexOf(kind));
        out.i32(rawBytes);
        out.i32(storedBytes);
        out.u48(firstChunk);
    }

    static LargeValue readPointer(ByteReader in) {
        int kind = in.u8();
        int rawBytes = in.i32();
        int storedBytes = in.i32();
        if (kind >= KINDS.size() || (rawBytes | storedBytes) < 0) {
            throw CodecErrors.malformed("a pointer to a large value has an unknown kind or a negative length");
        }
        return new LargeValue(KINDS.get(kind), rawBytes, storedBytes, in.u48());
    }
}
