package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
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
import dev.sengi.sql.syntax.Select;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Plans one query level. Its steps come in this order: joins, groups, series, the select list, distinct, sort,
 * row locks, limit.
 */
final class SelectPlanner {
    private static final int GUESSED_LIMIT = 10;

    private final Execution run;
    private final BoundQuery query;
    private final FromBinder from;
    private final SeriesCalls series;
    private List<Field> outputs;
    private List<SortKey> order;

    SelectPlanner(Execution run, BoundQuery query) {
        this.run = run;
        this.query = query;
        from = query.from;
        series = query.series;
        outputs = query.outputs;
        order = query.order;
    }

    /** Binds and plans; see {@link BoundQuery} for the types. */
    static PlannedQuery plan(Planning planning, @Nullable Scope parent, Select query, List<DataType> expectedTypes) {
        return new SelectPlanner(planning.run, new BoundQuery(planning, parent, query, expectedTypes)).plan();
    }

    PlannedQuery plan() {
        boolean repeated = !query.scope.outerColumns.isEmpty();
        if (query.isGrouped()) return finish(group(repeated));
        Ordering ordering = query.distinct ? Ordering.ANY : new Ordering(order, query.limit != null);
        return finish(new JoinPlanner(run, from.joins, repeated).plan(ordering));
    }

    /** For {@code exists}, which computes no select list unless that could change whether there is a row. */
    PlannedQuery planForExistence() {
        if (query.keepsJoinedRows()) {
            outputs = List.of();
            if (from.locked.isEmpty()) order = List.of();
        }
        return plan();
    }

    private AccessPath group(boolean repeated) {
        Grouping grouping = new Grouping(run, query.scope, from.joins, query.aggregates, query.groupKeys);
        Term having = query.having;
        outputs = outputs.stream()
                .map(field -> new Field(field.name(), grouping.grouped(field.value())))
                .toList();
        order = order.stream()
                .map(key -> new SortKey(grouping.grouped(key.value()), key.descending(), key.nullsFirst()))
                .toList();
        List<Term> conditions = having == null ? List.of() : List.of(grouping.grouped(having));
        return grouping.plan(repeated).filtered(conditions);
    }

    private PlannedQuery finish(AccessPath way) {
        Term limit = query.limit;
        Term offset = query.offset;
        Node node = way.build();
        if (!series.isEmpty()) node = new NestedLoop(node, series.scan(), null).labelled(() -> "For each row");
        boolean sorts = !order.isEmpty() && !way.ordered();
        List<Term> selected = outputs.stream().map(Field::value).toList();
        List<Term> computed = new ArrayList<>(selected);
        List<Integer> sortColumns = sorts ? addSortKeys(computed) : List.of();
        Source whole = query.isGrouped() ? null : wholeSource(computed);
        int slot = whole != null ? whole.slot : run.newSlot();
        if (whole == null) node = new Project(node, slot, Term.scalars(computed));
        if (query.distinct) node = new Distinct(node, slot).labelled(() -> "Distinct");
        if (sorts) node = sort(node, slot, sortColumns);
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
                Field.columnsIn(slot, outputs),
                selected,
                computed.size() > selected.size(),
                List.copyOf(query.scope.outerColumns),
                rows);
    }

    /** The only table, if the select list is its row, which then need not be copied. */
    private @Nullable Source wholeSource(List<Term> computed) {
        List<JoinItem> items = from.joins.items;
        if (items.size() != 1 || !from.locked.isEmpty() || !series.isEmpty()) return null;
        if (!(items.get(0) instanceof Source source) || source.table() == null) return null;
        return source.fields.stream().map(Field::value).toList().equals(computed) ? source : null;
    }

    /** Adds the sort keys that the select list lacks, and returns the position of each. */
    private List<Integer> addSortKeys(List<Term> computed) {
        Map<Term, Integer> known = new HashMap<>();
        for (int i = 0; i < computed.size(); i++) known.putIfAbsent(computed.get(i), i);
        List<Integer> positions = new ArrayList<>();
        for (SortKey key : order) {
            int position = known.computeIfAbsent(key.value(), absent -> computed.size());
            if (position == computed.size()) computed.add(key.value());
            positions.add(position);
        }
        return positions;
    }

    private Node sort(Node input, int slot, List<Integer> columns) {
        List<KeyMaker.Part> parts = new ArrayList<>();
        for (SortKey key : order) {
            Scalar value =
                    Leaves.column(slot, columns.get(parts.size()), key.value().type());
            parts.add(new KeyMaker.Part(value, key.descending(), key.nullsFirst()));
        }
        BitSet carried = from.locked.isEmpty() ? new BitSet() : from.joins.slots();
        carried.set(slot);
        Supplier<String> label =
                () -> "Sort by " + order.stream().map(SortKey::toString).collect(Collectors.joining(", "));
        return new Sort(input, new KeyMaker(run, parts), carried.stream().toArray()).labelled(label);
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
