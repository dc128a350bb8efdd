package dev.sengi.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.codec.Utf8;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.JsonNode;
import dev.sengi.json.JsonNode.Shape;
import dev.sengi.json.JsonScanner;
import dev.sengi.json.Jsonb;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.sql.Types;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code jsonb}, whose stored bytes {@link Jsonb} describes. In a key, a whole value that is {@code []} is 00. Any other
 * value is 1 plus the code of its {@link Shape}, and then:
 *
 * <pre>
 * string, number  as a key of text or numeric
 * boolean         00 or 01
 * array, object   the number of children (1 byte below FF, or FF and 4 bytes), then each child
 * </pre>
 */
public final class JsonbType extends SqlType<Jsonb> {
    private static final int BINARY_VERSION = 1;
    private static final int STORAGE_CODE = 17;
    private static final int EMPTY_ARRAY = 0;
    private static final int LONG_COUNT = 0xFF;
    private static final List<Shape> SHAPES = List.of(Shape.values());

    JsonbType() {
        super(DataType.JSONB, 3802, TypeCategory.OTHER, STORAGE_CODE, "jsonb");
    }

    /** The value of JSON text. */
    public static Jsonb read(String text) {
        return JsonScanner.toJsonb(Texts.checked(text), NumberText::parseNumeric);
    }

    @Override
    protected Jsonb parse(String text, ZoneId zone) {
        return read(text);
    }

    @Override
    public int compare(Jsonb a, Jsonb b) {
        return a.compareTo(b);
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        return source instanceof JsonType
                ? new TypeCast(TypeCast.Level.ASSIGNMENT, false, (value, zone) -> read((String) value))
                : null;
    }

    @Override
    protected @Nullable TypeCast castTo(SqlType<?> target) {
        if (target instanceof JsonType)
            return new TypeCast(TypeCast.Level.ASSIGNMENT, false, (value, zone) -> value.toString());
        if (target instanceof BooleanType)
            return new TypeCast(
                    TypeCast.Level.EXPLICIT,
                    false,
                    (value, zone) -> scalar(value, Shape.BOOLEAN, target).isTrue());
        if (!(target instanceof NumberType number)) return null;
        return new TypeCast(
                TypeCast.Level.EXPLICIT,
                false,
                (value, zone) ->
                        number.convert(scalar(value, Shape.NUMBER, target).number()));
    }

    private static Jsonb scalar(Object value, Shape wanted, SqlType<?> target) {
        Jsonb json = (Jsonb) value;
        if (json.shape() == wanted) return json;
        throw new SengiException(
                SqlState.INVALID_PARAMETER_VALUE, "cannot cast jsonb " + json.shape() + " to type " + target);
    }

    @Override
    protected void writeKey(Jsonb value, ByteWriter out) {
        if (value.isEmptyArray()) out.u8(EMPTY_ARRAY);
        else writeNested(value, out);
    }

    private static void writeNested(Jsonb value, ByteWriter out) {
        Shape shape = value.shape();
        out.u8(1 + shape.code());
        if (shape == Shape.STRING) SqlTypes.TEXT.writeKey(value.string(), out);
        if (shape == Shape.NUMBER) NumericKey.write(value.number(), out);
        if (shape == Shape.BOOLEAN) out.u8(value.isTrue() ? 1 : 0);
        if (shape.isScalar()) return;
        int count = value.childCount();
        out.u8(Math.min(count, LONG_COUNT));
        if (count >= LONG_COUNT) out.i32(count);
        for (int i = 0; i < count; i++) writeNested(value.child(i), out);
    }

    @Override
    protected Jsonb readKey(DataType limited, ByteReader in, int flip) {
        return readNested(in, flip, 0);
    }

    private static Jsonb readNested(ByteReader in, int flip, int depth) {
        int marker = (in.u8() ^ flip) & 0xFF;
        if (marker == EMPTY_ARRAY) return Jsonb.array(List.of());
        if (marker > SHAPES.size() || depth > JsonNode.MAX_DEPTH)
            throw CodecErrors.malformed("a jsonb key is too deep or has the marker " + marker);
        Shape shape = SHAPES.get(marker - 1);
        if (shape == Shape.NULL) return Jsonb.NULL;
        if (shape == Shape.STRING) return Jsonb.of(new String(in.terminated(flip), UTF_8));
        if (shape == Shape.NUMBER) {
            if (NumericKey.read(DataType.NUMERIC, in, flip) instanceof BigDecimal number) return Jsonb.of(number);
            throw CodecErrors.malformed("a number in a jsonb key is NaN");
        }
        int count = (in.u8() ^ flip) & 0xFF;
        if (shape == Shape.BOOLEAN) return count == 0 ? Jsonb.FALSE : Jsonb.TRUE;
        if (count == LONG_COUNT) count = in.i32() ^ flip;
        List<Jsonb> children = new ArrayList<>();
        for (int i = 0; i < count; i++) children.add(readNested(in, flip, depth + 1));
        if (shape == Shape.ARRAY) return Jsonb.array(children);
        List<Map.Entry<String, Jsonb>> members = new ArrayList<>();
        for (int i = 1; i < count; i += 2) {
            if (children.get(i - 1).shape() != Shape.STRING)
                throw CodecErrors.malformed("an object in a jsonb key has a key that is no string");
            members.add(Map.entry(children.get(i - 1).string(), children.get(i)));
        }
        return Jsonb.object(members);
    }

    @Override
    protected byte[] toBytes(Jsonb value) {
        return value.toBytes();
    }

    @Override
    protected Jsonb fromBytes(byte[] raw) {
        return Jsonb.fromBytes(raw);
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        return new JdbcProfile(Types.OTHER, String.class.getName(), JdbcProfile.UNLIMITED, 0, JdbcProfile.UNLIMITED);
    }

    @Override
    public byte[] send(Jsonb value) {
        return Utf8.bytes((char) BINARY_VERSION + value.toString());
    }

    @Override
    public Jsonb receive(ByteBuffer in) {
        if (in.get() != BINARY_VERSION) throw invalidBinary("its version must be " + BINARY_VERSION);
        return super.receive(in);
    }
}
