package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.codec.Utf8;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;

/**
 * What a row holds in place of a value that is stored out of line.
 *
 * <pre>
 * the pointer   0  1  the storage code of its type
 *               1  4  rawBytes
 *               5  4  storedBytes
 *               9  6  firstChunk
 * </pre>
 *
 * @param kind that of the type whose raw bytes the chunks hold
 * @param rawBytes the length of {@link #toBytes}
 * @param storedBytes the length of what the chunks hold, after any compression
 * @param firstChunk the address of the first chunk, in 48 bits
 */
public record LargeValue(DataType.Kind kind, int rawBytes, int storedBytes, long firstChunk) {
    static final int POINTER_BYTES = 15;

    /** Refuses what the pointer's fields cannot hold. */
    public LargeValue {
        if (!SqlTypes.of(kind).mayBeLong() || (rawBytes | storedBytes) < 0 || firstChunk >>> 48 != 0) {
            throw new IllegalArgumentException("No pointer holds %s of %d bytes, %d stored, at %d."
                    .formatted(kind, rawBytes, storedBytes, firstChunk));
        }
    }

    /** The kind of the type that stores values of this one's class. */
    public static Kind kindOf(Object value) {
        return storing(value).type().kind();
    }

    /** The length of {@link #toBytes}. */
    public static int rawBytesOf(Object value) {
        return value instanceof String text ? Utf8.length(text) : toBytes(value).length;
    }

    /** The value's raw bytes. A {@code byte[]} is not copied. */
    public static byte[] toBytes(Object value) {
        return storing(value).toBytes(value);
    }

    /** The value that {@link #toBytes} turned into {@code raw}, which is not copied. */
    public Object fromBytes(byte[] raw) {
        if (raw.length != rawBytes) {
            throw CodecErrors.malformed("a large value has " + raw.length + " bytes where its row says " + rawBytes);
        }
        return SqlTypes.of(kind).fromBytes(raw);
    }

    private static SqlType<Object> storing(Object value) {
        SqlType<Object> type = SqlTypes.storing(value);
        if (!type.mayBeLong()) throw CodecErrors.notStorable(value);
        return type;
    }

    void writePointer(ByteWriter out) {
        out.u8(SqlTypes.of(kind).storageCode());
        out.i32(rawBytes);
        out.i32(storedBytes);
        out.u48(firstChunk);
    }

    static LargeValue readPointer(ByteReader in) {
        Kind kind = SqlTypes.ofStorageCode(in.u8()).type().kind();
        int rawBytes = in.i32();
        int storedBytes = in.i32();
        if ((rawBytes | storedBytes) < 0) {
            throw CodecErrors.malformed("a pointer to a large value has  a negative length");
        }
        return new LargeValue(kind, rawBytes, storedBytes, in.u48());
    }
}
