package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowSorter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Computes the calls over windows that share their partitions and order. It sorts its input by those, buffers one
 * partition at a time, and gives each row back in its slots with the results in one more.
 */
public final class WindowScan extends Node {
    /**
     * What the windows share.
     *
     * @param range the only key of the order, in the type that offsets are added to, if some frame needs it
     */
    public record Keys(KeyMaker partition, KeyMaker order, KeyMaker.@Nullable Part range) {}

    private final Node input;
    private final int[] inputSlots;
    private final Keys keys;
    private final List<WindowCall> calls;
    private final int slot;
    private final RunVariable<RowSorter> sorter = new RunVariable<>(run);
    private final RunVariable<WindowPartition> partition = new RunVariable<>(run);

    /** The calls are in the order of their positions. */
    public WindowScan(Node input, int[] inputSlots, Keys keys, List<WindowCall> calls, int slot) {
        super(input.run, input);
        this.input = input;
        this.inputSlots = inputSlots;
        this.keys = keys;
        this.calls = calls;
        this.slot = slot;
    }

    @Override
    public RowSource open() {
        List<FrameRows> frames = calls.stream()
                .map(call -> new FrameRows(run, call.frame(), keys.range))
                .toList();
        RowSorter sorted = sorter.set(run.newSorter(Long.MAX_VALUE));
        for (RowSource rows = input.open(); rows.next(); ) {
            Key partitionKey = keys.partition.make();
            @Nullable Object[] row = new Object[WindowPartition.ARGUMENTS + calls.size()];
            row[WindowPartition.INPUT] = run.save(inputSlots);
            row[WindowPartition.PARTITION_KEY_LENGTH] = partitionKey.length();
            if (keys.range != null) row[WindowPartition.RANGE_KEY] = run.value(keys.range.value());
            for (int i = 0; i < calls.size(); i++) row[WindowPartition.ARGUMENTS + i] = arguments(calls.get(i));
            sorted.add(partitionKey.followedBy(keys.order.make()), row);
        }
        return new Opening(sorted, frames);
    }

    private @Nullable Object @Nullable [] arguments(WindowCall call) {
        if (call instanceof WindowCall.Builtin builtin)
            return run.values(builtin.arguments().toArray(Scalar[]::new));
        AggregateCall aggregate = ((WindowCall.Aggregated) call).call();
        @Nullable Object[] values = new Object[aggregate.arguments.length];
        return aggregate.read(run, values) ? values : null;
    }

    private final class Opening implements RowSource {
        private final RowSorter sorted;
        private final List<FrameRows> frames;
        private final WindowResults[] results = new WindowResults[calls.size()];
        private RowSorter.@Nullable Entry ahead;
        private WindowPartition rows = new WindowPartition(0);
        private long row;

        Opening(RowSorter sorted, List<FrameRows> frames) {
            this.sorted = sorted;
            this.frames = frames;
            ahead = sorted.next();
        }

        @Override
        public boolean next() {
            run.session().checkCancelled();
            if (row == rows.size() && !nextPartition()) return false;
            @Nullable Object[] values = new Object[calls.get(calls.size() - 1).position() + 1];
            for (int i = 0; i < results.length; i++) values[calls.get(i).position()] = results[i].at(row);
            run.restore(inputSlots, rows.input(row++));
            run.frame[slot] = values;
            return true;
        }

        private boolean nextPartition() {
            RowSorter.Entry first = ahead;
            if (first == null) return false;
            int keyLength = (Integer) requireNonNull(first.row()[WindowPartition.PARTITION_KEY_LENGTH]);
            rows = partition.set(new WindowPartition(run.workBytes()));
            row = 0;
            Key previous = null;
            for (; ahead != null && ahead.key().startsAs(first.key(), keyLength); ahead = sorted.next()) {
                run.session().checkCancelled();
                rows.add(ahead.row(), !ahead.key().equals(previous));
                previous = ahead.key();
            }
            for (int i = 0; i < results.length; i++)
                results[i] = WindowResults.of(run, calls.get(i), rows, i, frames.get(i));
            return true;
        }
    }
}
