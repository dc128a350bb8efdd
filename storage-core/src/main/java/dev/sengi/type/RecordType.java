package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * {@code record}: a row as one value, which a query can compute but no column can hold. Records sort field by field, a
 * null after any value. The raw bytes, which only temporary files have, are each field's name, type and value.
 */
public final class RecordType extends SqlType<RecordValue> {
    private static final int STORAGE_CODE = 0x50;
    private static final int END_OF_KEY = 0;
    private static final int PRESENT = 1;
    private static final int NULL = 2;
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\"\\\\(),\\s]");

    RecordType() {
        super(DataType.RECORD, 2249, TypeCategory.PSEUDO, STORAGE_CODE, "record");
    }

    /** The type of the records that have these fields. */
    public DataType withFields(RecordFields fields) {
        return new DataType(type().kind(), 0, 0, fields);
    }

    @Override
    protected SqlType<?> withDetail(DataType.Detail detail) {
        return this;
    }

    @Override
    public void checkModifiers(DataType limited) {
        throw TypeErrors.unsupported(
                "a record can be neither stored nor cast to; take its fields, or make it text or JSON");
    }

    @Override
    protected RecordValue parse(String text, ZoneId zone) {
        throw TypeErrors.unsupported("a record cannot be read from text; write row(...)");
    }

    @Override
    public String format(RecordValue record, ZoneId zone) {
        StringBuilder text = new StringBuilder("(");
        for (int i = 0; i < record.values().size(); i++) {
            Object value = record.values().get(i);
            if (i > 0) text.append(',');
            if (value instanceof Boolean truth) text.append(truth ? 't' : 'f');
            else if (value != null) text.append(quoted(record.fields().typeAt(i).format(value, zone)));
        }
        return text.append(')').toString();
    }

    /** Quotes double at each level of nesting, so the length is checked first. */
    private static String quoted(String field) {
        if (!field.isEmpty() && !NEEDS_QUOTES.matcher(field).find()) return field;
        long doubled = field.chars().filter(c -> c == '"' || c == '\\').count();
        return Texts.build(
                field.length() + doubled,
                () -> '"' + field.replace("\\", "\\\\").replace("\"", "\"\"") + '"');
    }

    @Override
    public boolean hasStableText() {
        return true;
    }

    @Override
    public int compare(RecordValue a, RecordValue b) {
        for (int i = 0; i < Math.min(a.values().size(), b.values().size()); i++) {
            SqlType<Object> type = ordered(a, i);
            if (!type.equals(b.fields().typeAt(i)))
                throw mismatch("types " + type + " and " + b.fields().typeAt(i));
            Object x = a.values().get(i);
            Object y = b.values().get(i);
            int order = x == null || y == null ? Boolean.compare(x == null, y == null) : type.compare(x, y);
            if (order != 0) return order;
        }
        if (a.values().size() != b.values().size()) throw mismatch("different numbers of fields");
        return 0;
    }

    private static SqlType<Object> ordered(RecordValue record, int field) {
        SqlType<Object> type = record.fields().typeAt(field);
        if (type.isOrdered()) return type;
        throw new SengiException(SqlState.UNDEFINED_FUNCTION, "cannot compare records with a field of type " + type);
    }

    private static SengiException mismatch(String what) {
        return new SengiException(
                SqlState.DATATYPE_MISMATCH, "cannot compare records with " + what + "; cast their fields");
    }

    @Override
    public Object hashKey(RecordValue record, ZoneId zone) {
        ByteWriter key = new ByteWriter();
        writeKey(record, key);
        return ByteBuffer.wrap(key.toArray());
    }

    @Override
    protected void writeKey(RecordValue record, ByteWriter out) {
        for (int i = 0; i < record.values().size(); i++) {
            Object value = record.values().get(i);
            out.u8(value == null ? NULL : PRESENT);
            if (value != null) ordered(record, i).writeKey(value, out);
        }
        out.u8(END_OF_KEY);
    }

    @Override
    protected RecordValue readKey(DataType limited, ByteReader in, int flip) {
        throw CodecErrors.malformed("no index holds a record");
    }

    @Override
    protected byte[] toBytes(RecordValue record) {
        ByteWriter out = new ByteWriter();
        out.varint(record.values().size());
        for (int i = 0; i < record.values().size(); i++) {
            out.string(record.fields().names().get(i));
            SqlTypes.write(record.fields().types().get(i), out);
            RowCodec.encodeUntyped(record.values().get(i), out);
        }
        return out.toArray();
    }

    @Override
    protected RecordValue fromBytes(byte[] raw) {
        ByteReader in = new ByteReader(ByteBuffer.wrap(raw));
        List<String> names = new ArrayList<>();
        List<DataType> types = new ArrayList<>();
        List<@Nullable Object> values = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            names.add(in.string());
            types.add(SqlTypes.read(in));
            values.add(RowCodec.decodeValue(in));
        }
        return new RecordValue(new RecordFields(names, types), values);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(
                java.sql.Types.OTHER, String.class.getName(), JdbcProfile.UNLIMITED, 0, JdbcProfile.UNLIMITED);
    }
}
