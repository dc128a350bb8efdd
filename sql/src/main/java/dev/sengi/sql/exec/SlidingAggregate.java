package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.RowAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate over a range of a partition's rows whose two ends only move forward.
 *
 * <p>Rows that come in are added to one accumulator, the back. When the start passes the back's first row, the whole
 * range becomes the front, for which the aggregate from each row to its end is worked out backwards. So each row is
 * added a few times however wide the range is. The front keeps that for one chunk of rows at a time, and for the start
 * of each chunk: about twice the root of its width. An aggregate that cannot be merged starts again instead.
 */
final class SlidingAggregate {
    private static final int NARROW_ROWS = 8;

    private final Execution run;
    private final ResolvedCall function;
    private final WindowPartition rows;
    private final int call;
    private long start;
    private long middle;
    private long end;
    private RowAccumulator back;
    private @Nullable Front front;
    private boolean resultKnown;
    private @Nullable Object result;

    SlidingAggregate(Execution run, ResolvedCall function, WindowPartition rows, int call) {
        this.run = run;
        this.function = function;
        this.rows = rows;
        this.call = call;
        back = empty();
    }

    RowAccumulator empty() {
        return function.start();
    }

    void moveTo(long from, long to) {
        resultKnown &= from == start && to == end;
        start = from;
        if (from > middle) {
            boolean wide = back instanceof RowAccumulator.Mergeable && to - from > NARROW_ROWS;
            middle = wide ? to : from;
            end = middle;
            front = wide ? new Front(from) : null;
            back = empty();
        }
        add(back, end, to);
        end = to;
    }

    @Nullable
    Object result() {
        if (!resultKnown) {
            RowAccumulator all = start < middle ? empty() : back;
            if (start < middle) mergeInto(all);
            result = all.result();
            resultKnown = true;
        }
        return result;
    }

    void mergeInto(RowAccumulator target) {
        if (start < middle) merge(target, requireNonNull(front).from(start));
        merge(target, back);
    }

    void add(RowAccumulator target, long from, long to) {
        for (long row = from; row < to; row++) {
            run.session().checkCancelled();
            @Nullable Object[] arguments = rows.arguments(row, call);
            if (arguments != null) target.add(arguments, run);
        }
    }

    private static void merge(RowAccumulator target, RowAccumulator later) {
        ((RowAccumulator.Mergeable) target).merge(later);
    }

    private final class Front {
        private final long first;
        private final int chunkRows;
        private final RowAccumulator[] fromChunks;
        private RowAccumulator[] fromRows = {};
        private int chunk = -1;

        Front(long first) {
            this.first = first;
            chunkRows = (int) Math.sqrt((double) (middle - first));
            fromChunks = suffixes(first, middle, chunkRows, empty());
        }

        RowAccumulator from(long row) {
            int wanted = (int) ((row - first) / chunkRows);
            long chunkStart = first + (long) wanted * chunkRows;
            if (chunk != wanted)
                fromRows = suffixes(chunkStart, Math.min(middle, chunkStart + chunkRows), 1, fromChunks[wanted + 1]);
            chunk = wanted;
            return fromRows[(int) (row - chunkStart)];
        }

        /** For every so many rows, the aggregate from there on; and last, that of the rest. */
        private RowAccumulator[] suffixes(long from, long to, int step, RowAccumulator rest) {
            RowAccumulator[] all = new RowAccumulator[(int) ((to - from + step - 1) / step) + 1];
            all[all.length - 1] = rest;
            for (int i = all.length - 2; i >= 0; i--) {
                long at = from + (long) i * step;
                all[i] = empty();
                add(all[i], at, Math.min(to, at + step));
                merge(all[i], all[i + 1]);
            }
            return all;
        }
    }
}
