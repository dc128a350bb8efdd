package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.RowAccumulator;
import dev.sengi.expression.WindowFunction;
import org.jspecify.annotations.Nullable;

/** Computes one call for each row of a partition in turn. */
abstract class WindowResults {
    final WindowPartition rows;
    final int call;
    final FrameRows frame;

    private WindowResults(WindowPartition rows, int call, FrameRows frame) {
        this.rows = rows;
        this.call = call;
        this.frame = frame;
    }

    static WindowResults of(Execution run, WindowCall what, WindowPartition rows, int call, FrameRows frame) {
        return what instanceof WindowCall.Aggregated aggregated
                ? new OfAggregate(run, aggregated.call().function, rows, call, frame)
                : new OfBuiltin(((WindowCall.Builtin) what).function(), rows, call, frame);
    }

    abstract @Nullable Object at(long row);

    private static final class OfAggregate extends WindowResults {
        private final SlidingAggregate beforeGap;
        private final SlidingAggregate afterGap;

        OfAggregate(Execution run, ResolvedCall function, WindowPartition rows, int call, FrameRows frame) {
            super(rows, call, frame);
            beforeGap = new SlidingAggregate(run, function, rows, call);
            afterGap = new SlidingAggregate(run, function, rows, call);
        }

        @Override
        @Nullable
        Object at(long row) {
            frame.moveTo(rows, row);
            if (!frame.mayHaveGap()) {
                beforeGap.moveTo(frame.start, frame.end);
                return beforeGap.result();
            }
            RowAccumulator all = beforeGap.empty();
            add(all, beforeGap, frame.start, frame.gapStart);
            if (frame.keepsRowInGap) beforeGap.add(all, row, row + 1);
            add(all, afterGap, frame.gapEnd, frame.end);
            return all.result();
        }

        private static void add(RowAccumulator all, SlidingAggregate range, long from, long to) {
            if (all instanceof RowAccumulator.Mergeable) {
                range.moveTo(from, to);
                range.mergeInto(all);
            } else {
                range.add(all, from, to);
            }
        }
    }

    private static final class OfBuiltin extends WindowResults {
        private final WindowFunction function;

        OfBuiltin(WindowFunction function, WindowPartition rows, int call, FrameRows frame) {
            super(rows, call, frame);
            this.function = function;
        }

        @Override
        @Nullable
        Object at(long row) {
            return switch (function) {
                case ROW_NUMBER -> Long.valueOf(row + 1);
                case RANK -> Long.valueOf(rows.startOfGroup(rows.groupOf(row)) + 1);
                case DENSE_RANK -> Long.valueOf(rows.groupOf(row) + 1);
                case PERCENT_RANK ->
                    Double.valueOf(
                            (double) rows.startOfGroup(rows.groupOf(row)) / (double) Math.max(1, rows.size() - 1));
                case CUME_DIST ->
                    Double.valueOf((double) rows.startOfGroup(rows.groupOf(row) + 1) / (double) rows.size());
                case NTILE -> bucket(row);
                case LAG -> shifted(row, -1);
                case LEAD -> shifted(row, 1);
                case FIRST_VALUE, LAST_VALUE, NTH_VALUE -> inFrame(row);
            };
        }

        private @Nullable Object[] arguments(long row) {
            return requireNonNull(rows.arguments(row, call));
        }

        /** The first buckets take one row more where the rows do not share out evenly. */
        private @Nullable Object bucket(long row) {
            if (!(arguments(0)[0] instanceof Integer buckets)) return null;
            if (buckets <= 0)
                throw new SengiException(
                        SqlState.INVALID_ARGUMENT_FOR_NTILE, "the argument of ntile must be above zero");
            long each = rows.size() / buckets;
            long larger = rows.size() % buckets;
            return (int) (row < larger * (each + 1) ? row / (each + 1) : (row - larger) / each) + 1;
        }

        private @Nullable Object shifted(long row, long direction) {
            @Nullable Object[] given = arguments(row);
            if (!((given.length > 1 ? given[1] : (Object) 1) instanceof Integer distance)) return null;
            long other = row + direction * distance;
            if (other >= 0 && other < rows.size()) return arguments(other)[0];
            return given.length > 2 ? given[2] : null;
        }

        private @Nullable Object inFrame(long row) {
            frame.moveTo(rows, row);
            long index = function == WindowFunction.LAST_VALUE ? frame.size() - 1 : 0;
            if (function == WindowFunction.NTH_VALUE) {
                if (!(arguments(row)[1] instanceof Integer nth)) return null;
                if (nth <= 0)
                    throw new SengiException(
                            SqlState.INVALID_ARGUMENT_FOR_NTH_VALUE, "the position in nth_value must be above zero");
                index = nth - 1L;
            }
            return index >= 0 && index < frame.size() ? arguments(frame.get(index))[0] : null;
        }
    }
}
