package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What can be done with an array whose element type is not known: it can be stored, read and shown. This is the type
 * that stands for the kind; a column or an expression has an {@link ArrayType}.
 *
 * <p>The raw bytes are the first subscript (1), a varint count, and then each element with its tag, as in a row.
 */
public class AnyArrayType extends SqlType<List<?>> {
    private static final int STORAGE_CODE = 16;

    AnyArrayType() {
        super(DataType.of(DataType.Kind.ARRAY), 2277, TypeCategory.PSEUDO, STORAGE_CODE, "anyarray");
    }

    AnyArrayType(DataType type, int oid, String name) {
        super(type, oid, TypeCategory.ARRAY, STORAGE_CODE, name);
    }

    @Override
    protected final SqlType<?> withDetail(DataType.Detail detail) {
        return SqlTypes.of(((DataType.ArrayOf) detail).element()).arrayType();
    }

    @Override
    protected final void writeDetail(DataType type, ByteWriter out) {
        SqlTypes.write(type.elementType(), out);
    }

    @Override
    protected final DataType.Detail readDetail(ByteReader in) {
        return new DataType.ArrayOf(SqlTypes.read(in));
    }

    /** Goes by the first element that is not null. Without one it is an array of text. */
    @Override
    protected final DataType typeOf(List<?> value) {
        for (Object element : value) {
            if (element instanceof List) throw ArrayValue.moreDimensions();
            if (element != null) return DataType.arrayOf(Values.typeOf(Values.canonical(element)));
        }
        return DataType.arrayOf(DataType.TEXT);
    }

    @Override
    public final SqlType<?> arrayType() {
        throw ArrayValue.moreDimensions();
    }

    @Override
    public void checkModifiers(DataType limited) {
        throw needsElementType();
    }

    @Override
    protected List<?> parse(String text, ZoneId zone) {
        throw needsElementType();
    }

    @Override
    public String format(List<?> value, ZoneId zone) {
        return ArrayText.format(value, element -> Values.toText(element, zone));
    }

    @Override
    public boolean isOrdered() {
        return false;
    }

    @Override
    public int compare(List<?> a, List<?> b) {
        throw needsElementType();
    }

    @Override
    public final List<?> anyValue() {
        return ArrayValue.EMPTY;
    }

    @Override
    protected void writeKey(List<?> value, ByteWriter out) {
        throw needsElementType();
    }

    @Override
    protected List<?> readKey(DataType limited, ByteReader in, int flip) {
        throw needsElementType();
    }

    @Override
    protected final byte[] toBytes(List<?> value) {
        ByteWriter out = new ByteWriter();
        out.u8(ArrayValue.lowerBound(value));
        out.varint(value.size());
        for (Object element : value) {
            RowCodec.encodeUntyped(element, out);
            Texts.build(out.length(), () -> out);
        }
        return out.toArray();
    }

    @Override
    protected final List<?> fromBytes(byte[] raw) {
        ByteReader in = new ByteReader(ByteBuffer.wrap(raw));
        int lowerBound = in.u8();
        if (lowerBound > 1) throw CodecErrors.malformed("an array begins at the subscript " + lowerBound);
        List<@Nullable Object> elements = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) elements.add(RowCodec.decodeValue(in));
        return ArrayValue.from(lowerBound, elements);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.ARRAY, "java.sql.Array", JdbcProfile.UNLIMITED, 0, JdbcProfile.UNLIMITED);
    }

    private static SengiException needsElementType() {
        return new SengiException(
                SqlState.INDETERMINATE_DATATYPE, "an array needs the type of its elements, as in integer[]");
    }
}
