package dev.sengi.schema;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.naming.ColumnNames;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A table with its constraints. Immutable. A method that changes a column throws a {@link SengiException} with 42703 if
 * there is no such column; all else is checked when the table is created. A column may also be named as a record's
 * component is: {@code createdAt} for {@code created_at}.
 *
 * @param indexes the indexes other than those that enforce a {@link UniqueKey}
 */
public record TableDefinition(
        String name, List<Column> columns, List<Constraint> constraints, List<IndexDefinition> indexes) {
    /** Copies the lists. */
    public TableDefinition {
        columns = List.copyOf(columns);
        constraints = List.copyOf(constraints);
        indexes = List.copyOf(indexes);
    }

    /** A table with no columns yet. Each method below gives a new definition, which is checked when it is created. */
    public static TableDefinition named(String name) {
        return new TableDefinition(name, List.of(), List.of(), List.of());
    }

    /** This table with another column, which allows null and has no default. */
    public TableDefinition column(String columnName, DataType type) {
        return column(Column.of(columnName, type));
    }

    /** This table with another column, or with this one in place of its namesake. */
    public TableDefinition column(Column column) {
        if (columns.stream().anyMatch(old -> old.name().equals(column.name())))
            return change(column.name(), old -> column);
        return new TableDefinition(name, plus(columns, column), constraints, indexes);
    }

    /** This table, with the named columns refusing null. */
    public TableDefinition notNull(String... columnNames) {
        TableDefinition table = this;
        for (String column : columnNames) table = table.change(column, Column::notNull);
        return table;
    }

    /** This table, with a default for the named column. */
    public TableDefinition withDefault(String columnName, Expression value) {
        return change(columnName, column -> column.withDefault(value));
    }

    /** This table, with the named integer column numbering from 1 the rows that give it no value. */
    public TableDefinition identity(String columnName) {
        return change(columnName, column -> column.generated(Column.Identity.BY_DEFAULT, 1));
    }

    /** This table, with the named column {@linkplain Column#generatedAs computed} from the others of its row. */
    public TableDefinition generatedAs(String columnName, Expression value) {
        return change(columnName, column -> column.generatedAs(value));
    }

    /** This table with a primary key. */
    public TableDefinition primaryKey(String... columnNames) {
        return constraint(UniqueKey.primaryKey(columnNames));
    }

    /** This table with one more unique key, over all the named columns together. */
    public TableDefinition unique(String... columnNames) {
        return constraint(UniqueKey.on(columnNames));
    }

    /** This table with one more constraint. */
    public TableDefinition constraint(Constraint constraint) {
        return new TableDefinition(name, columns, plus(constraints, constraint), indexes);
    }

    /** This table with a plain index on the named columns. */
    public TableDefinition index(String... columnNames) {
        return index(IndexDefinition.on(columnNames));
    }

    /** This table with one more index. */
    public TableDefinition index(IndexDefinition index) {
        return new TableDefinition(name, columns, constraints, plus(indexes, index));
    }

    private TableDefinition change(String columnName, UnaryOperator<Column> change) {
        List<String> names = columns.stream().map(Column::name).toList();
        int position = names.indexOf(ColumnNames.resolve(columnName, names::contains));
        if (position < 0) {
            throw new SengiException(
                    SqlState.UNDEFINED_COLUMN,
                    "column \"" + columnName + "\" of table \"" + name + "\" does not exist; it has " + names);
        }
        List<Column> changed = new ArrayList<>(columns);
        changed.set(position, change.apply(columns.get(position)));
        return new TableDefinition(name, changed, constraints, indexes);
    }

    private static <T> List<T> plus(List<T> list, T item) {
        List<T> longer = new ArrayList<>(list);
        longer.add(item);
        return longer;
    }
}
