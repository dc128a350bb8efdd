package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.sql.syntax.Statement.Overriding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds an insert, an update, a delete or a merge. */
public final class WriteBinder {
    private final BindContext context;

    private final Source target;
    private final TableView table;
    private final @Nullable Scope parent;
    private final Scope scope;
    private final @Nullable WrittenView view;
    private final Scope.Visible targetNames;
    private final JoinGroup joins = new JoinGroup();
    private final IdentityHashMap<Select, List<Term>> rowQueries = new IdentityHashMap<>(2);

    WriteBinder(BindContext context, @Nullable Scope parent, Select.Table written) {
        this.parent = parent;
        scope = new Scope(parent);
        this.context = context;

        view = WrittenView.of(context, written);
        target = view != null ? view.table() : context.table(written, TableLockMode.ROW_EXCLUSIVE);
        table = requireNonNull(target.table());
        target.keepRowIds(context);
        targetNames = view != null ? Scope.Visible.of(view.entry()) : Scope.Visible.of(target);
        scope.visible = targetNames;
    }

    BoundWrite bind(Statement.Write statement, List<Select.Output> returning) {
        BoundWrite.Action action;
        if (statement instanceof Statement.Insert insert) action = insert(insert);
        else if (statement instanceof Statement.Update update)
            action = update(update.assignments(), find(update.from(), update.where()));
        else if (statement instanceof Statement.Delete delete)
            action = new BoundWrite.Delete(find(delete.using(), delete.where()));
        else action = merge((Statement.Merge) statement);

        boolean showsOtherTables = action instanceof BoundWrite.Update || action instanceof BoundWrite.Delete;
        if (!showsOtherTables) scope.visible = targetNames;
        List<Field> outputs = new ExpressionBinder(context, scope, "RETURNING").outputs(returning);
        return new BoundWrite(target, joins, action, Field.typed(outputs, List.of()));
    }

    /** Joins the target to the other tables, and returns the condition, which a newer version must meet again. */
    private @Nullable Term find(@Nullable Select others, @Nullable Expr where) {
        joins.items.add(target);
        if (others != null) scope.visible = targetNames.and(bindOthers(others));
        Term condition = view == null ? where(where) : view.restrict(where(where));
        if (condition != null) joins.conditions.addAll(condition.conjuncts());
        if (others != null) joins.reduceLeftJoins();
        return condition;
    }

    private Scope.Visible bindOthers(Select others) {
        FromBinder from = new FromBinder(context, scope, others, null);
        from.bind();
        joins.items.addAll(from.joins.items);
        joins.conditions.addAll(from.joins.conditions);
        return scope.visible;
    }

    private BoundWrite.Merge merge(Statement.Merge merge) {
        refuseOnView("MERGE");
        Scope.Visible source = bindOthers(merge.source());
        Scope.Visible both = targetNames.and(source);
        scope.visible = both;
        Term on = new ExpressionBinder(context, scope, "JOIN/ON").condition(merge.on());
        List<BoundWrite.When> matched = new ArrayList<>();
        List<BoundWrite.When> notMatched = new ArrayList<>();
        for (Statement.When clause : merge.clauses()) {
            scope.visible = clause.matched() ? both : source;
            (clause.matched() ? matched : notMatched)
                    .add(new BoundWrite.When(where(clause.condition()), mergeAction(clause.action())));
        }

        // The source's rows without a match are wanted only if a clause is for them.
        JoinGroup targetSide = notMatched.isEmpty() ? joins : new JoinGroup();
        targetSide.items.add(target);
        targetSide.conditions.addAll(on.conjuncts());
        if (!notMatched.isEmpty()) joins.items.add(targetSide);
        return new BoundWrite.Merge(on, matched, notMatched);
    }

    private BoundWrite.@Nullable Action mergeAction(Statement.@Nullable Write action) {
        if (action instanceof Statement.Update update) return update(update.assignments(), null);
        if (!(action instanceof Statement.Insert insert)) return action == null ? null : new BoundWrite.Delete(null);
        ExpressionBinder binder = new ExpressionBinder(context, scope, "VALUES");
        int[] columns = columnsOf(insert);
        List<Optional<Term>> values = requireNonNull(insert.source().bareValues()).get(0).stream()
                .map(value -> bindStored(value, binder))
                .toList();
        boolean overriding = insert.overriding() == Overriding.SYSTEM_VALUE;
        return new BoundWrite.Insert(
                columns, List.of(givenValues(insert, columns, values)), null, null, overriding, null);
    }

