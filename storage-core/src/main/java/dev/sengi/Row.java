package dev.sengi;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.mapping.GenericFormat;
import dev.sengi.mapping.Misuse;
import dev.sengi.mapping.RowFormat;
import dev.sengi.spi.TableView;
import dev.sengi.type.Values;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Values by column name, for tables that have no record class. Immutable and thread-safe, except that byte arrays
 * are not copied. It stays valid after its transaction and its database have ended.
 *
 * <p>A row that was read holds each column, as null or its type's
 * {@linkplain dev.sengi.schema.DataType.Kind#valueClass value class}, except that {@code jsonb} is its text. A
 * row to be written may leave columns out, and its values are converted as SQL's assignment would: an {@code Integer}
 * serves for a {@code bigint}, but a {@code String} does not.
 */
public final class Row {
    private final List<String> columns;
    private final @Nullable Object[] values;

    Row(List<String> columns, @Nullable Object[] values) {
        this.columns = columns;
        this.values = values;
    }

    /**
     * A row from names and values in turn: {@code Row.of("id", 7, "name", "Ada")}.
     *
     * @throws SengiException 22023 if they do not alternate, 42701 if a name comes twice
     */
    public static Row of(@Nullable Object... namesAndValues) {
        String[] names = new String[namesAndValues.length / 2];
        @Nullable Object[] values = new Object[names.length];
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            if (i + 1 == namesAndValues.length || !(namesAndValues[i] instanceof String name)) {
                throw Misuse.argument(
                        "a row takes a column's name, then its value, and so on; see argument " + (i + 1));
            }
            if (!seen.add(name))
                throw new SengiException(SqlState.DUPLICATE_COLUMN, "column \"" + name + "\" is given twice");
            names[i / 2] = name;
            values[i / 2] = namesAndValues[i + 1];
        }
        return new Row(List.of(names), values);
    }

    /** The names of the columns that this row holds, in order. */
    public List<String> columns() {
        return columns;
    }

    /** A column's value; 42703 if the row does not hold it. */
    public @Nullable Object get(String column) {
        int position = columns.indexOf(column);
        if (position < 0) throw Misuse.noColumn(column, "this row", columns);
        return values[position];
    }

    /** A column's value as its class, such as {@code Long.class}; 42804 if it is of another. */
    public <T> @Nullable T get(String column, Class<T> type) {
        Object value = get(column);
        @SuppressWarnings("unchecked") // The T of a primitive's class is its box.
        Class<T> boxed = type.isPrimitive()
                ? (Class<T>) MethodType.methodType(type).wrap().returnType()
                : type;
        if (value != null && !boxed.isInstance(value)) {
            throw Misuse.type("column \"%s\" holds a %s, not a %s"
                    .formatted(column, value.getClass().getSimpleName(), type.getSimpleName()));
        }
        return boxed.cast(value);
    }

    /** This row with one column set or added. */
    public Row with(String column, @Nullable Object value) {
        int position = columns.indexOf(column);
        @Nullable Object[] changed = Arrays.copyOf(values, values.length + (position < 0 ? 1 : 0));
        changed[position < 0 ? values.length : position] = value;
        return new Row(
                position < 0
                        ? Stream.concat(columns.stream(), Stream.of(column)).toList()
                        : columns,
                changed);
    }

    /** Whether the other has the same columns in the same order, with equal values. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Row row && columns.equals(row.columns) && Arrays.deepEquals(values, row.values);
    }

    @Override
    public int hashCode() {
        return 31 * columns.hashCode() + Arrays.deepHashCode(values);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "Row[", "]");
        for (int i = 0; i < values.length; i++) {
            text.add(columns.get(i) + "=" + (values[i] instanceof byte[] bytes ? Values.toText(bytes) : values[i]));
        }
        return text.toString();
    }

    static RowFormat<Row> format(TableView table) {
        return new GenericFormat<>(table) {
            @Override
            protected Row newRow(List<String> names, @Nullable Object[] values) {
                return new Row(names, values);
            }

            @Override
            protected List<String> namesIn(Row row) {
                return row.columns;
            }

            @Override
            protected @Nullable Object valueAt(Row row, int position) {
                return row.values[position];
            }
        };
    }
}
