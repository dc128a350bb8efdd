package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Aggregates;
import dev.sengi.sql.bind.SortKey;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.bind.WindowCalls;
import dev.sengi.sql.exec.AggregateCall;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.WindowCall;
import dev.sengi.sql.exec.WindowScan;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** Plans the calls over windows: one sort for each distinct partitioning and order. */
final class WindowPlanner {
    private WindowPlanner() {}

    /**
     * Computes those of the calls that the terms hold.
     *
     * @param filled the slots that the input fills, to which those of the results are added
     */
    static Node plan(Node input, WindowCalls windows, List<Term> terms, BitSet filled, SetCallPlanner sets) {
        Execution run = input.execution();
        Set<Term> read = Term.partsOf(terms, Term.Kind.WINDOW_CALL);
        Node node = sets.expandFor(input, List.copyOf(read));
        filled.or(sets.filled);
        for (WindowCalls.Layer layer : windows.layers()) {
            List<WindowCalls.Entry> entries = layer.entries().stream()
                    .filter(entry -> read.contains(entry.term()))
                    .toList();
            if (entries.isEmpty()) continue;
            WindowCalls.Keys keys = layer.keys();
            boolean ranged = entries.stream().anyMatch(entry -> entry.frame().hasRangeOffset());
            WindowScan.Keys makers = new WindowScan.Keys(
                    KeyMaker.of(run, Term.scalars(keys.partition())),
                    Ordering.keyMaker(run, keys.order()),
                    ranged ? rangeKey(keys.order().get(0)) : null);
            List<WindowCall> calls = entries.stream().map(WindowPlanner::call).toList();
            node = new WindowScan(node, filled.stream().toArray(), makers, calls, layer.slot())
                    .labelled(() -> label(keys));
            filled.set(layer.slot());
        }
        return node;
    }

    private static KeyMaker.Part rangeKey(SortKey key) {
        DataType type = requireNonNull(WindowCalls.rangeType(key.value().type()));
        return new KeyMaker.Part(Scalars.cast(key.value().scalar(), type), key.descending(), key.nullsFirst());
    }

    private static WindowCall call(WindowCalls.Entry entry) {
        WindowCalls.Frame bound = entry.frame();
        WindowCall.Frame frame =
                new WindowCall.Frame(bound.unit(), edge(bound.start()), edge(bound.end()), bound.exclusion());
        WindowCalls.Builtin builtin = entry.builtin();
        if (builtin != null)
            return new WindowCall.Builtin(builtin.function(), builtin.arguments(), frame, entry.position());
        Aggregates.Call call = requireNonNull(entry.aggregate());
        return new WindowCall.Aggregated(
                new AggregateCall(call.function(), false, null, Term.scalarOf(call.filter()), entry.position()), frame);
    }

    private static WindowCall.Bound edge(WindowCalls.Bound bound) {
        return new WindowCall.Bound(bound.edge(), Term.scalarOf(bound.offset()));
    }

    private static String label(WindowCalls.Keys keys) {
        return "Window"
                + (keys.partition().isEmpty() ? "" : " for each " + Term.join(keys.partition(), ", "))
                + (keys.order().isEmpty() ? "" : " by " + Ordering.show(keys.order()));
    }
}
