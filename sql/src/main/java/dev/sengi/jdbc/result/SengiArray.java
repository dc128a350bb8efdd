package dev.sengi.jdbc.result;

import dev.sengi.error.SqlState;
import dev.sengi.jdbc.convert.ArrayLiteral;
import dev.sengi.jdbc.convert.Conversions;
import dev.sengi.jdbc.convert.JdbcTypes;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.sql.ResultColumn;
import dev.sengi.type.Values;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An array that was read from a result or made by {@code createArrayOf}. It holds its elements, so it outlives both. */
public final class SengiArray implements Array, ArrayLiteral.Source {
    private final String typeName;
    private final DataType elementType;
    private final ZoneId zone;
    private @Nullable List<?> elements;

    SengiArray(String typeName, DataType elementType, List<?> elements, ZoneId zone) {
        this.typeName = typeName;
        this.elementType = elementType;
        this.elements = elements;
        this.zone = zone;
    }

    public static Array of(String typeName, Object[] elements) throws SQLException {
        ArrayLiteral literal = ArrayLiteral.of(typeName, elements);
        DataType builtIn = literal.elementType();
        DataType type = builtIn == null ? DataType.TEXT : builtIn;
        return new SengiArray(
                builtIn == null ? typeName : JdbcTypes.nameOf(type), type, literal.elements(type), ZoneOffset.UTC);
    }

    @Override
    public ArrayLiteral literal() throws SQLException {
        return new ArrayLiteral(typeName, Values.toText(elements(), zone));
    }

    @Override
    public String getBaseTypeName() {
        return typeName;
    }

    @Override
    public int getBaseType() {
        return JdbcTypes.of(elementType).code();
    }

    @Override
    public Object getArray() throws SQLException {
        return getArray(1, elements().size());
    }

    @Override
    public Object getArray(@Nullable Map<String, Class<?>> map) throws SQLException {
        return getArray(1, elements().size(), map);
    }

    @Override
    public Object getArray(long index, int count) throws SQLException {
        return toJavaArray(part(index, count), elementClass());
    }

    @Override
    public Object getArray(long index, int count, @Nullable Map<String, Class<?>> map) throws SQLException {
        requireNoMap(map);
        return getArray(index, count);
    }

    @Override
    public ResultSet getResultSet() throws SQLException {
        return getResultSet(1, elements().size());
    }

    @Override
    public ResultSet getResultSet(@Nullable Map<String, Class<?>> map) throws SQLException {
        return getResultSet(1, elements().size(), map);
    }

    @Override
    public ResultSet getResultSet(long index, int count) throws SQLException {
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (Object element : part(index, count)) rows.add(new @Nullable Object[] {(int) index + rows.size(), element});
        List<ResultColumn> columns = List.of(
                new ResultColumn("INDEX", DataType.INTEGER, null, null),
                new ResultColumn("VALUE", elementType, null, null));
        return new SengiResultSet(null, columns, ResultRows.of(rows), zone);
    }

    @Override
    public ResultSet getResultSet(long index, int count, @Nullable Map<String, Class<?>> map) throws SQLException {
        requireNoMap(map);
        return getResultSet(index, count);
    }

    @Override
    public void free() {
        elements = null;
    }

    /** The elements as a Java array of the class. */
    Object toJavaArray(Class<?> each) throws SQLException {
        return toJavaArray(elements(), each);
    }

    private Object toJavaArray(List<?> values, Class<?> each) throws SQLException {
        Object array = java.lang.reflect.Array.newInstance(each, values.size());
        for (int i = 0; i < values.size(); i++) {
            Object value = values.get(i);
            if (value != null) java.lang.reflect.Array.set(array, i, Conversions.to(each, value, zone));
            else if (each.isPrimitive())
                throw SqlExceptions.of(
                        SqlState.NULL_VALUE_NOT_ALLOWED,
                        "The array holds a null, which an array of " + each + " cannot.");
        }
        return array;
    }

    /** What {@code getObject} gives for one element, except that PostgreSQL's driver keeps a smallint a {@code Short}. */
    private Class<?> elementClass() {
        if (elementType.equals(DataType.SMALLINT)) return Short.class;
        try {
            return Class.forName(JdbcTypes.of(elementType).className());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A count of 0 means the rest, as in PostgreSQL's driver. */
    private List<?> part(long index, int count) throws SQLException {
        List<?> all = elements();
        if (index < 1 || count < 0 || index - 1 > all.size() - count) {
            throw SqlExceptions.invalid(
                    "An array of %d elements has no %d from position %d on.".formatted(all.size(), count, index));
        }
        return all.subList((int) index - 1, count == 0 ? all.size() : (int) index - 1 + count);
    }

    private List<?> elements() throws SQLException {
        if (elements == null) throw SqlExceptions.closed("array");
        return elements;
    }

    private static void requireNoMap(@Nullable Map<String, Class<?>> map) throws SQLException {
        if (map != null && !map.isEmpty()) throw SqlExceptions.unsupported("user-defined types");
    }

    /** PostgreSQL's text form. */
    @Override
    public String toString() {
        return elements == null ? "a freed array" : Values.toText(elements, zone);
    }
}
