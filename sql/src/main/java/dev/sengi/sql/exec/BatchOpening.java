package dev.sengi.sql.exec;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.sql.batch.BatchAggregate;
import dev.sengi.sql.batch.BatchJoin;
import dev.sengi.sql.batch.BatchRun;
import dev.sengi.sql.batch.BatchScan;
import dev.sengi.sql.batch.BatchSort;
import dev.sengi.sql.batch.Batcher;
import dev.sengi.sql.batch.DistinctRows;
import dev.sengi.sql.batch.Flow;
import dev.sengi.sql.batch.JoinRule;
import dev.sengi.sql.batch.JoinRule.Singles;
import dev.sengi.sql.batch.Place;
import dev.sengi.sql.batch.Projection;
import dev.sengi.sql.batch.Unbatcher;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Opens a tree of nodes as batch operators. It tells each which places of the frame its readers need, so that no other
 * column is decoded, hashed or spilled. A node that gives no batches is read row by row into some.
 */
final class BatchOpening extends BatchRun {
    private final Execution run;

    /** The row behind which the tree's table scan starts. */
    private final long behind;

    /** Ends the node's earlier opening. */
    private BatchOpening(Node top, long behind) {
        super(top.run.command(), top.run, top.run.frame, top.run.workBytes(), top.run.mostHelpers());
        this.behind = behind;
        run = top.run;
        run.keepOpening(top, this);
    }

    /** The rows of a node that gives batches. */
    static RowSource rows(Node node) {
        Set<Place> filled = slotsOf(node);
        return new Unbatcher(new BatchOpening(node, BatchScan.FROM_START).flow(node, filled), filled)::next;
    }

    /** The rows of a filter's input, which gives batches, that meet its first so many conditions. */
    static RowSource filtered(Filter filter, int conditions) {
        return filtered(filter, conditions, BatchScan.FROM_START);
    }

    /** The same, for an input that is a table scan, from behind one of its rows. */
    static RowSource filtered(Filter filter, int conditions, long behind) {
        Set<Place> filled = slotsOf(filter);
        Flow flow =
                new BatchOpening(filter, behind).filter(filter.input, filter.conditions.subList(0, conditions), filled);
        return new Unbatcher(flow, filled)::next;
    }

    static RowSource sorted(Sort sort, long wanted) {
        Flow input = new BatchOpening(sort, BatchScan.FROM_START)
                .flow(sort.input, with(wholes(sort.slots), sort.keys.values()));
        List<BatchSort.By> keys = Arrays.stream(sort.keys.parts)
                .map(part -> new BatchSort.By(part.value(), part.type(), part.descending(), part.nullsFirst()))
                .toList();
        return new BatchSort(input, keys, sort.slots, wanted)::next;
    }

    private static Set<Place> slotsOf(Node node) {
        Set<Place> filled = new LinkedHashSet<>();
        node.forEachSlot(slot -> filled.add(Place.whole(slot)));
        return filled;
    }

