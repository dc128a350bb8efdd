package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One table or view of {@code pg_catalog} or {@code information_schema}. Its columns are declared as a list such as
 * {@code relname name, relam oid = 0, relacl text[] = null}, in which {@code char} is {@code "char"}. A column with a
 * value there has it in every row, and the filler gives the others, in order.
 */
final class SystemRelation implements SystemTable {
    /** Takes a relation's rows. */
    interface Rows {
        /** A number may be of any class, and a boolean for a column of text becomes {@code YES} or {@code NO}. */
        void add(@Nullable Object... values);
    }

    /** Computes a relation's rows. */
    interface Filler {
        void fill(CatalogSnapshot catalog, Rows rows);
    }

    final long oid;
    final String schema;
    final boolean view;
    private final String name;
    private final List<Column> columns = new ArrayList<>();
    private final List<Integer> filled = new ArrayList<>();
    private final @Nullable Object[] constants;
    private final Filler filler;

    SystemRelation(long oid, String schema, String name, boolean view, String declaration, Filler filler) {
        this.oid = oid;
        this.schema = schema;
        this.name = name;
        this.view = view;
        this.filler = filler;
        String[] declared = declaration.split(",", -1);
        constants = new Object[declared.length];
        for (int i = 0; i < declared.length; i++) {
            String[] words = declared[i].strip().split(" ", 4);
            DataType type = typeNamed(words[1]);
            columns.add(Column.of(words[0], type));
            if (words.length == 2) filled.add(i);
            else if (!words[3].equals("null")) constants[i] = Values.parse(type, words[3].equals("''") ? "" : words[3]);
        }
    }

    private static DataType typeNamed(String word) {
        if (word.endsWith("[]")) return DataType.arrayOf(typeNamed(word.substring(0, word.length() - 2)));
        return (word.equals("char") ? SqlTypes.BYTE_CHAR : requireNonNull(SqlTypes.named(word), word)).type();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Column> columns() {
        return Collections.unmodifiableList(columns);
    }

    @Override
    public List<@Nullable Object[]> rows(CatalogSnapshot catalog) {
        List<@Nullable Object[]> known = catalog.computedRows.get(this);
        if (known != null) return known;
        List<@Nullable Object[]> rows = new ArrayList<>();
        filler.fill(catalog, values -> {
            catalog.session.checkCancelled();
            rows.add(row(values));
        });
        catalog.computedRows.put(this, rows);
        return rows;
    }

    private @Nullable Object[] row(@Nullable Object[] values) {
        if (values.length != filled.size())
            throw new IllegalStateException(name + " takes " + filled.size() + " values, not " + values.length);
        @Nullable Object[] row = constants.clone();
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            if (value != null)
                row[filled.get(i)] = converted(value, columns.get(filled.get(i)).type());
        }
        return row;
    }

    private static Object converted(Object value, DataType type) {
        if (value instanceof List<?> items) {
            DataType element = requireNonNull(SqlTypes.of(type).elementType()).type();
            return ArrayValue.from(
                    type.detail() instanceof DataType.ArrayOf ? 1 : 0,
                    ArrayValue.map(items, item -> converted(item, element)));
        }
        if (type.kind().valueClass().isInstance(value)) return value;
        if (value instanceof Boolean truth) return truth ? "YES" : "NO";
        return Values.parse(type, value.toString());
    }
}
