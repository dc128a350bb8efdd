package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Aggregates;
import dev.sengi.sql.bind.Grouping;
import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.SortKey;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plans a query's {@code group by} and aggregates. */
final class GroupPlanner {
    private final Planner planner;

    private final JoinGroup joins;
    private final Aggregates aggregates;
    private final List<Term> keys;

    private final int keySlot;

    private final Map<Term, Term> volatileKeys;

    GroupPlanner(Planner planner, JoinGroup joins, Grouping grouping) {
        this.planner = planner;
        this.joins = joins;
        aggregates = grouping.aggregates;
        keys = grouping.keys;
        keySlot = grouping.keySlot;
        volatileKeys = grouping.volatileKeys;
    }

    AccessPath plan(boolean repeated) {
        AccessPath ends = keys.isEmpty() ? indexEnds() : null;
        AccessPath input = ends != null ? ends : new JoinPlanner(planner, joins, repeated).plan(Ordering.ANY);
        return new AccessPath(
                keys.isEmpty() ? 1 : input.rows(),
                input.setupCost(),
                input.cost(),
                false,
                () -> aggregate(input.build()));
    }

    private Node aggregate(Node input) {
        BitSet slots = joins.slots();
        Node rows = input;
        if (!volatileKeys.isEmpty()) {
            rows = new Project(input, keySlot, Term.scalars(List.copyOf(volatileKeys.keySet())));
            slots.set(keySlot);
        }
        KeyMaker keyMaker = keys.isEmpty()
                ? null
                : KeyMaker.of(
                        planner.run,
                        keys.stream()
                                .map(key -> volatileKeys.getOrDefault(key, key).scalar())
                                .toList());
        return new Aggregate(rows, slots.stream().toArray(), keyMaker, calls(), aggregates.slot)
                .labelled(() -> keys.isEmpty() ? "Aggregate" : "Group by " + Term.join(keys, ", "));
    }

    private List<AggregateCall> calls() {
        return aggregates.entries.stream()
                .map(entry -> new AggregateCall(entry.call(), entry.argument().scalar(), entry.distinct()))
                .toList();
    }

    /** Where all the aggregates are {@code min} and {@code max} of indexed values, only the rows that hold them. */
    private @Nullable AccessPath indexEnds() {
        if (joins.items.size() != 1 || aggregates.entries.isEmpty()) return null;
        if (joins.conditions.stream().anyMatch(condition -> condition.scalar().isVolatile())) return null;
        List<AccessPath> ends = new ArrayList<>();
        for (Aggregates.Entry entry : aggregates.entries) {
            boolean max = entry.is("max");
            if (!max && !entry.is("min")) return null;
            JoinGroup present = new JoinGroup();
            present.items.addAll(joins.items);
            present.conditions.addAll(joins.conditions);
            present.conditions.add(Term.call("is not null", entry.argument()));
            boolean correlated = !joins.requires().isEmpty();
            AccessPath end = new JoinPlanner(planner, present, correlated)
                    .plan(new Ordering(List.of(new SortKey(entry.argument(), max, max)), true));
            if (!end.ordered()) return null;
            ends.add(end);
        }
        Scalar one = Scalars.constant(DataType.BIGINT, 1L);
        Supplier<Node> firstRows = () -> new Append(
                        planner.run,
                        ends.stream()
                                .<Node>map(end -> new Limit(end.build(), one, null))
                                .toList())
                .labelled(() -> "First row of each");
        return new AccessPath(ends.size(), 0, ends.size(), false, firstRows);
    }
}