    private static Set<Place> wholes(int[] slots) {
        return Arrays.stream(slots).mapToObj(Place::whole).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static Set<Place> with(Set<Place> needed, List<Scalar> reading) {
        Set<Place> all = new LinkedHashSet<>(needed);
        all.addAll(ExpressionReads.of(reading).places());
        return all;
    }

    /** For a node that fills those slots, whether or not it gives batches. */
    private Flow input(Node node, int[] slots, Set<Place> needed) {
        if (!node.givesBatches()) return Batcher.flow(this, slots, needed, () -> node.open()::next);
        Set<Place> own = new LinkedHashSet<>(needed);
        own.removeIf(place -> Arrays.stream(slots).noneMatch(slot -> slot == place.slot()));
        return flow(node, own);
    }

    private Flow flow(Node node, Set<Place> needed) {
        if (node instanceof Measured measured) return measured(measured, needed);
        if (node instanceof Filter filter) return filter(filter.input, filter.conditions, needed);
        if (node instanceof Project project) return project(project, needed);
        if (node instanceof HashJoin join) return join(join, needed);
        if (node instanceof FullJoin join) return fullJoin(join, needed);
        if (node instanceof Aggregate aggregate) return aggregate(aggregate, needed);
        if (node instanceof Distinct distinct) return distinct(distinct);
        StoredTable table = ((TableScan) node).table;
        return BatchScan.flow(this, table.view(), table.slot(), table.idSlot(), table.wanted(), needed, behind);
    }

    private Flow measured(Measured node, Set<Place> needed) {
        Flow input = flow(node.input, needed);
        return input.measured(() -> node.totals(behind == BatchScan.FROM_START)::add);
    }

    private Flow filter(Node input, List<Scalar> conditions, Set<Place> needed) {
        return flow(input, with(needed, conditions)).filtered(conditions);
    }

    private Flow project(Project node, Set<Place> needed) {
        Set<Place> passed = new LinkedHashSet<>(needed);
        passed.removeIf(place -> place.slot() == node.slot);
        List<Scalar> outputs = List.of(node.outputs);
        List<Scalar> read = IntStream.range(0, outputs.size())
                .filter(i -> ExpressionReads.placeOf(outputs.get(i)) == null
                        || needed.contains(Place.whole(node.slot))
                        || needed.contains(
                                Place.value(node.slot, i, outputs.get(i).type())))
                .mapToObj(outputs::get)
                .toList();
        return Projection.into(flow(node.input, with(passed, read)), node.slot, outputs, needed);
    }

    private Flow join(HashJoin node, Set<Place> needed) {
        Set<Place> read = with(needed, node.residual == null ? List.of() : List.of(node.residual));
        JoinKind kind = node.kind;
        Singles singles =
                kind.keepsUnmatched() ? Singles.UNMATCHED : kind == JoinKind.SEMI ? Singles.MATCHED : Singles.NONE;
        JoinRule rule = new JoinRule(kind.givesPairs(), singles, Singles.NONE, kind == JoinKind.NOT_IN);
        return BatchJoin.flow(rule, side(node.left, read), side(node.right, read), node.residual, node.buildLeft, read);
    }

    private Flow fullJoin(FullJoin node, Set<Place> needed) {
        Set<Place> read = with(needed, node.condition == null ? List.of() : List.of(node.condition));
        JoinRule rule = new JoinRule(true, Singles.UNMATCHED, Singles.UNMATCHED, false);
        Flow joined = BatchJoin.flow(
                rule, side(node.left.asHashed(), read), side(node.right.asHashed(), read), node.condition, false, read);
        return Projection.into(joined, node.slot, List.of(), needed);
    }

    private BatchJoin.Input side(HashJoin.Side side, Set<Place> needed) {
        return new BatchJoin.Input(input(side.node(), side.slots(), with(needed, side.keys())), side.keys());
    }

    private Flow aggregate(Aggregate node, Set<Place> needed) {
        List<Scalar> keys = node.keys == null ? List.of() : node.keys.values();
        Flow input = input(node.input, node.inputSlots, with(keys.isEmpty() ? Set.of() : needed, node.expressions()));
        List<BatchAggregate.Call> calls = Arrays.stream(node.calls)
                .map(call -> new BatchAggregate.Call(call.function, call.distinct, call.filter, call.position))
                .toList();

        return BatchAggregate.flow(input, keys, calls, node.slot, needed);
    }

    private Flow distinct(Distinct node) {
        List<Scalar> values = IntStream.range(0, node.types.size())
                .mapToObj(i -> Leaves.column(node.slot, i, node.types.get(i).type()))
                .toList();
        Flow input = flow(node.input, with(Set.of(), values));
        return DistinctRows.flow(Projection.into(input, node.slot, values, Set.of(Place.whole(node.slot))));
    }

    @Override
    protected Inputs inputsOf(Scalar scalar) {
        return ExpressionReads.of(List.of(scalar));
    }

    @Override
    protected @Nullable Place placeOf(Scalar scalar) {
        return ExpressionReads.placeOf(scalar);
    }

    @Override
    protected Context helperContext() {
        return run.forHelper();
    }
}
