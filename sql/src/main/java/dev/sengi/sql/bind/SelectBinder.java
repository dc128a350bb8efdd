package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Binds the clauses of one {@code select}, in the order in which PostgreSQL reports their errors. */
public final class SelectBinder {
    final Scope scope;
    final FromBinder from;
    final Aggregates aggregates;
    final SeriesCalls series;
    final List<Field> outputs;
    final @Nullable Term having;
    final List<SortKey> order;
    final List<Term> groupKeys;
    final @Nullable Term limit;
    final @Nullable Term offset;
    final boolean distinct;
    private final BindContext context;

    /** Untyped constants in the select list take the given types, as far as there are any, and else are text. */
    SelectBinder(BindContext context, @Nullable Scope parent, Select query, List<DataType> expectedTypes) {
        this.context = context;
        distinct = query.distinct();
        scope = new Scope(parent);
        from = new FromBinder(context, scope, query);
        aggregates = new Aggregates(context);
        series = new SeriesCalls(context);

        from.bind();
        ExpressionBinder binder = new ExpressionBinder(context, scope, "the select list", aggregates, series);
        outputs = Field.typed(binder.outputs(query.outputs()), distinct ? List.of() : expectedTypes);
        Expr where = query.where();
        if (where != null)
            from.joins.conditions.addAll(new ExpressionBinder(context, scope, "WHERE")
                    .condition(where)
                    .conjuncts());
        from.joins.reduceLeftJoins();
        Expr groupFilter = query.having();
        having = groupFilter == null
                ? null
                : new ExpressionBinder(context, scope, "HAVING", aggregates, null).condition(groupFilter);
        order = query.orderBy().stream()
                .map(key -> new SortKey(sortValue(key.value(), binder), key.descending(), key.nullsFirst()))
                .toList();
        groupKeys = query.groupBy().stream().map(this::groupKey).toList();
        limit = count(query.limit(), "LIMIT");
        offset = count(query.offset(), "OFFSET");

        if (!query.locking().isEmpty() && !keepsJoinedRows()) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "rows cannot be locked in a query with DISTINCT, GROUP BY, HAVING, aggregates or a series in its select list");
        }
    }

    /** The query as one that is computed by itself; 42803 if a value is not one for each group. */
    BoundSelect bound() {
        Grouping grouping = isGrouped() ? new Grouping(scope, aggregates, groupKeys, context.newSlot()) : null;
        UnaryOperator<Term> computed = grouping == null ? term -> term : grouping::grouped;
        List<Field> fields = outputs.stream()
                .map(field -> new Field(field.name(), computed.apply(field.value())))
                .toList();
        List<SortKey> keys = order.stream()
                .map(key -> new SortKey(computed.apply(key.value()), key.descending(), key.nullsFirst()))
                .toList();
        return new BoundSelect(
                from.joins,
                grouping,
                having == null ? null : computed.apply(having),
                series,
                fields,
                distinct,
                keys,
                from.locked,
                limit,
                offset,
                outputSlot(),
                List.copyOf(scope.outerColumns));
    }

    private int outputSlot() {
        List<JoinItem> items = from.joins.items;
        boolean plain = items.size() == 1 && !isGrouped() && from.locked.isEmpty() && series.isEmpty();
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
        return !isGrouped() && !distinct && series.isEmpty();
    }

    private Term sortValue(Expr expr, ExpressionBinder binder) {
        Term output = outputFor(expr, "ORDER BY");
        Term value = output != null ? output : binder.bind(expr);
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
        Term key = output != null ? output : new ExpressionBinder(context, scope, "GROUP BY").bind(expr);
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
        Field field = Scope.only(
                scope.named(outputs, name.column()).stream().distinct().toList());
        return field == null ? null : field.value();
    }

    private @Nullable Term count(@Nullable Expr expr, String clause) {
        if (expr == null) return null;
        Term count = new ExpressionBinder(context, scope, clause).bind(expr);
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
}
