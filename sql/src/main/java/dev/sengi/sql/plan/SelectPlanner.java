package dev.sengi.sql.plan;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Distinct;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.Limit;
import dev.sengi.sql.exec.LockRows;
import dev.sengi.sql.exec.NestedLoop;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.Project;
import dev.sengi.sql.exec.Sort;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Query;
import dev.sengi.value.Scalar;
import dev.sengi.value.Scalars;
import dev.sengi.value.Untyped;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Binds and plans one query level. Its steps come in this order: joins, groups, series, the select list, distinct, sort,
 * row locks, limit.
 */
final class SelectPlanner {
    private static final int GUESSED_LIMIT = 10;

    private final Planning planning;
    private final Execution run;
    private final Query query;
    private final Scope scope;
    private final FromBinder from;
    private final Aggregates aggregates;
    private final SeriesCalls series;
    private List<Field> outputs = List.of();
    private List<SortKey> order = List.of();

    SelectPlanner(Planning planning, @Nullable Scope parent, Query query) {
        this.planning = planning;
        this.query = query;
        run = planning.run;
        scope = new Scope(parent);
        from = new FromBinder(planning, scope, query.locking());
        aggregates = new Aggregates(run);
        series = new SeriesCalls(run);
    }

    /** Untyped constants in the select list take the given types, as far as there are any, and else are text. */
    PlannedQuery plan(List<DataType> expectedTypes) {
        from.bind(query.from());
        Binder binder = new Binder(planning, scope, "the select list", aggregates, series);
        outputs = typed(binder.outputs(query.outputs()), query.distinct() ? List.of() : expectedTypes);
        Expr where = query.where();
        if (where != null)
            from.joins.conditions.addAll(
                    new Binder(planning, scope, "WHERE").condition(where).conjuncts());
        from.joins.reduceLeftJoins();
        Expr having = query.having();
        Term groupFilter =
                having == null ? null : new Binder(planning, scope, "HAVING", aggregates, null).condition(having);
        order = query.orderBy().stream()
                .map(key -> new SortKey(sortValue(key.value(), binder), key.descending(), key.nullsFirst()))
                .toList();
        List<Term> groupKeys = query.groupBy().stream().map(this::groupKey).toList();
        Term limit = count(query.limit(), "LIMIT");
        Term offset = count(query.offset(), "OFFSET");

        boolean grouped = !groupKeys.isEmpty() || groupFilter != null || !aggregates.entries.isEmpty();
        if (!query.locking().isEmpty() && (grouped || query.distinct() || !series.isEmpty())) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "rows cannot be locked in a query with DISTINCT, GROUP BY, HAVING, aggregates or a series in its select list");
        }
        boolean repeated = !scope.outerColumns.isEmpty();
        Way way = grouped
                ? group(groupKeys, groupFilter, repeated)
                : new JoinPlanner(run, from.joins, repeated)
                        .plan(query.distinct() ? Ordering.ANY : new Ordering(order, limit != null));
        return finish(way, grouped, limit, offset);
    }

    static List<Field> typed(List<Field> fields, List<DataType> expectedTypes) {
        List<Field> typed = new ArrayList<>();
        for (Field field : fields) {
            Scalar value = field.value().scalar();
            if (value instanceof Untyped untyped && typed.size() < expectedTypes.size()) {
                value = untyped.as(DataType.of(expectedTypes.get(typed.size()).kind()));
            }
            typed.add(new Field(field.name(), field.value().with(Scalars.typed(value))));
        }
        return typed;
    }

    private Term sortValue(Expr expr, Binder binder) {
        Term output = outputFor(expr, "ORDER BY");
        Term value = output != null ? output : binder.bind(expr);
        if (query.distinct()
                && outputs.stream().noneMatch(field -> field.value().equals(value))) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "for SELECT DISTINCT, ORDER BY expressions must appear in the select list");
        }
        return value.with(Scalars.typed(value.scalar()));
    }

    /** A bare name means an input column here if there is one, though in {@code order by} it means an output first. */
    private Term groupKey(Expr expr) {
        boolean input = expr instanceof Expr.Name name
                && name.table() == null
                && Scope.find(scope.visible.fields(), name.column()) != null;
        Term output = input ? null : outputFor(expr, "GROUP BY");
        Term key = output != null ? output : new Binder(planning, scope, "GROUP BY").bind(expr);
        if (key.contains(Term.Kind.AGGREGATE))
            throw new SengiException(SqlState.GROUPING_ERROR, "aggregates are not allowed in GROUP BY");
        if (key.contains(Term.Kind.SERIES))
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "generate_series is not allowed in GROUP BY");
        return key.with(Scalars.typed(key.scalar()));
    }

    /** The output that a position or a bare name stands for, if any. */
    private @Nullable Term outputFor(Expr expr, String clause) {
        if (expr instanceof Expr.Constant constant) {
            if (!DataType.INTEGER.equals(constant.type()))
                throw new SengiException(SqlState.SYNTAX_ERROR, "non-integer constant in " + clause);
            int position = Integer.parseInt(String.valueOf(constant.text()));
            if (position >= 1 && position <= outputs.size())
                return outputs.get(position - 1).value();
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE, clause + " position " + position + " is not in the select list");
        }
        if (!(expr instanceof Expr.Name name) || name.table() != null) return null;
        Field field = Scope.find(outputs.stream().distinct().toList(), name.column());
        return field == null ? null : field.value();
    }

    private @Nullable Term count(@Nullable Expr expr, String clause) {
        if (expr == null) return null;
        Term count = new Binder(planning, scope, clause).bind(expr);
        if (scope.isReadBy(count)) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE, "the argument of " + clause + " must not contain columns");
        }
        boolean number = Number.class.isAssignableFrom(count.type().kind().valueClass());
        return count.with(
                number
                        ? Scalars.cast(count.scalar(), DataType.BIGINT)
                        : Scalars.coerce(count.scalar(), DataType.BIGINT, clause));
    }

    private Way group(List<Term> keys, @Nullable Term having, boolean repeated) {
        Grouping grouping = new Grouping(run, scope, from.joins, aggregates, keys);
        outputs = outputs.stream()
                .map(field -> new Field(field.name(), grouping.grouped(field.value())))
                .toList();
        order = order.stream()
                .map(key -> new SortKey(grouping.grouped(key.value()), key.descending(), key.nullsFirst()))
                .toList();
        List<Term> conditions = having == null ? List.of() : List.of(grouping.grouped(having));
        return grouping.plan(repeated).filtered(conditions);
    }

    private PlannedQuery finish(Way way, boolean grouped, @Nullable Term limit, @Nullable Term offset) {
        Node node = way.build();
        if (!series.isEmpty()) node = new NestedLoop(node, series.scan(), null).labelled(() -> "For each row");
        boolean sorts = !order.isEmpty() && !way.ordered();
        List<Term> selected = outputs.stream().map(Field::value).toList();
        List<Term> computed = new ArrayList<>(selected);
        for (SortKey key : sorts ? order : List.<SortKey>of()) {
            if (!computed.contains(key.value())) computed.add(key.value());
        }
        Source whole = grouped ? null : wholeSource(computed);
        int slot = whole != null ? whole.slot : run.newSlot();
        if (whole == null) node = new Project(node, slot, Term.scalars(computed));
        if (query.distinct()) node = new Distinct(node, slot).labelled(() -> "Distinct");
        if (sorts) node = sort(node, slot, computed);
        if (!from.locked.isEmpty()) node = lock(node, slot, computed);
        if (limit != null || offset != null) {
            Supplier<String> label =
                    () -> (limit == null ? "" : "Limit " + limit + " ") + (offset == null ? "" : "Offset " + offset);
            node = new Limit(node, limit == null ? null : limit.scalar(), offset == null ? null : offset.scalar())
                    .labelled(() -> label.get().strip());
        }
        double rows = limit != null ? Math.min(way.rows(), GUESSED_LIMIT) : way.rows();
        return new PlannedQuery(
                node,
                slot,
                columnsIn(slot, outputs),
                selected,
                computed.size() > selected.size(),
                List.copyOf(scope.outerColumns),
                rows);
    }

    /** The only table, if the select list is its row, which then need not be copied. */
    private @Nullable Source wholeSource(List<Term> computed) {
        List<Source> sources = scope.visible.sources();
        if (sources.size() != 1 || sources.get(0).table() == null || !from.locked.isEmpty() || !series.isEmpty())
            return null;
        return sources.get(0).fields.stream().map(Field::value).toList().equals(computed) ? sources.get(0) : null;
    }

    /** The fields as they are read back from the slot that they were computed into. */
    static List<Field> columnsIn(int slot, List<Field> fields) {
        List<Field> columns = new ArrayList<>();
        for (Field field : fields) {
            Scalar value = Leaves.column(slot, columns.size(), field.value().type());
            columns.add(new Field(
                    field.name(),
                    Term.inSlot(Term.Kind.LEAF, field.name(), List.of(), value, slot)
                            .withRegclass(field.value().regclass())));
        }
        return columns;
    }

    private Node sort(Node input, int slot, List<Term> computed) {
        List<KeyMaker.Part> parts = new ArrayList<>();
        for (SortKey key : order) {
            Scalar value = Leaves.column(
                    slot, computed.indexOf(key.value()), key.value().type());
            parts.add(new KeyMaker.Part(value, key.descending(), key.nullsFirst()));
        }
        BitSet carried = from.locked.isEmpty() ? new BitSet() : from.joins.slots();
        carried.set(slot);
        Supplier<String> label =
                () -> "Sort by " + order.stream().map(SortKey::toString).collect(Collectors.joining(", "));
        return new Sort(input, new KeyMaker(parts), carried.stream().toArray()).labelled(label);
    }

    private Node lock(Node input, int slot, List<Term> computed) {
        List<LockRows.Recheck> rechecks = new ArrayList<>();
        for (JoinItem item : from.joins.items) {
            if (!(item instanceof JoinGroup right)) continue;
            for (Term condition : right.conditions)
                rechecks.add(new LockRows.Recheck(
                        condition.scalar(), right.slots().stream().toArray()));
        }
        for (Term condition : from.joins.conditions) rechecks.add(new LockRows.Recheck(condition.scalar(), null));
        return new LockRows(
                        input,
                        from.locked,
                        rechecks,
                        from.joins.slots().stream().toArray(),
                        slot,
                        Term.scalars(computed))
                .labelled(() -> "Lock rows");
    }
}
