package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.DataType;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code int2vector} and {@code oidvector}: the catalog's arrays that begin at 0, and are written with spaces. */
public final class VectorType extends SqlType<List<?>> {
    private final SqlType<Object> element;

    private VectorType(DataType.Kind kind, int oid, SqlType<?> element) {
        super(DataType.of(kind), oid, TypeCategory.ARRAY, SqlTypes.ARRAY.storageCode(), kind.sqlName());
        this.element = element.erased();
    }

    static VectorType of(SmallintType element) {
        return new VectorType(DataType.Kind.INT2VECTOR, 22, element);
    }

    static VectorType of(OidType element) {
        return new VectorType(DataType.Kind.OIDVECTOR, 30, element);
    }

    @Override
    public SqlType<?> elementType() {
        return element;
    }

    private SqlType<Object> array() {
        return element.arrayType().erased();
    }

    @Override
    protected List<?> parse(String text, ZoneId zone) {
        String numbers = text.strip();
        if (numbers.isEmpty()) return ArrayValue.EMPTY;
        return ArrayValue.from(
                0,
                Stream.of(numbers.split("\\s+"))
                        .map(each -> element.parse(each, zone))
                        .toList());
    }

    @Override
    public String format(List<?> value, ZoneId zone) {
        return value.stream().map(String::valueOf).collect(Collectors.joining(" "));
    }

    @Override
    public int compare(List<?> a, List<?> b) {
        return array().compare(a, b);
    }

    @Override
    public Object hashKey(List<?> value, ZoneId zone) {
        return array().hashKey(value, zone);
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        return target.equals(array()) ? TypeCast.RELABEL : null;
    }

    @Override
    protected void writeKey(List<?> value, ByteWriter out) {
        array().writeKey(value, out);
    }

    @Override
    protected List<?> readKey(DataType limited, ByteReader in, int flip) {
        return (List<?>) array().readKey(array().type(), in, flip);
    }

    @Override
    protected byte[] toBytes(List<?> value) {
        return SqlTypes.ARRAY.toBytes(value);
    }

    @Override
    protected List<?> fromBytes(byte[] raw) {
        return SqlTypes.ARRAY.fromBytes(raw);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return array().jdbcProfile(array().type());
    }
}
