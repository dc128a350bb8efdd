package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.sql.bind.Scope.Visible;
import dev.sengi.sql.catalog.SystemCatalog;
import dev.sengi.sql.catalog.SystemTable;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Limits;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Select.JoinType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds a {@code from} clause into a {@link JoinGroup}, and works out which of its tables have their rows locked. */
public final class FromBinder {

    final JoinGroup joins = new JoinGroup();
    final List<RowMark> locked = new ArrayList<>();
    private final BindContext context;
    private final Scope scope;
    private final Select query;
    private final @Nullable Recursion recursion;
    private boolean mergedExpressions;

    FromBinder(BindContext context, Scope scope, Select query, @Nullable Recursion recursion) {
        this.recursion = recursion;
        this.context = context;
        this.scope = scope;
        this.query = query;
    }

    /** Leaves all the items visible in the scope. */
    void bind() {
        Visible all = Visible.NOTHING;
        for (Select.From item : query.from()) all = all.and(bind(item, joins, all, false));
        scope.visible = all;
        for (Select.Locking clause : query.locking()) {
            for (String table : clause.tables()) {
                if (all.relation(table) == null) {
                    throw new SengiException(
                            SqlState.UNDEFINED_TABLE,
                            "relation \"" + table + "\" in the locking clause is not in FROM");
                }
            }
        }
    }

    /**
     * Adds an item to a group. Only a function or a lateral subquery sees the items before it.
     *
     * @param nullable whether an outer join may put nulls in its place
     */
    private Visible bind(Select.From item, JoinGroup group, Visible before, boolean nullable) {
        if (item instanceof Select.Join join) return join(join, group, before, nullable);
        if (item instanceof Select.AliasedJoin aliased) return aliased(aliased, group, before, nullable);
        boolean lateral =
                item instanceof Select.FunctionRows || (item instanceof Select.Derived query && query.lateral());
        scope.visible = lateral ? before : Visible.NOTHING;
        if (item instanceof Select.Derived derived) return derived(derived, group, nullable);
        if (item instanceof Select.Table table) {
            CommonTable common = scope.commonTable(table.name());
            if (common != null) return common(common, table.alias(), group, nullable);
            Select.Derived view = NamedRelations.view(context, table);
            Visible named = view != null
                    ? context.withoutVariables(() -> derived(view, group, nullable))
                    : added(table(table, lockingOf(table.alias(), nullable)), group);
            String schema = NamedRelations.schemaOf(context, table);
            return schema == null ? named : named.inSchema(schema);
        }
        Source source;
        if (item instanceof Select.FunctionRows calls) source = new FunctionRowsBinder(context, scope).bind(calls);
        else if (item instanceof Select.SetOperation operation) source = combined(operation);
        else source = values(((Select.Values) item).rows());
        return added(source, group);
    }

    private static Visible added(Source source, JoinGroup group) {
        group.items.add(source);
        return Visible.of(source);
    }

    private Source combined(Select.SetOperation operation) {
        Source source = new SetOperationBinder(context, scope, operation).bind(recursion);
        if (!query.locking().isEmpty()) throw SetOperationBinder.cannotLock();
        return source;
    }

