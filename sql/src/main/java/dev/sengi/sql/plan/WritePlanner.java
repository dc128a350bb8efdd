package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.ModifyTable;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.Project;
import dev.sengi.sql.exec.ValuesScan;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.sql.syntax.Statement.Overriding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds and plans an insert, an update or a delete. */
final class WritePlanner {
    private final Planning planning;
    private final Execution run;
    private final Source target;
    private final TableView table;
    private final Scope scope = new Scope(null);

    WritePlanner(Planning planning, Select.Table written) {
        this.planning = planning;
        run = planning.run;
        target = planning.table(written, TableLockMode.ROW_EXCLUSIVE);
        table = requireNonNull(target.table());
        target.keepRowIds(run);
        scope.visible = Scope.Visible.of(target);
    }

    /** The result has no columns if nothing is to be returned. */
    PlannedQuery plan(Statement.Write statement, List<Select.Output> returning) {
        Node node;
        if (statement instanceof Statement.Insert insert) node = insert(insert);
        else if (statement instanceof Statement.Update update) node = update(update);
        else node = delete((Statement.Delete) statement);
        scope.visible = Scope.Visible.of(target);
        List<Field> outputs = Field.typed(new Binder(planning, scope, "RETURNING").outputs(returning), List.of());
        List<Term> values = outputs.stream().map(Field::value).toList();
        int slot = outputs.isEmpty() ? target.slot : run.newSlot();
        if (!outputs.isEmpty()) node = new Project(node, slot, Term.scalars(values));
        return new PlannedQuery(node, slot, Field.columnsIn(slot, outputs), values, false, List.of(), 1);
    }

    private Node insert(Statement.Insert insert) {
        Node rows = rowsToInsert(insert);
        boolean overriding = insert.overriding() == Overriding.SYSTEM_VALUE;
        Statement.OnConflict conflict = insert.onConflict();
        if (conflict == null)
            return new ModifyTable.Insert(rows, target.storedTable(), overriding)
                    .labelled(() -> "Insert into " + target);
        List<IndexView> arbiters = Arbiters.of(conflict, target, new Binder(planning, scope, "ON CONFLICT"));
        Source excluded = Source.stored(new Select.Alias("excluded", List.of()), run.newSlot(), table);
        ModifyTable.Changes changes = null;
        if (!conflict.assignments().isEmpty()) {
            scope.visible = scope.visible.and(Scope.Visible.of(excluded));
            changes = changes(conflict.assignments(), where(conflict.where()));
        }
        String keys = arbiters.stream().map(IndexView::name).collect(Collectors.joining(", "));
        Supplier<String> label = () -> "Insert into " + target + ", or "
                + (conflict.assignments().isEmpty() ? "skip" : "update") + " on a conflict in (" + keys + ")";
        return new ModifyTable.Upsert(rows, target.storedTable(), overriding, arbiters, excluded.slot, changes)
                .labelled(label);
    }

    /** A node that puts whole rows, with the mark of the default in their gaps, in the table's slot. */
    private Node rowsToInsert(Statement.Insert insert) {
        int[] columns = insert.columns().isEmpty()
                ? IntStream.range(0, table.columns().size()).toArray()
                : positions(insert.columns(), SqlState.DUPLICATE_COLUMN);
        List<List<Expr>> values = insert.source().bareValues();
        if (values != null) {
            // A single row is a select list, in which a series makes several rows.
            SeriesCalls series = new SeriesCalls(run);
            Binder binder = new Binder(planning, new Scope(null), "VALUES", null, values.size() == 1 ? series : null);
            List<List<Scalar>> rows = values.stream()
                    .map(row -> givenValues(
                            insert,
                            columns,
                            row.stream().map(value -> bindStored(value, binder)).toList()))
                    .toList();
            if (!series.isEmpty()) return new Project(series.scan(), target.slot, fullRow(columns, rows.get(0)));
            return valuesScan(columns, rows);
        }
        List<DataType> types = Arrays.stream(columns)
                .mapToObj(column -> table.columns().get(column).type())
                .toList();
        PlannedQuery query = SelectPlanner.plan(planning, null, insert.source(), types);
        List<Optional<Term>> selected = query.columns().stream()
                .map(field -> Optional.of(field.value()))
                .toList();
        return new Project(query.root(), target.slot, fullRow(columns, givenValues(insert, columns, selected)));
    }

    /** Many rows are widened one at a time as they run, so that the plan is no larger than the statement. */
    private Node valuesScan(int[] columns, List<List<Scalar>> rows) {
        if (rows.size() == 1)
            return new ValuesScan(run, target.slot, List.of(fullRow(columns, rows.get(0)))).labelled(() -> "Values");
        int slot = run.newSlot();
        List<Scalar> given = IntStream.range(0, rows.get(0).size())
                .mapToObj(i ->
                        Leaves.column(slot, i, table.columns().get(columns[i]).type()))
                .toList();
        return new Project(
                new ValuesScan(run, slot, rows).labelled(() -> "Values"), target.slot, fullRow(columns, given));
    }

