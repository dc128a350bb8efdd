package dev.sengi.sql.copy;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.catalog.TypeOids;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Values in the binary form of PostgreSQL's protocol and of {@code copy}. A scalar's is its type's own. An array is its
 * count of dimensions, whether it has a null, its elements' oid, each dimension's length and first subscript, and the
 * elements. A record is its count of fields, and each field's oid and value. An element or a field is its length, or -1
 * for a null, and its bytes. All those numbers take four bytes.
 */
public final class BinaryValues {
    private static final int NULL = -1;

    private BinaryValues() {}

    public static byte[] send(SqlType<?> type, Object value) {
        SqlType<?> element = type.elementType();
        if (element == null && !(value instanceof RecordValue))
            return type.erased().send(value);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (element != null) sendArray(element, (List<?>) value, out);
        else sendRecord((RecordValue) value, out);
        return out.toByteArray();
    }

    private static void sendArray(SqlType<?> element, List<?> array, ByteArrayOutputStream out) {
        int32(array.isEmpty() ? 0 : 1, out);
        int32(array.stream().anyMatch(Objects::isNull) ? 1 : 0, out);
        int32(TypeOids.of(element.type()), out);
        if (array.isEmpty()) return;
        int32(array.size(), out);
        int32(ArrayValue.lowerBound(array), out);
        for (Object item : array) sendCounted(element, item, out);
    }

    private static void sendRecord(RecordValue record, ByteArrayOutputStream out) {
        int32(record.values().size(), out);
        for (int i = 0; i < record.values().size(); i++) {
            int32(TypeOids.of(record.fields().types().get(i)), out);
            sendCounted(record.fields().typeAt(i), record.values().get(i), out);
        }
    }

    static void sendCounted(SqlType<?> type, @Nullable Object value, ByteArrayOutputStream out) {
        byte[] bytes = value == null ? null : send(type, value);
        int32(bytes == null ? NULL : bytes.length, out);
        if (bytes != null) out.writeBytes(bytes);
    }

    private static void int32(int number, ByteArrayOutputStream out) {
        for (int shift = Integer.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) out.write(number >>> shift);
    }

    /** Reads all that remains of a buffer on the heap, and applies the type's limits. */
    public static Object receive(DataType type, ByteBuffer in) {
        SqlType<Object> reader = SqlTypes.of(type).erased();
        if (reader.equals(SqlTypes.RECORD))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "a record cannot be a parameter; write row($1, $2)");
        try {
            Object value = reader.elementType() == null ? reader.receive(in) : receiveArray(type, in);
            if (in.hasRemaining()) throw invalid(type, "it has bytes left over");
            return reader.fit(value, type, null);
        } catch (BufferUnderflowException e) {
            throw invalid(type, "it has too few bytes");
        }
    }

    private static List<?> receiveArray(DataType type, ByteBuffer in) {
        DataType element = type.elementType();
        int dimensions = in.getInt();
        int flags = in.getInt();
        int oid = in.getInt();
        if (dimensions < 0 || (flags != 0 && flags != 1)) throw invalid(type, "its header is no array's");
        if (dimensions > 1) throw ArrayValue.moreDimensions();
        // An enum has another oid in each database, so its arrays could not be copied between them.
        if (oid != TypeOids.of(element) && TypeOids.isBuiltIn(element))
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH,
                    "binary data has the element type " + Integer.toUnsignedString(oid) + ", not " + element);
        if (dimensions == 0) return ArrayValue.EMPTY;
        int count = in.getInt();
        int lowerBound = in.getInt();
        if (lowerBound != (type.isArray() ? 1 : 0)) throw ArrayValue.otherLowerBound();
        if (count < 0 || count > in.remaining() / Integer.BYTES) throw invalid(type, "it has too few bytes");
        ArrayValue.checkSize(count);
        List<@Nullable Object> items = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            int length = in.getInt();
            if (length < NULL || length > in.remaining()) throw invalid(type, "it has too few bytes");
            items.add(length == NULL ? null : receive(element, in.slice(in.position(), length)));
            in.position(in.position() + Math.max(0, length));
        }
        return ArrayValue.from(lowerBound, items);
    }

    private static SengiException invalid(DataType type, String why) {
        return new SengiException(
                SqlState.INVALID_BINARY_REPRESENTATION, "incorrect binary data format for type " + type + ": " + why);
    }
}