    /** A locking clause does not reach into a query of {@code with}. */
    private Visible common(CommonTable table, Select.Alias alias, JoinGroup group, boolean nullable) {
        if (query.locking().stream().anyMatch(clause -> clause.tables().contains(alias.name())))
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "a locking clause cannot name a WITH query");
        if (table.isBeingBound()) return added(table.workTable(scope, alias), group);
        SelectBinder inner = table.inline(scope);
        return inner == null
                ? added(table.scan(alias), group)
                : subquery(inner, table.completed(alias), group, nullable);
    }

    /** The strongest of the locking clauses that apply to an item. */
    private Select.@Nullable Locking lockingOf(Select.Alias alias, boolean nullable) {
        List<Select.Locking> applying = query.locking().stream()
                .filter(clause -> clause.tables().isEmpty() || clause.tables().contains(alias.name()))
                .toList();
        if (applying.isEmpty()) return null;
        if (nullable)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "rows on the nullable side of an outer join cannot be locked");
        List<WaitPolicy> policies =
                applying.stream().map(Select.Locking::policy).toList();
        WaitPolicy policy = policies.contains(WaitPolicy.NO_WAIT) ? WaitPolicy.NO_WAIT : Collections.max(policies);
        return new Select.Locking(
                Collections.max(applying.stream().map(Select.Locking::mode).toList()), List.of(), policy);
    }

    private Source table(Select.Table table, Select.@Nullable Locking lock) {
        Source other = NamedRelations.source(context, table);
        if (other != null) return other;
        if (lock == null) {
            SystemTable system = SystemCatalog.find(context.session, table.name());
            if (system != null)
                return Source.of(
                        table.alias(), context.newSlot(), new SourceRelation.Catalog(system), system.columns());
            return context.table(table, TableLockMode.ACCESS_SHARE);
        }
        Source source = context.table(table, TableLockMode.ROW_SHARE);
        source.keepRowIds(context);
        locked.add(new RowMark(source, lock.mode(), lock.policy()));
        context.locksRows = true;
        context.effects++;
        return source;
    }

    private Visible derived(Select.Derived derived, JoinGroup group, boolean nullable) {
        Select.Locking lock = lockingOf(derived.alias(), nullable);
        Select written = derived.query();
        SelectBinder inner = new SelectBinder(context, scope, lock == null ? written : written.alsoLocking(lock));
        inner.locksItself = !written.locking().isEmpty();
        return subquery(inner, derived.alias(), group, nullable);
    }

    /** Adds a query that has been bound but for its last step, which is taken only if it is computed by itself. */
    private Visible subquery(SelectBinder inner, Select.Alias alias, JoinGroup group, boolean nullable) {
        if (!canMerge(inner, group, nullable)) {
            BoundQuery rows = inner.bound(List.of());
            return added(Source.computed(alias, rows.slot(), new SourceRelation.Derived(rows), rows.columns()), group);
        }
        JoinGroup tables = inner.from.joins;
        group.addAll(tables);
        locked.addAll(inner.from.locked);
        mergedExpressions |= computes(inner);
        return Visible.of(
                new Scope.Entry(alias.name(), Field.renamed(inner.outputs, alias), tables.slots(), tables.firstSlot()));
    }

    /**
     * Whether a subquery's tables can join the group itself, with its columns standing for their expressions. Then the
     * outer conditions reach its indexes, and only the rows that pass them are computed and locked.
     */
    private boolean canMerge(SelectBinder inner, JoinGroup group, boolean nullable) {
        if (!inner.keepsJoinedRows()
                || !inner.order.isEmpty()
                || inner.limit != null
                || inner.offset != null
                || inner.locksItself) return false;
        // Grouping judges a column by its table's key, which a subquery hides.
        if (!query.groupBy().isEmpty()) return false;
        JoinGroup tables = inner.from.joins;
        if (tables.items.isEmpty() || group.items.size() + tables.items.size() > Limits.TABLES_IN_FROM) return false;
        // An expression need not be null in a row of nulls; and one put into another could double at each level.
        if (computes(inner) && (nullable || inner.from.mergedExpressions)) return false;
        return tables.conditions.stream()
                        .noneMatch(condition -> condition.scalar().isVolatile())
                && inner.outputs.stream()
                        .map(Field::value)
                        .allMatch(value -> inner.scope.isReadBy(value)
                                && !value.scalar().isVolatile()
                                && !value.contains(Term.Kind.SUBQUERY));
    }

    private static boolean computes(SelectBinder inner) {
        return inner.outputs.stream().anyMatch(field -> field.value().kind() != Term.Kind.COLUMN);
    }

    private Source values(List<List<Expr>> written) {
        ExpressionBinder binder = new ExpressionBinder(context, scope, "VALUES");
        List<List<Term>> rows = written.stream().map(binder::bindAll).toList();
        List<Field> columns = new ArrayList<>();
        for (int i = 0; i < rows.get(0).size(); i++) {
            int column = i;
            DataType type = Scalars.commonType(
                    rows.stream().map(row -> row.get(column).scalar()).toList(), "VALUES");
            columns.add(new Field("column" + (i + 1), Term.constant(type, null)));
            for (List<Term> row : rows)
                row.set(i, row.get(i).with(Scalars.coerce(row.get(i).scalar(), type, "VALUES")));
        }
        return Source.computed(
                new Select.Alias("*VALUES*", List.of()),
                context.newSlot(),
                new SourceRelation.ValuesList(rows),
                columns);
    }

    private Visible aliased(Select.AliasedJoin aliased, JoinGroup group, Visible before, boolean nullable) {
        JoinGroup items = new JoinGroup();
        Visible inside = bind(aliased.join(), items, before, nullable);
        group.addAll(items);
        Select.Alias alias = aliased.alias();
        return Visible.of(
                new Scope.Entry(alias.name(), Field.renamed(inside.fields(), alias), items.slots(), items.firstSlot()));
    }

    /** A right join is a left join with its sides changed over. A full join is one source, made of two groups. */
    private Visible join(Select.Join join, JoinGroup group, Visible before, boolean nullable) {
        JoinType type = join.type();
        boolean leftNullable = type == JoinType.RIGHT || type == JoinType.FULL;
        boolean rightNullable = type == JoinType.LEFT || type == JoinType.FULL;
        JoinGroup leftGroup = leftNullable ? new JoinGroup() : group;
        JoinGroup rightGroup = rightNullable ? new JoinGroup() : group;
        Visible left = side(join.left(), leftGroup, before, nullable, leftNullable);
        BitSet outOfReach = (BitSet) scope.outOfReach.clone();
        if (leftNullable) scope.outOfReach.or(leftGroup.slots());
        Visible right = side(join.right(), rightGroup, before.and(left), nullable, rightNullable);
        scope.outOfReach = outOfReach;
        scope.visible = left.and(right);
        List<Term> conditions = new ArrayList<>();
        Expr on = join.on();
        if (on != null)
            conditions.addAll(new ExpressionBinder(context, scope, "JOIN/ON")
                    .condition(on)
                    .conjuncts());
        Select.Using using = join.using();
        Visible joined = using == null ? scope.visible : UsingColumns.join(using, type, left, right, conditions);
        if (type == JoinType.FULL) {
            group.items.add(Source.joined(
                    context.newSlot(), new SourceRelation.FullyJoined(leftGroup, rightGroup, conditions)));
        } else {
            JoinGroup tested = leftNullable ? leftGroup : rightGroup;
            tested.conditions.addAll(conditions);
            if (type != JoinType.INNER) group.items.add(tested);
        }
        return joined;
    }

    private Visible side(
            Select.From item, JoinGroup group, Visible before, boolean joinNullable, boolean sideNullable) {
        if (sideNullable) context.recursionBarriers++;
        Visible side = bind(item, group, before, joinNullable || sideNullable);
        if (sideNullable) context.recursionBarriers--;
        return side;
    }
}
