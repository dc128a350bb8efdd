package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Command;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.Notice;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.GeneratedColumns;
import dev.sengi.table.RowRules;
import dev.sengi.table.SchemaView;
import dev.sengi.type.Values;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds, drops and changes columns. Only a new column that differs from row to row rewrites the table. */
final class ColumnEditor {
    private static final int MAX_COLUMNS = 1600;

    private final SchemaView tables;
    private final ConstraintEditor constraints;
    private final IndexEditor indexes;
    private final ForeignKeyEditor foreignKeys;
    private final TableRewrite rewrite;
    private final RowValidator rows;
    private final Context context;
    private final SequenceEditor sequences;
    private final Drops drops;

    ColumnEditor(
            SchemaView tables,
            ConstraintEditor constraints,
            IndexEditor indexes,
            ForeignKeyEditor foreignKeys,
            TableRewrite rewrite,
            RowValidator rows,
            Context context,
            SequenceEditor sequences,
            Drops drops) {
        this.sequences = sequences;
        this.drops = drops;
        this.tables = tables;
        this.constraints = constraints;
        this.indexes = indexes;
        this.foreignKeys = foreignKeys;
        this.rewrite = rewrite;
        this.rows = rows;
        this.context = context;
    }

    /** Checks a column that is to follow so many stored ones, and gives it the id of a sequence if it needs one. */
    TableEntry.StoredColumn define(Column written, int position) {
        if (position >= MAX_COLUMNS)
            throw new SengiException(
                    SqlState.TOO_MANY_COLUMNS,
                    "tables can have at most " + MAX_COLUMNS + " columns, counting dropped ones");
        Naming.forColumn(written.name());
        Values.checkColumnType(written.type());
        Column column = withCheckedDefault(written);
        if (column.identity() == Column.Identity.NONE) return new TableEntry.StoredColumn(column, false, null, 0);
        SequenceEditor.requireInteger(column.type(), "identity column \"" + column.name() + "\"");
        if (column.identityStart() < 1)
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "identity column \"" + column.name() + "\" must start at 1 or above");
        if (column.defaultValue() != null)
            throw new SengiException(
                    SqlState.SYNTAX_ERROR, "both default and identity specified for column \"" + column.name() + "\"");
        return new TableEntry.StoredColumn(column.notNull(), false, null, tables.newId());
    }

    boolean add(String tableName, Column column, boolean ifNotExists) {
        return add(tableName, column, ifNotExists, () -> {});
    }

    /** Runs a step once the column is there, before any row has a value for it. */
    boolean add(String tableName, Column column, boolean ifNotExists, Runnable beforeFilling) {
        CompiledTable table = lock(tableName);
        if (ifNotExists && table.columnIndex(column.name()) >= 0) {
            tables.notice(Notice.existing(
                    SqlState.DUPLICATE_COLUMN, "column \"" + column.name() + "\" of relation", table.name()));
            return false;
        }
        requireUnused(table, column.name());
        int position = table.entry().columns().size();
        TableEntry.StoredColumn stored = define(column, position);
        if (column.generation() != null) {
            addGenerated(table, stored);
            return true;
        }
        sequences.putWithNewSequences(table.entry().withColumn(position, stored));
        beforeFilling.run();
        CompiledTable widened = requireNonNull(tables.find(table.id()));
        int last = table.columns().size();
        boolean variesByRow = stored.sequenceId() != 0
                || (column.defaultValue() != null
                        && Expressions.compileDefault(stored.column()).isVolatile());
        Object shared = variesByRow ? null : widened.rules().valueToStore(last, Command.DEFAULT, context);
        if (variesByRow) {
            widened = rewrite.run(widened, widened.entry(), (row, live) -> {
                if (live) row[last] = rulesOf(tableName).valueToStore(last, Command.DEFAULT, context);
                return true;
            });
        } else if (shared != null) {
            widened = tables.put(table.entry().withColumn(position, stored.withMissing(shared)));
        }
        if (shared == null && !stored.column().nullable()) rows.checkNulls(widened);
        return true;
    }

    /** A table's columns, with the expressions of the generated ones checked and as they are stored. */
    List<TableEntry.StoredColumn> withGenerations(List<TableEntry.StoredColumn> written) {
        List<Column> columns =
                written.stream().map(TableEntry.StoredColumn::column).toList();
        GeneratedColumns.check(columns);
        return written.stream().map(stored -> withOffsets(stored, columns)).toList();
    }

    private TableEntry.StoredColumn withOffsets(TableEntry.StoredColumn stored, List<Column> columns) {
        Column column = stored.column();
        Expression written = column.generation();
        return written == null
                ? stored
                : stored.with(column.generatedAs(Expressions.withOffsets(written, columns, column.type(), context)));
    }

    private void addGenerated(CompiledTable table, TableEntry.StoredColumn written) {
        GeneratedColumns.check(Stream.concat(table.columns().stream(), Stream.of(written.column()))
                .toList());
        TableEntry.StoredColumn stored = withOffsets(written, table.columns());
        CompiledTable widened =
                tables.put(table.entry().withColumn(table.entry().columns().size(), stored));
        RowRules rules = widened.rules();
        widened = rewrite.run(
                widened, widened.entry(), TableRewrite.Edit.computing(rules::inspects, rules.generated()::computeAll));
        if (!stored.column().nullable()) rows.checkNulls(widened);
    }

    boolean dropExpression(String tableName, String name, boolean ifExists) {
        CompiledTable table = lock(tableName);
        Column old = table.columns().get(table.position(name));
        if (old.generation() == null && ifExists) return false;
        if (old.generation() == null)
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "column \"%s\" of relation \"%s\" is not a stored generated column".formatted(name, table.name()));
        replace(table, new Column(name, old.type(), old.nullable(), null, Column.Identity.NONE, 1));
        return true;
    }

    /** The generated columns that read the named one. */
    static List<Column> generatedFrom(CompiledTable table, String name) {
        return table.columns().stream()
                .filter(column -> column.generation() != null
                        && Expressions.columnsOf(column.generation()).contains(name))
                .toList();
    }

    private RowRules rulesOf(String tableName) {
        return requireNonNull(tables.find(tableName)).rules();
    }

    boolean drop(String tableName, String name, boolean ifExists, boolean cascade) {
        CompiledTable table = lock(tableName);
        if (ifExists && table.columnIndex(name) < 0) {
            tables.notice(Notice.missing("column \"" + name + "\" of relation", table.name()));
            return false;
        }
        int position = storedPosition(table, name);
        for (Column dependent : generatedFrom(table, name)) {
            if (!cascade)
                throw new SengiException(
                        SqlState.DEPENDENT_OBJECTS_STILL_EXIST,
                        "cannot drop column \"%s\" because generated column \"%s\" depends on it. Drop that first, or use cascade."
                                .formatted(name, dependent.name()));
            drop(tableName, dependent.name(), false, true);
            table = lock(tableName);
        }
        for (ForeignKeyEntry key : table.outbound()) {
            if (key.columns().contains(position)) foreignKeys.remove(key);
        }
        for (CompiledIndex index : table.allIndexes()) {
            if (CompiledIndex.columnsOf(index.definition()).contains(name))
                indexes.remove(requireNonNull(tables.find(table.id())), index, cascade);
        }
        List<TableEntry.StoredCheck> checks = table.entry().checks().stream()
                .filter(check -> !Expressions.columnsOf(check.condition()).contains(name))
                .toList();
        Column gone =
                Column.of(name, table.entry().columns().get(position).column().type());
        tables.put(table.entry()
                .withChecks(checks)
                .withColumn(position, new TableEntry.StoredColumn(gone, true, null, 0)));
        drops.dropDependents(
                new Dependency(table.id(), position + 1),
                "column \"" + name + "\" of table \"" + table.name() + "\"",
                cascade);
        return true;
    }

    void rename(String tableName, String name, String newName) {
        CompiledTable table = tables.lock(tableName, TableLockMode.ACCESS_EXCLUSIVE, true);
        int position = storedPosition(table, name);
        requireUnused(table, Naming.forColumn(newName));
        UnaryOperator<Expression> renamed = expression -> Expressions.renameColumn(expression, name, newName);
        for (CompiledIndex index : table.allIndexes()) {
            IndexDefinition old = index.definition();
            IndexDefinition definition = new IndexDefinition(
                    old.name(),
                    old.keys().stream()
                            .map(key ->
                                    new IndexKey(renamed.apply(key.expression()), key.descending(), key.nullsFirst()))
                            .toList(),
                    old.included().stream()
                            .map(column -> column.equals(name) ? newName : column)
                            .toList(),
                    old.unique(),
                    old.nullsDistinct(),
                    old.predicate() == null ? null : renamed.apply(old.predicate()));
            tables.set(index.id(), index.entry().with(definition, index.entry().key()));
        }
        List<TableEntry.StoredCheck> checks = table.entry().checks().stream()
                .map(check -> check.with(renamed.apply(check.condition())))
                .toList();
        TableEntry.StoredColumn stored = table.entry().columns().get(position);
        TableEntry entry = table.entry()
                .withChecks(checks)
                .withColumn(position, stored.with(stored.column().named(newName)));
        for (Column dependent : generatedFrom(table, name)) {
            int at = storedPosition(table, dependent.name());
            Column changed = dependent.generatedAs(renamed.apply(requireNonNull(dependent.generation())));
            entry = entry.withColumn(at, entry.columns().get(at).with(changed));
        }
        tables.put(entry);
    }

    void setNullable(String tableName, String name, boolean nullable) {
        CompiledTable table = lock(tableName);
        if (!nullable) {
            constraints.forbidNulls(table, List.of(name));
            return;
        }
        Column old = plainColumn(table, name);
        CompiledIndex primaryKey = ConstraintEditor.primaryKey(table);
        if (primaryKey != null && primaryKey.keyNames().contains(name))
            throw new SengiException(SqlState.INVALID_TABLE_DEFINITION, "column \"" + name + "\" is in a primary key");
        replace(table, new Column(name, old.type(), true, old.defaultValue(), old.identity(), old.identityStart()));
    }

    void setDefault(String tableName, String name, @Nullable Expression value) {
        CompiledTable table = lock(tableName);
        Column old = plainColumn(table, name);
        Column changed = new Column(name, old.type(), old.nullable(), value, Column.Identity.NONE, 1);
        if (old.generation() != null || changed.generation() != null)
            throw new SengiException(
                    SqlState.SYNTAX_ERROR,
                    "column \"%s\" of relation \"%s\" is a generated column, which has no default"
                            .formatted(name, table.name()));
        Column checked = withCheckedDefault(changed);
        int position = storedPosition(table, name);
        TableEntry.StoredColumn stored = table.entry().columns().get(position).with(checked);
        tables.put(table.entry()
                .withColumn(position, sequences.asSerialIfOwned(stored, new Dependency(table.id(), position + 1))));
    }

    private Column withCheckedDefault(Column column) {
        Expression written = column.defaultValue();
        if (column.generation() != null)
            return column.generatedAs(
                    RoutineReferences.refuse(column.generation(), tables::hasRoutine, "a generated column"));
        if (written == null) return column;
        written = RoutineReferences.resolve(written, List.of(), tables::hasRoutine, context);
        Expressions.compileDefault(column.withDefault(written));
        Expression stored = SequenceReferences.toIds(
                Expressions.withOffsets(written, List.of(), column.type(), context), context.sequences()::find);
        return new Column(
                column.name(), column.type(), column.nullable(), stored, column.identity(), column.identityStart());
    }

    private static Column plainColumn(CompiledTable table, String name) {
        Column column = table.entry().columns().get(storedPosition(table, name)).column();
        if (column.identity() == Column.Identity.NONE || column.identity() == Column.Identity.SERIAL) return column;
        throw new SengiException(
                SqlState.SYNTAX_ERROR,
                "column \"%s\" of relation \"%s\" is an identity column".formatted(name, table.name()));
    }

    private void replace(CompiledTable table, Column column) {
        int position = storedPosition(table, column.name());
        tables.put(table.entry()
                .withColumn(position, table.entry().columns().get(position).with(column)));
    }

    private static void requireUnused(CompiledTable table, String name) {
        if (table.columnIndex(name) >= 0)
            throw new SengiException(
                    SqlState.DUPLICATE_COLUMN,
                    "column \"%s\" of relation \"%s\" already exists".formatted(name, table.name()));
    }

    private static int storedPosition(CompiledTable table, String name) {
        return table.layout().storedPositionOf(table.position(name));
    }

    private CompiledTable lock(String tableName) {
        return constraints.lockToAlter(tableName, TableLockMode.ACCESS_EXCLUSIVE);
    }
}
