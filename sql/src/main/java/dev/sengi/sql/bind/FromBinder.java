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
import java.util.ArrayList;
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
    private boolean mergedExpressions;

    FromBinder(BindContext context, Scope scope, Select query) {
        this.context = context;
        this.scope = scope;
        this.query = query;
    }

    /** Leaves all the items visible in the scope. */
    void bind() {
        Visible all = Visible.NOTHING;
        for (Select.From item : query.from()) all = all.and(bind(item, joins, all));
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

    /** Adds an item to a group. Only a series can see the items before it. */
    private Visible bind(Select.From item, JoinGroup group, Visible before) {
        if (item instanceof Select.Join join) return join(join, group, before);
        Select.Derived view = item instanceof Select.Table table ? NamedRelations.view(context, table) : null;
        if (view != null) return bind(view, group, before);
        scope.visible = item instanceof Select.Series ? before : Visible.NOTHING;
        boolean nullable = !group.equals(joins);
        if (item instanceof Select.Derived derived) return derived(derived, group, nullable);
        Source source;
        if (item instanceof Select.Table table) source = table(table, lockingOf(table.alias(), nullable));
        else if (item instanceof Select.Series series) source = series(series);
        else source = values(((Select.Values) item).rows());
        group.items.add(source);
        return Visible.of(source);
    }

    /** The strongest of the locking clauses that apply to an item. */
    private Select.@Nullable Locking lockingOf(Select.Alias alias, boolean nullable) {
        List<Select.Locking> applying = query.locking().stream()
                .filter(clause -> clause.tables().isEmpty() || clause.tables().contains(alias.name()))
                .toList();
        if (applying.isEmpty()) return null;
        if (nullable)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "rows on the nullable side of a left join cannot be locked");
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
            SystemTable system = SystemCatalog.find(table.name());
            if (system != null)
                return Source.of(
                        table.alias(), context.newSlot(), new SourceRelation.Catalog(system), system.columns());
            return context.table(table, TableLockMode.ACCESS_SHARE);
        }
        Source source = context.table(table, TableLockMode.ROW_SHARE);
        source.keepRowIds(context);
        locked.add(new RowMark(source, lock.mode(), lock.policy()));
        context.locksRows = true;
        return source;
    }

    private Visible derived(Select.Derived derived, JoinGroup group, boolean nullable) {
        Select.Alias alias = derived.alias();
        Select.Locking lock = lockingOf(alias, nullable);
        Select written = derived.query();
        SelectBinder inner =
                new SelectBinder(context, scope, lock == null ? written : written.alsoLocking(lock), List.of());
        if (written.locking().isEmpty() && canMerge(inner, group, nullable)) {
            group.items.addAll(inner.from.joins.items);
            group.conditions.addAll(inner.from.joins.conditions);
            locked.addAll(inner.from.locked);
            mergedExpressions |= computes(inner);
            int firstSlot = inner.scope.visible.relations().get(0).firstSlot();
            List<Field> fields = Field.renamed(inner.outputs, alias);
            return Visible.of(new Scope.Entry(alias.name(), fields, inner.from.joins.slots(), firstSlot));
        }
        BoundQuery rows = inner.bound();
        Source source = Source.computed(alias, rows.slot(), new SourceRelation.Derived(rows), rows.columns());
        group.items.add(source);
        return Visible.of(source);
    }

    /**
     * Whether a subquery's tables can join the group itself, with its columns standing for their expressions. Then the
     * outer conditions reach its indexes, and only the rows that pass them are computed and locked.
     */
    private boolean canMerge(SelectBinder inner, JoinGroup group, boolean nullable) {
        if (!inner.keepsJoinedRows() || !inner.order.isEmpty() || inner.limit != null || inner.offset != null)
            return false;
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

    private Source series(Select.Series series) {
        List<Term> arguments = new ExpressionBinder(context, scope, "a function in FROM").bindAll(series.arguments());
        SeriesCalls calls = new SeriesCalls(context);
        List<Field> column = List.of(new Field(series.alias().name(), calls.add(series.function(), arguments)));
        return Source.computed(series.alias(), calls.slot, new SourceRelation.Series(calls), column);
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
                new Select.Alias("values", List.of()), context.newSlot(), new SourceRelation.ValuesList(rows), columns);
    }

    private Visible join(Select.Join join, JoinGroup group, Visible before) {
        Visible left = bind(join.left(), group, before);
        JoinGroup rightGroup = join.outer() ? new JoinGroup() : group;
        Visible right = bind(join.right(), rightGroup, before.and(left));
        if (join.outer()) group.items.add(rightGroup);
        scope.visible = left.and(right);
        Expr on = join.on();
        if (on != null)
            rightGroup.conditions.addAll(new ExpressionBinder(context, scope, "JOIN/ON")
                    .condition(on)
                    .conjuncts());
        return join.using().isEmpty() ? scope.visible : using(join.using(), left, right, rightGroup);
    }

    /** Joins on the named columns, each of which then shows once, before the others. */
    private Visible using(List<String> names, Visible left, Visible right, JoinGroup group) {
        List<Field> fields = new ArrayList<>();
        for (String name : names) {
            if (Scope.find(fields, name) != null) {
                throw new SengiException(
                        SqlState.DUPLICATE_COLUMN, "column \"" + name + "\" is named more than once in USING");
            }
            Term first = usingColumn(left, name);
            Term second = usingColumn(right, name);
            DataType type = Scalars.commonType(List.of(first.scalar(), second.scalar()), "JOIN/USING");
            group.conditions.add(Term.call("=", first, second));
            fields.add(new Field(name, first.cast(type)));
        }
        scope.visible.fields().stream()
                .filter(field -> !names.contains(field.name()))
                .forEach(fields::add);
        return new Visible(scope.visible.relations(), fields);
    }

    private static Term usingColumn(Visible side, String name) {
        Field field = Scope.find(side.fields(), name);
        if (field == null)
            throw new SengiException(
                    SqlState.UNDEFINED_COLUMN, "column \"" + name + "\" of USING is not on both sides");
        return Source.want(field.value());
    }
}