    private void refuseOnView(String what) {
        if (view != null)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    what + " is not supported on a view, such as \"" + view.name() + "\"");
    }

    private int[] columnsOf(Statement.Insert insert) {
        if (view != null && insert.columns().isEmpty()) return positions(view.leadingColumns(), SqlState.SYNTAX_ERROR);
        return insert.columns().isEmpty()
                ? IntStream.range(0, table.columns().size()).toArray()
                : positions(insert.columns(), SqlState.DUPLICATE_COLUMN);
    }

    private BoundWrite.Insert insert(Statement.Insert insert) {
        boolean overriding = insert.overriding() == Overriding.SYSTEM_VALUE;
        int[] columns = columnsOf(insert);
        List<List<Expr>> values = insert.source().bareValues();
        if (values != null) {
            // A single row is a select list, in which a set-returning function makes several rows.
            SetCalls sets = new SetCalls(context);
            ExpressionBinder binder = new ExpressionBinder(
                    context, new Scope(parent), "VALUES", null, values.size() == 1 ? sets : null, null);
            List<List<Scalar>> rows = values.stream()
                    .map(row -> givenValues(
                            insert,
                            columns,
                            binder.withoutStars(row).stream()
                                    .map(value -> bindStored(value, binder))
                                    .toList()))
                    .toList();
            return new BoundWrite.Insert(
                    columns, rows, null, sets.isEmpty() ? null : sets, overriding, onConflict(insert.onConflict()));
        }
        List<DataType> types = Arrays.stream(columns)
                .mapToObj(column -> table.columns().get(column).type())
                .toList();
        BoundQuery query = StatementBinder.query(context, parent, insert.source(), types);
        List<Optional<Term>> selected = query.columns().stream()
                .map(field -> Optional.of(field.value()))
                .toList();
        List<List<Scalar>> row = List.of(givenValues(insert, columns, selected));
        return new BoundWrite.Insert(columns, row, query, null, overriding, onConflict(insert.onConflict()));
    }

    private BoundWrite.@Nullable OnConflict onConflict(Statement.@Nullable OnConflict clause) {
        if (clause == null) return null;
        refuseOnView("ON CONFLICT");
        String constraint = clause.constraint();
        if (constraint != null) requireUniqueKey(constraint);
        ExpressionBinder binder = new ExpressionBinder(context, scope, "ON CONFLICT");
        List<Term> keys = binder.bindAll(clause.keys());
        Expr predicate = clause.predicate();
        List<Term> conditions =
                predicate == null ? List.of() : binder.condition(predicate).conjuncts();
        Source excluded = Source.stored(new Select.Alias("excluded", List.of()), context.newSlot(), table);
        BoundWrite.Update update = null;
        if (!clause.assignments().isEmpty()) {
            scope.visible = scope.visible.and(Scope.Visible.of(excluded));
            update = update(clause.assignments(), where(clause.where()));
        }
        return new BoundWrite.OnConflict(constraint, keys, conditions, excluded.slot, update);
    }

    private void requireUniqueKey(String name) {
        if (table.constraints().stream()
                .anyMatch(view -> view.name().equals(name) && view.definition() instanceof UniqueKey)) return;
        if (table.constraints().stream()
                .anyMatch(constraint -> constraint.name().equals(name))) {
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE, "constraint \"" + name + "\" in ON CONFLICT is not a unique key");
        }
        throw new SengiException(
                SqlState.UNDEFINED_OBJECT,
                "constraint \"" + name + "\" for table \"" + table.name() + "\" does not exist");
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
    private Optional<Term> bindStored(Expr value, ExpressionBinder binder) {
        if (value instanceof Expr.QueryColumn column) {
            List<Term> row = rowQueries.computeIfAbsent(column.query(), binder.subqueries()::columnsOfOnlyRow);
            if (row.size() != column.width())
                throw new SengiException(SqlState.SYNTAX_ERROR, "number of columns does not match number of values");
            return Optional.of(row.get(column.index()));
        }
        return value instanceof Expr.Default ? Optional.empty() : Optional.of(binder.bind(value));
    }

    private Scalar stored(Optional<Term> value, Column column, Overriding overriding) {
        if (value.isEmpty()) return BoundWrite.defaultOf(column);
        Term given = value.get();
        Scalar assigned = Scalars.assign(given.scalar(), column.type(), column.name());
        boolean always = column.identity() == Column.Identity.ALWAYS;
        if (overriding == Overriding.USER_VALUE && (always || column.identity() == Column.Identity.BY_DEFAULT))
            return BoundWrite.defaultOf(column);
        if (column.generation() != null || (always && overriding == Overriding.NOTHING)) {
            throw new SengiException(
                    SqlState.GENERATED_ALWAYS,
                    "column \"" + column.name() + "\" is generated always, and takes no value but DEFAULT");
        }
        context.noteConstants(assigned);
        return Leaves.carried(given.scalar(), assigned);
    }

    private int[] positions(List<String> names, String repeatedState) {
        BitSet seen = new BitSet();
        int[] positions = new int[names.size()];
        for (int i = 0; i < positions.length; i++) {
            String name = names.get(i);
            positions[i] = view != null ? view.position(name) : table.columnIndex(name);
            if (positions[i] < 0) {
                throw new SengiException(
                        SqlState.UNDEFINED_COLUMN,
                        "column \"" + name + "\" of relation \"" + (view != null ? view.name() : table.name())
                                + "\" does not exist");
            }
            if (seen.get(positions[i]))
                throw new SengiException(repeatedState, "column \"" + name + "\" is given more than once");
            seen.set(positions[i]);
        }
        return positions;
    }

    private BoundWrite.Update update(List<Statement.Assignment> assignments, @Nullable Term condition) {
        ExpressionBinder binder = new ExpressionBinder(context, scope, "UPDATE");
        List<Optional<Term>> terms = assignments.stream()
                .map(assignment -> bindStored(assignment.value(), binder))
                .toList();
        int[] columns =
                positions(assignments.stream().map(Statement.Assignment::column).toList(), SqlState.SYNTAX_ERROR);
        Scalar[] values = new Scalar[columns.length];
        for (int i = 0; i < values.length; i++)
            values[i] = stored(terms.get(i), table.columns().get(columns[i]), Overriding.NOTHING);
        return new BoundWrite.Update(new BoundWrite.Assignments(columns, values), condition);
    }

    private @Nullable Term where(@Nullable Expr condition) {
        return condition == null ? null : new ExpressionBinder(context, scope, "WHERE").condition(condition);
    }
}
