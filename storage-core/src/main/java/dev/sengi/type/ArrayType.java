package dev.sengi.type;

import static java.util.Map.entry;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import dev.sengi.schema.DataType;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of one type. They sort element by element, a null after any value, and a shorter array before one that it
 * begins. In a key each element is 02 and its own key, or 03 for a null, and the first subscript (00 or 01) ends them.
 */
public final class ArrayType extends AnyArrayType {
    private static final int PRESENT = 2;
    private static final int NULL = 3;

    /** PostgreSQL's oid for the arrays of each built-in type. */
    private static final Map<Integer, Integer> OIDS = Map.ofEntries(
            entry(16, 1000),
            entry(17, 1001),
            entry(18, 1002),
            entry(19, 1003),
            entry(20, 1016),
            entry(21, 1005),
            entry(22, 1006),
            entry(23, 1007),
            entry(24, 1008),
            entry(25, 1009),
            entry(26, 1028),
            entry(27, 1010),
            entry(28, 1011),
            entry(30, 1013),
            entry(114, 199),
            entry(650, 651),
            entry(700, 1021),
            entry(701, 1022),
            entry(869, 1041),
            entry(1033, 1034),
            entry(1042, 1014),
            entry(1043, 1015),
            entry(1082, 1182),
            entry(1083, 1183),
            entry(1114, 1115),
            entry(1184, 1185),
            entry(1186, 1187),
            entry(1700, 1231),
            entry(2202, 2207),
            entry(2205, 2210),
            entry(2206, 2211),
            entry(2249, 2287),
            entry(2950, 2951),
            entry(3802, 3807));

    private final SqlType<Object> element;

    ArrayType(SqlType<?> element) {
        super(
                DataType.arrayOf(element.type()),
                OIDS.getOrDefault(element.oid(), element.oid() + 1),
                "_" + element.internalName());
        this.element = element.erased();
    }

    @Override
    public SqlType<Object> elementType() {
        return element;
    }

    @Override
    public void checkModifiers(DataType limited) {
        element.checkModifiers(limited.elementType());
    }

    /** Takes any list, as the Java API may give one, and converts its elements as an assignment would. */
    @Override
    public List<?> fit(List<?> value, DataType limited, @Nullable String column) {
        if (column != null && ArrayValue.lowerBound(value) != 1) throw ArrayValue.otherLowerBound();
        DataType each = limited.elementType();
        return ArrayValue.map(
                value,
                item -> element.valueClass().isInstance(item)
                        ? element.fit(item, each, column)
                        : Values.convert(item, each));
    }

    @Override
    public List<?> fitExplicitly(List<?> value, DataType limited) {
        return ArrayValue.map(value, item -> element.fitExplicitly(item, limited.elementType()));
    }

    @Override
    public @Nullable List<?> fromStored(Object stored) {
        if (!(stored instanceof List<?> array)) return null;
        if (array.stream().allMatch(item -> item == null || element.valueClass().isInstance(item))) return array;
        List<@Nullable Object> meant = new ArrayList<>();
        for (Object item : array) {
            Object value = item == null || element.valueClass().isInstance(item) ? item : element.fromStored(item);
            if (item != null && value == null) return null;
            meant.add(value);
        }
        return ArrayValue.of(meant);
    }

    @Override
    protected List<?> parse(String text, ZoneId zone) {
        return ArrayValue.map(ArrayText.parse(text), item -> element.parse((String) item, zone));
    }

    @Override
    public String format(List<?> value, ZoneId zone) {
        return ArrayText.format(value, item -> element.format(item, zone));
    }

    /** As in PostgreSQL, whatever the elements are. */
    @Override
    public boolean hasStableText() {
        return true;
    }

    @Override
    public boolean isOrdered() {
        return element.isOrdered();
    }

    @Override
    public int compare(List<?> a, List<?> b) {
        for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
            Object x = a.get(i);
            Object y = b.get(i);
            int order = x == null || y == null ? Boolean.compare(x == null, y == null) : element.compare(x, y);
            if (order != 0) return order;
        }
        return a.size() != b.size() ? a.size() - b.size() : ArrayValue.lowerBound(a) - ArrayValue.lowerBound(b);
    }

    @Override
    public Object hashKey(List<?> value, ZoneId zone) {
        return List.of(ArrayValue.lowerBound(value), ArrayValue.map(value, item -> element.hashKey(item, zone)));
    }

    @Override
    protected @Nullable TypeCast castFrom(SqlType<?> source) {
        SqlType<?> from = source.elementType();
        TypeCast each = from == null ? null : Casts.find(from, element);
        if (each == null) return null;
        return new TypeCast(
                each.level(),
                each.stable(),
                (value, zone) -> ArrayValue.map((List<?>) value, item -> each.apply(item, zone)));
    }

    @Override
    protected void writeKey(List<?> value, ByteWriter out) {
        for (Object item : value) {
            out.u8(item == null ? NULL : PRESENT);
            if (item != null) element.writeKey(item, out);
        }
        out.u8(ArrayValue.lowerBound(value));
    }

    @Override
    protected List<?> readKey(DataType limited, ByteReader in, int flip) {
        List<@Nullable Object> items = new ArrayList<>();
        while (true) {
            int marker = (in.u8() ^ flip) & 0xFF;
            if (marker < PRESENT) return ArrayValue.from(marker, items);
            if (marker > NULL) throw CodecErrors.malformed("an array's element in a key begins with " + marker);
            items.add(marker == NULL ? null : element.readKey(limited.elementType(), in, flip));
        }
    }

    @Override
    public JdbcProfile jdbcProfile(DataType limited) {
        JdbcProfile array = super.jdbcProfile(limited);
        JdbcProfile each = element.jdbcProfile(limited.elementType());
        return new JdbcProfile(array.code(), array.className(), each.precision(), each.scale(), each.width());
    }
}
