package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.bind.BoundSelect;
import dev.sengi.sql.bind.Field;
import dev.sengi.sql.bind.Grouping;
import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.JoinItem;
import dev.sengi.sql.bind.SortKey;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Distinct;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.FirstOfEach;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.Limit;
import dev.sengi.sql.exec.LockRows;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.Project;
import dev.sengi.sql.exec.Sort;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans one query level. Its steps come in this order: joins, groups, windows, set-returning functions, the select
 * list, distinct, sort, distinct on, row locks, limit.
 */
final class SelectPlanner {
    private static final int GUESSED_LIMIT = 10;

    private final Planner planner;
    private final Execution run;
    private final BoundSelect query;
    private final JoinGroup joins;
    private final SetCallPlanner sets;
    private List<Field> outputs;
    private boolean distinct;
    private List<Term> distinctOn;
    private List<SortKey> order;
    private boolean onlyFirstRow;

    /** The select list, and after it the keys that it lacks. */
    private final List<Term> computed = new ArrayList<>();

    private final Map<Term, Integer> positions = new HashMap<>();

    SelectPlanner(Planner planner, BoundSelect query) {
        this.planner = planner;
        this.query = query;
        run = planner.run;
        joins = query.joins();
        sets = new SetCallPlanner(run, query.sets());
        outputs = query.outputs();
        distinct = query.distinct();
        distinctOn = query.distinctOn();
        order = query.order();
    }

    PlannedQuery plan() {
        boolean repeated = !query.outerColumns().isEmpty();
        Grouping grouping = query.grouping();
        if (grouping == null) {
            Pushdown.rewrite(planner, joins);
            boolean keepsOrder = !distinct && query.windows().isEmpty();
            Ordering ordering = keepsOrder ? new Ordering(order, rowsWanted()) : Ordering.ANY;
            return finish(new JoinPlanner(planner, joins, repeated).plan(ordering));
        }
        List<Term> having = Pushdown.belowGroups(query.having(), grouping, joins);
        Pushdown.rewrite(planner, joins);
        List<Term> read = Stream.concat(termsRead().stream(), having.stream()).toList();
        return finish(new GroupPlanner(planner, joins, grouping, read, sets)
                .plan(repeated)
                .filtered(having));
    }

    /** For a reader of only some columns. The others are null, unless computing them could matter. */
    PlannedQuery planFor(BitSet wanted) {
        if (query.pureOutputs() && !distinct) {
            outputs = new ArrayList<>(outputs);
            for (int i = 0; i < outputs.size(); i++) {
                Field unread = outputs.get(i);
                if (wanted.get(i) || unread.value().contains(Term.Kind.SET_CALL)) continue;
                outputs.set(
                        i, new Field(unread.name(), Term.constant(unread.value().type(), null)));
            }
        }
        return plan();
    }

    /** For {@code exists}, which computes no select list unless that could change whether there is a row. */
    PlannedQuery planForExistence() {
        boolean countsDistinctRows = query.offset() != null && (distinct || !distinctOn.isEmpty());
        if (query.sets().isEmpty() && !countsDistinctRows) {
            outputs = List.of();
            distinct = false;
            distinctOn = List.of();
            if (query.rowMarks().isEmpty()) order = List.of();
            onlyFirstRow = query.offset() == null;
        }
        return plan();
    }

    /** How many rows of the joins will be read. */
    private double rowsWanted() {
        if (query.limit() == null) return onlyFirstRow && planner.estimates ? 1 : Double.POSITIVE_INFINITY;
        return countOf(query.limit()) + countOf(query.offset());
    }

    private static double countOf(@Nullable Term count) {
        if (count == null) return 0;
        boolean known = Scalars.isConstant(count.scalar());
        return known && Implication.valueOf(count.scalar()) instanceof Long rows
                ? (double) Math.max(1, rows)
                : GUESSED_LIMIT;
    }

    private List<Term> termsRead() {
        return Stream.concat(outputs.stream().map(Field::value), order.stream().map(SortKey::value))
                .toList();
    }

