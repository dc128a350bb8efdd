package dev.sengi.sql.plan;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Aggregate;
import dev.sengi.sql.exec.AggregateCall;
import dev.sengi.sql.exec.Append;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.Limit;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.Project;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plans a query's {@code group by} and aggregates. */
final class Grouping {
    private final Execution run;
    private final Scope scope;
    private final JoinGroup joins;
    private final Aggregates aggregates;
    private final List<Term> keys;
    private final Set<Term> keySet;
    private final int keySlot;

    /** A volatile key is computed once for each row, and stands for itself wherever it is written again. */
    private final Map<Term, Term> volatileKeys = new LinkedHashMap<>();

    Grouping(Execution run, Scope scope, JoinGroup joins, Aggregates aggregates, List<Term> keys) {
        this.run = run;
        this.scope = scope;
        this.joins = joins;
        this.aggregates = aggregates;
        this.keys = keys;
        keySet = new HashSet<>(keys);
        keySlot = run.newSlot();
        for (Term key : keys) {
            if (key.scalar().isVolatile())
                volatileKeys.putIfAbsent(key, key.with(Leaves.column(keySlot, volatileKeys.size(), key.type())));
        }
    }

    /** The term as it is computed for a group; 42803 unless it has one value there. */
    Term grouped(Term term) {
        check(term);
        return volatileKeys.isEmpty() ? term : term.replace(volatileKeys);
    }

    private void check(Term term) {
        if (term.kind() == Term.Kind.AGGREGATE || keySet.contains(term)) return;
        if (term.name() instanceof Source.ColumnId column && scope.isReadBy(term) && !hasKeyGrouped(column.source())) {
            throw new SengiException(
                    SqlState.GROUPING_ERROR,
                    "column \"" + column + "\" must appear in the GROUP BY clause or be used in an aggregate");
        }
        for (Term operand : term.operands()) check(operand);
    }

    /** Grouping by a primary key fixes the table's other columns too. */
    private boolean hasKeyGrouped(Source source) {
        TableView table = source.table();
        return table != null
                && table.constraints().stream()
                        .anyMatch(view -> view.definition() instanceof UniqueKey key
                                && key.primary()
                                && key.deferral() == Deferral.NOT_DEFERRABLE
                                && key.columns().stream().map(source::column).allMatch(keySet::contains));
    }

    AccessPath plan(boolean repeated) {
        AccessPath ends = keys.isEmpty() ? indexEnds() : null;
        AccessPath input = ends != null ? ends : new JoinPlanner(run, joins, repeated).plan(Ordering.ANY);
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
                        run,
                        keys.stream()
                                .map(key -> volatileKeys.getOrDefault(key, key).scalar())
                                .toList());
        return new Aggregate(rows, slots.stream().toArray(), keyMaker, aggregates.calls(), aggregates.slot)
                .labelled(() -> keys.isEmpty() ? "Aggregate" : "Group by " + Term.join(keys, ", "));
    }

    /** Where all the aggregates are {@code min} and {@code max} of indexed values, only the rows that hold them. */
    private @Nullable AccessPath indexEnds() {
        if (joins.items.size() != 1 || aggregates.entries.isEmpty()) return null;
        if (joins.conditions.stream().anyMatch(condition -> condition.scalar().isVolatile())) return null;
        List<AccessPath> ends = new ArrayList<>();
        for (Aggregates.Entry entry : aggregates.entries) {
            boolean max = entry.kind() == AggregateCall.Kind.MAX;
            if (!max && entry.kind() != AggregateCall.Kind.MIN) return null;
            JoinGroup present = new JoinGroup();
            present.items.addAll(joins.items);
            present.conditions.addAll(joins.conditions);
            present.conditions.add(Term.call("is not null", entry.argument()));
            boolean correlated = !joins.requires().isEmpty();
            AccessPath end = new JoinPlanner(run, present, correlated)
                    .plan(new Ordering(List.of(new SortKey(entry.argument(), max, max)), true));
            if (!end.ordered()) return null;
            ends.add(end);
        }
        Scalar one = Scalars.constant(DataType.BIGINT, 1L);
        Supplier<Node> firstRows = () -> new Append(
                        run,
                        ends.stream()
                                .<Node>map(end -> new Limit(end.build(), one, null))
                                .toList())
                .labelled(() -> "First row of each");
        return new AccessPath(ends.size(), 0, ends.size(), false, firstRows);
    }
}