    private List<Scalar> fullRow(int[] columns, List<Scalar> given) {
        List<Scalar> row = new ArrayList<>();
        for (Column column : table.columns()) row.add(defaultOf(column));
        for (int i = 0; i < given.size(); i++) row.set(columns[i], given.get(i));
        return row;
    }

    private List<Scalar> givenValues(Statement.Insert insert, int[] columns, List<Optional<Term>> values) {
        if (values.size() > columns.length)
            throw new SengiException(SqlState.SYNTAX_ERROR, "INSERT has more expressions than target columns");
        if (!insert.columns().isEmpty() && values.size() < columns.length)
            throw new SengiException(SqlState.SYNTAX_ERROR, "INSERT has more target columns than expressions");
        List<Scalar> row = new ArrayList<>();
        for (int i = 0; i < values.size(); i++)
            row.add(stored(values.get(i), table.columns().get(columns[i]), insert.overriding()));
        return row;
    }

    /** Empty for {@code default}. */
    private static Optional<Term> bindStored(Expr value, Binder binder) {
        return value instanceof Expr.Default ? Optional.empty() : Optional.of(binder.bind(value));
    }

    private static Scalar defaultOf(Column column) {
        return Leaves.fixed(Command.DEFAULT, column.type());
    }

    private Scalar stored(Optional<Term> value, Column column, Overriding overriding) {
        if (value.isEmpty()) return defaultOf(column);
        Term given = column.type().kind().valueClass() == String.class ? Regclass.shown(value.get(), run) : value.get();
        Scalar assigned = Scalars.assign(given.scalar(), column.type(), column.name());
        boolean always = column.identity() == Column.Identity.ALWAYS;
        if (overriding == Overriding.USER_VALUE && (always || column.identity() == Column.Identity.BY_DEFAULT))
            return defaultOf(column);
        if (always && overriding == Overriding.NOTHING) {
            throw new SengiException(
                    SqlState.GENERATED_ALWAYS,
                    "column \"" + column.name() + "\" is generated always, and takes no value but DEFAULT");
        }
        planning.noteConstants(assigned);
        return Leaves.carried(given.scalar(), assigned);
    }

    private int[] positions(List<String> names, String repeatedState) {
        BitSet seen = new BitSet();
        int[] positions = new int[names.size()];
        for (int i = 0; i < positions.length; i++) {
            String name = names.get(i);
            positions[i] = table.columnIndex(name);
            if (positions[i] < 0) {
                throw new SengiException(
                        SqlState.UNDEFINED_COLUMN,
                        "column \"" + name + "\" of relation \"" + table.name() + "\" does not exist");
            }
            if (seen.get(positions[i]))
                throw new SengiException(repeatedState, "column \"" + name + "\" is given more than once");
            seen.set(positions[i]);
        }
        return positions;
    }

    private ModifyTable.Changes changes(List<Statement.Assignment> assignments, @Nullable Term condition) {
        Binder binder = new Binder(planning, scope, "UPDATE");
        List<Optional<Term>> terms = assignments.stream()
                .map(assignment -> bindStored(assignment.value(), binder))
                .toList();
        int[] columns =
                positions(assignments.stream().map(Statement.Assignment::column).toList(), SqlState.SYNTAX_ERROR);
        Scalar[] values = new Scalar[columns.length];
        for (int i = 0; i < values.length; i++)
            values[i] = stored(terms.get(i), table.columns().get(columns[i]), Overriding.NOTHING);
        return new ModifyTable.Changes(columns, values, condition == null ? null : condition.scalar());
    }

    private Node update(Statement.Update update) {
        Term condition = where(update.where());
        ModifyTable.Changes changes = changes(update.assignments(), condition);
        return new ModifyTable.Update(find(condition), target.storedTable(), changes)
                .labelled(() -> "Update " + target);
    }

    private Node delete(Statement.Delete delete) {
        Term condition = where(delete.where());
        return new ModifyTable.Delete(
                        find(condition), target.storedTable(), condition == null ? null : condition.scalar())
                .labelled(() -> "Delete from " + target);
    }

    private @Nullable Term where(@Nullable Expr condition) {
        return condition == null ? null : new Binder(planning, scope, "WHERE").condition(condition);
    }

    private Node find(@Nullable Term condition) {
        JoinGroup rows = new JoinGroup();
        rows.items.add(target);
        if (condition != null) rows.conditions.addAll(condition.conjuncts());
        return new JoinPlanner(run, rows, false).plan(Ordering.ANY).build();
    }
}