    private PlannedQuery finish(AccessPath path) {
        Node node = path.build();
        double rows = path.rows();
        if (!query.windows().isEmpty())
            node = WindowPlanner.plan(node, query.windows(), termsRead(), groupSlots(), sets);
        node = sets.expandAll(node);
        computed.addAll(Field.values(outputs));
        boolean sorts = !order.isEmpty() && !path.ordered();
        KeyMaker sortKeys = sorts ? keysOverResult(order) : null;
        KeyMaker distinctKeys = distinctOn.isEmpty()
                ? null
                : keysOverResult(distinctOn.stream()
                        .map(key -> new SortKey(key, false, false))
                        .toList());
        KeyMaker tieKeys = query.ties() == 0 || order.isEmpty() ? null : keysOverResult(order.subList(0, query.ties()));
        int slot = query.slot();
        boolean padded = computed.size() > outputs.size();
        List<Scalar> afterSort = sorts ? postponeVolatileOutputs() : null;
        // A select list that is a table's row is in its slot already.
        if (padded || !joins.slots().get(slot))
            node = new Project(
                    node,
                    slot,
                    Term.scalars(computed),
                    afterSort != null || !query.rowMarks().isEmpty());
        if (distinct && planner.estimates) rows = Math.min(rows, planner.selectivity.groups(computed));
        if (distinct)
            node = new Distinct(node, slot, Term.scalars(computed))
                    .labelled(() -> "Distinct")
                    .estimated(rows);
        if (sortKeys != null) node = sort(node, sortKeys, afterSort != null).estimated(rows);
        if (distinctKeys != null)
            node = new FirstOfEach(node, distinctKeys).labelled(() -> "Distinct on " + Term.join(distinctOn, ", "));
        if (!query.rowMarks().isEmpty()) node = lock(node);
        if (afterSort != null) node = new Project(node, slot, afterSort);
        if (query.limit() != null) rows = Math.min(rows, planner.estimates ? countOf(query.limit()) : GUESSED_LIMIT);
        if (query.limit() != null || query.offset() != null)
            node = limit(node, tieKeys).estimated(rows);
        return new PlannedQuery(node, slot, outputs, padded, rows, path.setupCost(), path.cost());
    }

    /** The slots that the joins and the groups fill. */
    private BitSet groupSlots() {
        BitSet slots = joins.slots();
        Grouping grouping = query.grouping();
        if (grouping != null) {
            slots.set(grouping.aggregates.slot);
            slots.set(grouping.keySlot);
        }
        return slots;
    }

    /** Reads the keys from the computed row, to which those that it lacks are added. */
    private KeyMaker keysOverResult(List<SortKey> keys) {
        if (positions.isEmpty()) {
            for (int i = 0; i < computed.size(); i++) positions.putIfAbsent(computed.get(i), i);
        }
        List<KeyMaker.Part> parts = new ArrayList<>();
        for (SortKey key : keys) {
            int position = positions.computeIfAbsent(key.value(), absent -> computed.size());
            if (position == computed.size()) computed.add(key.value());
            Scalar value = Leaves.column(query.slot(), position, key.value().type());
            parts.add(new KeyMaker.Part(value, key.descending(), key.nullsFirst()));
        }
        return new KeyMaker(run, parts);
    }

    /**
     * As in PostgreSQL, an output with effects, such as taking a lock or a number, is computed in the sorted order and
     * only up to the limit. Leaves nulls in their places, and returns the row that fills those; null if there are none.
     */
    private @Nullable List<Scalar> postponeVolatileOutputs() {
        if (distinct
                || !distinctOn.isEmpty()
                || !query.windows().isEmpty()
                || !query.sets().isEmpty()) return null;
        List<Scalar> row = new ArrayList<>();
        boolean any = false;
        for (int i = 0; i < computed.size(); i++) {
            Term value = computed.get(i);
            boolean postponed = value.scalar().isVolatile()
                    && order.stream().noneMatch(key -> key.value().equals(value));
            row.add(postponed ? value.scalar() : Leaves.column(query.slot(), i, value.type()));
            if (postponed) computed.set(i, Term.constant(value.type(), null));
            any |= postponed;
        }
        return any ? row : null;
    }

    private Node sort(Node input, KeyMaker keys, boolean inputsAreReadLater) {
        BitSet carried = inputsAreReadLater || !query.rowMarks().isEmpty() ? groupSlots() : new BitSet();
        carried.set(query.slot());
        return new Sort(input, keys, carried.stream().toArray()).labelled(() -> "Sort by " + Ordering.show(order));
    }

    private Node limit(Node input, @Nullable KeyMaker ties) {
        Term limit = query.limit();
        Term offset = query.offset();
        Supplier<String> label = () -> (limit == null ? "" : "Limit " + limit + (ties == null ? " " : " with ties "))
                + (offset == null ? "" : "Offset " + offset);
        return new Limit(input, Term.scalarOf(limit), Term.scalarOf(offset), ties)
                .labelled(() -> label.get().strip());
    }

    private Node lock(Node input) {
        List<LockRows.Recheck> rechecks = new ArrayList<>();
        for (JoinItem item : joins.items) {
            if (!(item instanceof JoinGroup right)) continue;
            for (Term condition : AccessPath.cheapFirst(right.conditions))
                rechecks.add(new LockRows.Recheck(
                        condition.scalar(), right.slots().stream().toArray()));
        }
        for (Term condition : AccessPath.cheapFirst(joins.conditions))
            rechecks.add(new LockRows.Recheck(condition.scalar(), null));
        List<LockRows.Target> targets = query.rowMarks().stream()
                .map(mark ->
                        new LockRows.Target(planner.relation(mark.source()).storedTable(), mark.mode(), mark.policy()))
                .toList();
        return new LockRows(
                        input,
                        targets,
                        rechecks,
                        joins.slots().stream().toArray(),
                        query.slot(),
                        Term.scalars(computed))
                .labelled(() -> "Lock rows");
    }
}
