package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.With;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Binds the clauses of one {@code select}, in the order in which PostgreSQL reports their errors. */
public final class SelectBinder {
    final Scope scope;
    final FromBinder from;
    final Aggregates aggregates;

    /** Untyped constants are still so. */
    final List<Field> outputs;

    final List<SortKey> order = new ArrayList<>();
    final @Nullable Term limit;
    final @Nullable Term offset;

    /** Whether it has a locking clause of its own, and not only that of a query around it. */
    boolean locksItself;

    private final BindContext context;
    private final SetCalls sets;
    private final WindowBinder windows;
    private final boolean pureOutputs;
    private final @Nullable Term having;
    private final List<Term> groupKeys;
    private final boolean distinct;
    private final List<Term> distinctOn;
    private final int ties;

    SelectBinder(BindContext context, @Nullable Scope parent, Select query) {
        this(context, parent, query, null);
    }

    /** The recursion is that of the {@code with} query that this is the whole of, if any. */
    SelectBinder(BindContext context, @Nullable Scope parent, Select query, @Nullable Recursion recursion) {
        this.context = context;
        distinct = query.distinct();
        With with = query.with();
        scope = new Scope(with == null ? parent : CommonTable.declare(context, parent, with));
        from = new FromBinder(context, scope, query, recursion);
        aggregates = new Aggregates(context);
        sets = new SetCalls(context);
        from.bind();
        windows = new WindowBinder(context, scope, query.windows(), aggregates, sets);
        ExpressionBinder binder = new ExpressionBinder(context, scope, "the select list", aggregates, sets, windows);
        int effects = context.effects;
        List<Field> selected = binder.outputs(query.outputs());
        outputs = distinct ? Field.typed(selected, List.of()) : selected;
        pureOutputs = context.effects == effects;
        Expr where = query.where();
        if (where != null)
            from.joins.conditions.addAll(new ExpressionBinder(context, scope, "WHERE")
                    .condition(where)
                    .conjuncts());
        from.joins.reduceLeftJoins();
        Expr groupFilter = query.having();
        having = groupFilter == null
                ? null
                : new ExpressionBinder(context, scope, "HAVING", aggregates, null, null).condition(groupFilter);
        Select.Tail tail = query.tail();
        for (Select.Order key : tail.orderBy())
            order.add(new SortKey(sortValue(key.value(), binder, query), key.descending(), key.nullsFirst()));
        ties = tail.withTies() ? order.size() : 0;
        groupKeys = query.groupBy().stream().map(this::groupKey).toList();
        distinctOn = query.distinctOn().stream()
                .map(key -> sortValue(key, binder, query))
                .toList();
        orderByDistinctKeys();
        limit = count(tail.limit(), "LIMIT");
        offset = count(tail.offset(), "OFFSET");
        windows.checkNamed();
        if (!query.locking().isEmpty() && !keepsJoinedRows()) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "rows cannot be locked in a query with DISTINCT, GROUP BY, HAVING, aggregates, windows or a set in its select list");
        }
    }

    /**
     * The query as one that is computed by itself; 42803 if a value is not one for each group. Untyped constants in the
     * select list take the given types, as far as there are any, and else are text.
     */
    BoundSelect bound(List<DataType> expectedTypes) {
        Grouping grouping = isGrouped() ? new Grouping(scope, aggregates, groupKeys, context.newSlot()) : null;
        UnaryOperator<Term> computed = grouping == null ? term -> term : grouping::grouped;
        List<Field> fields = Field.typed(outputs, expectedTypes).stream()
                .map(field -> new Field(field.name(), computed.apply(field.value())))
                .toList();
        List<SortKey> keys = order.stream()
                .map(key -> new SortKey(computed.apply(key.value()), key.descending(), key.nullsFirst()))
                .toList();
        return new BoundSelect(
                from.joins,
                grouping,
                having == null ? List.of() : computed.apply(having).conjuncts(),
                windows.calls,
                sets,
                fields,
                pureOutputs,
                distinct,
                distinctOn.stream().map(computed).toList(),
                keys,
                from.locked,
                limit,
                ties,
                offset,
                outputSlot(),
                List.copyOf(scope.outerColumns));
    }

    private int outputSlot() {
        List<JoinItem> items = from.joins.items;
        boolean plain =
                items.size() == 1 && !isGrouped() && from.locked.isEmpty() && sets.isEmpty() && windows.calls.isEmpty();
        if (plain
                && items.get(0) instanceof Source source
                && source.table() != null
                && Field.values(source.fields).equals(Field.values(outputs))) return source.slot;
        return context.newSlot();
    }

    private boolean isGrouped() {
        return !groupKeys.isEmpty() || having != null || !aggregates.entries.isEmpty();
    }

    /** Whether each row of the result comes from one row of the joins, and no other does. */
    boolean keepsJoinedRows() {
        return !isGrouped() && !distinct && distinctOn.isEmpty() && sets.isEmpty() && windows.calls.isEmpty();
    }

    /** The order must start with the keys of {@code distinct on}. Those that it lacks go at its end. */
    private void orderByDistinctKeys() {
        Set<Term> missing = new LinkedHashSet<>(distinctOn);
        for (SortKey key : order) {
            if (missing.isEmpty()) return;
            if (!distinctOn.contains(key.value())) {
                throw new SengiException(
                        SqlState.INVALID_COLUMN_REFERENCE,
                        "DISTINCT ON expressions must match the first ORDER BY expressions");
            }
            missing.remove(key.value());
        }
        for (Term key : missing) order.add(new SortKey(key, false, false));
    }

    private Term sortValue(Expr expr, ExpressionBinder binder, Select query) {
        Term output = outputFor(expr, "ORDER BY");
        Term value = output != null ? output : binder.bind(expr);
        if (output == null && query.setOperation() != null) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "ORDER BY after UNION, INTERSECT or EXCEPT takes only the result's columns; move it to an outer query");
        }
        if (distinct && outputs.stream().noneMatch(field -> field.value().equals(value))) {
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
                && Scope.only(scope.named(scope.visible.fields(), name.column())) != null;
        Term output = input ? null : outputFor(expr, "GROUP BY");
        Term key =
                output != null ? output : new ExpressionBinder(context, scope, "GROUP BY", null, sets, null).bind(expr);
        if (key.contains(Term.Kind.AGGREGATE))
            throw new SengiException(SqlState.GROUPING_ERROR, "aggregates are not allowed in GROUP BY");
        if (key.contains(Term.Kind.WINDOW_CALL))
            throw new SengiException(SqlState.WINDOWING_ERROR, "window functions are not allowed in GROUP BY");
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
        Field field = Scope.only(
                scope.named(outputs, name.column()).stream().distinct().toList());
        return field == null ? null : field.value();
    }

    private @Nullable Term count(@Nullable Expr expr, String clause) {
        return expr == null ? null : new ExpressionBinder(context, scope, clause).rowCount(expr);
    }
}
