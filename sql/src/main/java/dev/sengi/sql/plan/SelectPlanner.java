package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.bind.BoundSelect;
import dev.sengi.sql.bind.Field;
import dev.sengi.sql.bind.Grouping;
import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.JoinItem;
import dev.sengi.sql.bind.SortKey;
import dev.sengi.sql.bind.Term;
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
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Plans one query level. Its steps come in this order: joins, groups, series, the select list, distinct, sort,
 * row locks, limit.
 */
final class SelectPlanner {
    private static final int GUESSED_LIMIT = 10;

    private final Planner planner;
    private final Execution run;
    private final BoundSelect query;
    private final JoinGroup joins;
    private List<Field> outputs;
    private List<SortKey> order;

    SelectPlanner(Planner planner, BoundSelect query) {
        this.planner = planner;
        this.query = query;
        run = planner.run;
        joins = query.joins();
        outputs = query.outputs();
        order = query.order();
    }

    PlannedQuery plan() {
        boolean repeated = !query.outerColumns().isEmpty();
        Grouping grouping = query.grouping();
        if (grouping != null) {
            Term having = query.having();
            AccessPath groups = new GroupPlanner(planner, joins, grouping).plan(repeated);
            return finish(groups.filtered(having == null ? List.of() : List.of(having)));
        }
        Ordering ordering = query.distinct() ? Ordering.ANY : new Ordering(order, query.limit() != null);
        return finish(new JoinPlanner(planner, joins, repeated).plan(ordering));
    }

    /** For {@code exists}, which computes no select list unless that could change whether there is a row. */
    PlannedQuery planForExistence() {
        if (query.keepsJoinedRows()) {
            outputs = List.of();
            if (query.rowMarks().isEmpty()) order = List.of();
        }
        return plan();
    }

    private PlannedQuery finish(AccessPath path) {
        Term limit = query.limit();
        Term offset = query.offset();
        Node node = path.build();
        if (!query.series().isEmpty())
            node = new NestedLoop(node, planner.seriesScan(query.series()), null).labelled(() -> "For each row");
        boolean sorts = !order.isEmpty() && !path.ordered();
        List<Term> selected = Field.values(outputs);
        List<Term> computed = new ArrayList<>(selected);
        List<Integer> sortColumns = sorts ? addSortKeys(computed) : List.of();
        int slot = query.slot();
        boolean padded = computed.size() > selected.size();
        // A select list that is a table's row is in its slot already.
        if (padded || !joins.slots().get(slot)) node = new Project(node, slot, Term.scalars(computed));
        if (query.distinct()) node = new Distinct(node, slot, Term.scalars(computed)).labelled(() -> "Distinct");
        if (sorts) node = sort(node, slot, sortColumns);
        if (!query.rowMarks().isEmpty()) node = lock(node, slot, computed);
        if (limit != null || offset != null) {
            Supplier<String> label =
                    () -> (limit == null ? "" : "Limit " + limit + " ") + (offset == null ? "" : "Offset " + offset);
            node = new Limit(node, limit == null ? null : limit.scalar(), offset == null ? null : offset.scalar())
                    .labelled(() -> label.get().strip());
        }
        double rows = limit != null ? Math.min(path.rows(), GUESSED_LIMIT) : path.rows();
        return new PlannedQuery(node, slot, outputs, padded, rows);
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
        BitSet carried = query.rowMarks().isEmpty() ? new BitSet() : joins.slots();
        carried.set(slot);
        Supplier<String> label =
                () -> "Sort by " + order.stream().map(SortKey::toString).collect(Collectors.joining(", "));
        return new Sort(input, new KeyMaker(run, parts), carried.stream().toArray()).labelled(label);
    }

    private Node lock(Node input, int slot, List<Term> computed) {
        List<LockRows.Recheck> rechecks = new ArrayList<>();
        for (JoinItem item : joins.items) {
            if (!(item instanceof JoinGroup right)) continue;
            for (Term condition : right.conditions)
                rechecks.add(new LockRows.Recheck(
                        condition.scalar(), right.slots().stream().toArray()));
        }
        for (Term condition : joins.conditions) rechecks.add(new LockRows.Recheck(condition.scalar(), null));
        List<LockRows.Target> targets = query.rowMarks().stream()
                .map(mark ->
                        new LockRows.Target(planner.relation(mark.source()).storedTable(), mark.mode(), mark.policy()))
                .toList();
        return new LockRows(input, targets, rechecks, joins.slots().stream().toArray(), slot, Term.scalars(computed))
                .labelled(() -> "Lock rows");
    }
}
