package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.error.SengiException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row's values as bytes that describe themselves, so that a dump needs no catalog: a varint count, then for each
 * value a tag and what the tag calls for. Each type's class claims its tags, and describes the bytes after them.
 *
 * <pre>
 * tag   value           bytes after the tag
 * 00    null
 * 06    LargeValue      15, its pointer
 * 0A    any other type  varint length, then the type's storage code (1) and the value's raw bytes
 * </pre>
 *
 * A <em>packed</em> number adds its length n to its tag, and takes n bytes in two's complement, big-endian. Zero takes
 * none. Decoding uses absolute reads only, so threads may share the buffer.
 */
public final class RowCodec {
    static final int NULL = 0x00;
    private static final int LARGE = 0x06;
    private static final int CODED = 0x0A;
    private static final byte COUNTED = -1;
    private static final byte UNKNOWN = -2;
    private static final byte[] PAYLOAD_BYTES = new byte[256];
    private static final @Nullable SqlType<?>[] OWNERS = new SqlType<?>[256];

    static {
        Arrays.fill(PAYLOAD_BYTES, UNKNOWN);
        PAYLOAD_BYTES[NULL] = 0;
        PAYLOAD_BYTES[LARGE] = LargeValue.POINTER_BYTES;
        PAYLOAD_BYTES[CODED] = COUNTED;
        for (SqlType<?> type : SqlTypes.all()) type.claimTags(new Tags(type));
    }

    /** Where one type claims its tags, and says how many bytes follow each, so that a value can be passed over. */
    public static final class Tags {
        private final SqlType<?> type;

        private Tags(SqlType<?> type) {
            this.type = type;
        }

        void fixed(int tag, int bytes) {
            if (tag == NULL || tag == LARGE || tag == CODED)
                throw new IllegalStateException("No type may claim the tag " + tag);
            SqlTypes.requireAlike(OWNERS[tag], type);
            if (OWNERS[tag] == null) OWNERS[tag] = type;
            PAYLOAD_BYTES[tag] = (byte) bytes;
        }

        /** A varint length follows the tag. */
        void counted(int tag) {
            fixed(tag, COUNTED);
        }

        /** The tags that have the length added to them. */
        void upTo(int firstTag, int maxBytes) {
            for (int bytes = 0; bytes <= maxBytes; bytes++) fixed(firstTag + bytes, bytes);
        }
    }

    /**
     * One stored value and where it lies, for dumps.
     *
     * @param offset the index in the buffer of its tag
     * @param length its bytes, the tag included
     * @param value what it decodes to
     */
    public record Field(int offset, int length, @Nullable Object value) {}

    private RowCodec() {}

    /** Appends a row. Each value is null, a {@link LargeValue} or of its column's type. */
    public static void encode(SqlType<?>[] types, @Nullable Object[] values, ByteWriter out) {
        out.varint(values.length);
        for (int i = 0; i < values.length; i++) encodeValue(types[i], values[i], out);
    }

    /** Appends one value with its tag. */
    public static void encodeValue(SqlType<?> type, @Nullable Object value, ByteWriter out) {
        // The common types are named only so that the compiler can inline their code.
        if (value == null) out.u8(NULL);
        else if (value instanceof LargeValue large) writePointer(large, out);
        else if (type instanceof StringType text) text.write((String) value, out);
        else if (type instanceof WholeNumberType whole) whole.write((Number) value, out);
        else type.erased().write(value, out);
    }

    /** Appends a value so that the same object comes back, for files that only carry values and know no types. */
    public static void encodeUntyped(@Nullable Object value, ByteWriter out) {
        if (value == null) out.u8(NULL);
        else if (value instanceof String text) SqlTypes.TEXT.write(text, out);
        else if (value instanceof Long number) SqlTypes.BIGINT.write(number, out);
        else if (value instanceof Integer number) SqlTypes.INTEGER.write(number, out);
        else if (value instanceof LargeValue large) writePointer(large, out);
        else SqlTypes.storing(value).write(value, out);
    }

    private static void writePointer(LargeValue large, ByteWriter out) {
        out.u8(LARGE);
        large.writePointer(out);
    }

    /** The bytes that the value takes in a row, its tag included. */
    public static int sizeOf(SqlType<?> type, @Nullable Object value) {
        if (value == null) return 1;
        return value instanceof LargeValue
                ? 1 + LargeValue.POINTER_BYTES
                : type.erased().storedBytes(value);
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
            else skipValue(in);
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

    /** Passes over one value with its tag. */
    public static void skipValue(ByteReader in) {
        in.skip(readPayloadBytes(in.u8(), in));
    }

    /** Reads one value with its tag. */
    public static @Nullable Object decodeValue(ByteReader in) {
        int tag = in.u8();
        if (tag >= StringType.SHORT_TAG) return in.utf8(tag - StringType.SHORT_TAG);
        int bytes = readPayloadBytes(tag, in);
        SqlType<?> owner = OWNERS[tag];
        if (owner instanceof BigintType bigint) return bigint.read(tag, bytes, in);
        if (owner instanceof IntegerType integer) return integer.read(tag, bytes, in);
        if (owner != null) return owner.read(tag, bytes, in);
        if (tag == NULL) return null;
        return tag == LARGE
                ? LargeValue.readPointer(in)
                : readCoded(SqlTypes.ofStorageCode(in.u8()), in.bytes(bytes - 1));
    }

    /** Bytes that a type refuses were damaged, since it wrote them itself. */
    private static Object readCoded(SqlType<?> type, byte[] raw) {
        try {
            return type.fromBytes(raw);
        } catch (SengiException refused) {
            if (!refused.sqlState().startsWith("22")) throw refused;
            throw CodecErrors.malformed("a stored " + type + " cannot be read");
        }
    }

    /** How many bytes a value with that tag takes, the tag included; 0 if the tag alone does not tell. */
    static int fixedSize(int tag) {
        return Math.max(0, 1 + PAYLOAD_BYTES[tag]);
    }

    static int readPayloadBytes(int tag, ByteReader in) {
        int bytes = PAYLOAD_BYTES[tag];
        if (bytes >= 0) return bytes;
        if (bytes == COUNTED) return in.count();
        throw CodecErrors.malformed("no type has the tag 0x" + Integer.toHexString(tag));
    }

    static void writePacked(int firstTag, long value, ByteWriter out) {
        int width = width(value);
        out.u8(firstTag + width);
        out.lowBytes(value, width);
    }

    /** The fewest bytes that hold the value with its sign. */
    static int width(long value) {
        return value == 0 ? 0 : (72 - Long.numberOfLeadingZeros(value ^ (value >> 63))) / Byte.SIZE;
    }

    static void writeCounted(int tag, byte[] bytes, ByteWriter out) {
        out.u8(tag);
        out.varint(bytes.length);
        out.bytes(bytes);
    }

    static void writeCoded(int storageCode, byte[] raw, ByteWriter out) {
        out.u8(CODED);
        out.varint(1L + raw.length);
        out.u8(storageCode);
        out.bytes(raw);
    }

    /** The size of a tag, a varint length and so many bytes. */
    static int countedSize(int bytes) {
        return 1 + ByteWriter.varintSize(bytes) + bytes;
    }
}
