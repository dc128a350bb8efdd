package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Aggregates;
import dev.sengi.sql.bind.Grouping;
import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.SortKey;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Aggregate;
import dev.sengi.sql.exec.AggregateCall;
import dev.sengi.sql.exec.Append;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Limit;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.Project;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plans a query's {@code group by} and aggregates. */
final class GroupPlanner {
    private final Planner planner;

    private final JoinGroup joins;
    private final int resultSlot;
    private final List<Aggregates.Entry> aggregates;
    private final SetCallPlanner sets;
    private final List<Term> keys;

    private final int keySlot;

    private final Map<Term, Term> volatileKeys;

    /** Only the aggregates that the terms read are computed. */
    GroupPlanner(Planner planner, JoinGroup joins, Grouping grouping, List<Term> terms, SetCallPlanner sets) {
        this.planner = planner;
        this.joins = joins;
        this.sets = sets;
        resultSlot = grouping.aggregates.slot;
        Set<Term> read = Term.partsOf(terms, Term.Kind.AGGREGATE);
        aggregates = grouping.aggregates.entries.stream()
                .filter(entry -> read.contains(entry.term())
                        || entry.term().operands().stream()
                                .anyMatch(operand -> operand.scalar().isVolatile()))
                .toList();
        keys = grouping.keys;
        keySlot = grouping.keySlot;
        volatileKeys = grouping.volatileKeys;
    }

    AccessPath plan(boolean repeated) {
        AccessPath ends = keys.isEmpty() ? indexEnds() : null;
        AccessPath input = ends != null ? ends : new JoinPlanner(planner, joins, repeated).plan(Ordering.ANY);
        double groups = planner.estimates ? Math.min(input.rows(), planner.selectivity.groups(keys)) : input.rows();
        double cost = input.cost() + (planner.estimates ? input.rows() * Costs.GROUPED_ROW : 0);
        AccessPath grouped = new AccessPath(
                keys.isEmpty() ? 1 : groups, input.setupCost(), cost, false, () -> aggregate(input.build()));
        if (!planner.estimates || !repeated || !keys.isEmpty() || ends != null) return grouped;
        return AggregateLookup.insteadOf(grouped, planner, joins, aggregates, calls(), resultSlot);
    }

    private Node aggregate(Node input) {
        BitSet slots = joins.slots();
        Node rows = sets.expandFor(input, keys);
        slots.or(sets.filled);
        if (!volatileKeys.isEmpty()) {
            rows = new Project(rows, keySlot, Term.scalars(List.copyOf(volatileKeys.keySet())));
            slots.set(keySlot);
        }
        KeyMaker keyMaker = keys.isEmpty()
                ? null
                : KeyMaker.of(
                        planner.run,
                        keys.stream()
                                .map(key -> volatileKeys.getOrDefault(key, key).scalar())
                                .toList());
        return new Aggregate(rows, slots.stream().toArray(), keyMaker, calls(), resultSlot)
                .labelled(() -> keys.isEmpty() ? "Aggregate" : "Group by " + Term.join(keys, ", "));
    }

    private List<AggregateCall> calls() {
        return aggregates.stream()
                .map(entry -> new AggregateCall(
                        entry.call().function(),
                        entry.call().distinct(),
                        order(entry.call()),
                        Term.scalarOf(entry.call().filter()),
                        entry.position()))
                .toList();
    }

    /** As in PostgreSQL, distinct values come sorted. */
    private @Nullable KeyMaker order(Aggregates.Call call) {
        boolean collects = call.function().collects();
        if (!collects && call.order().isEmpty()) return null;
        List<SortKey> order = new ArrayList<>(call.order());
        for (int i = 0; call.distinct() && i < call.arguments().size(); i++)
            order.add(new SortKey(call.arguments().get(i).typed(), false, false));
        return Ordering.keyMaker(planner.run, order);
    }

    /** Where all the aggregates are {@code min} and {@code max} of indexed values, only the rows that hold them. */
    private @Nullable AccessPath indexEnds() {
        if (joins.items.size() != 1
                || !(joins.items.get(0) instanceof Source source)
                || source.table() == null
                || aggregates.isEmpty()) return null;
        if (joins.conditions.stream().anyMatch(condition -> condition.scalar().isVolatile())) return null;
        List<AccessPath> ends = new ArrayList<>();
        for (Aggregates.Entry entry : aggregates) {
            Aggregates.Call call = entry.call();
            boolean max = call.name().equals("max");
            if ((!max && !call.name().equals("min")) || call.filter() != null) return null;
            Term argument =
                    call.arguments().get(0).with(call.function().arguments().get(0));
            JoinGroup present = joins.under(joins.conditions);
            present.conditions.add(Term.call("is not null", argument));
            boolean correlated = !joins.requires().isEmpty();
            AccessPath end = new JoinPlanner(planner, present, correlated)
                    .plan(new Ordering(List.of(new SortKey(argument, max, max)), 1));
            if (!end.ordered()) return null;
            ends.add(end);
        }
        Scalar one = Scalars.constant(DataType.BIGINT, 1L);
        Supplier<Node> firstRows = () -> new Append(
                        planner.run,
                        ends.stream()
                                .<Node>map(end -> new Limit(end.build(), one, null, null))
                                .toList())
                .labelled(() -> "First row of each");
        return new AccessPath(ends.size(), 0, ends.size(), false, firstRows);
    }
}
