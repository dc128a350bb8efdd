package dev.sengi.sql.batch;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Context;
import dev.sengi.expression.Operator;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.DateType;
import dev.sengi.type.LongForm;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Times;
import dev.sengi.type.TimestamptzType;
import java.time.Instant;
import java.time.temporal.Temporal;

/** A comparison of two columns that are held as longs. */
final class LongComparison extends StrictOperation {
    private static final long MICROS_PER_DAY = 86_400_000_000L;

    private final long ifLess;
    private final long ifEqual;
    private final long ifGreater;
    private final boolean againstInvariant;
    private final Context context;

    LongComparison(Evaluator evaluator, Operator operator, Operand left, Operand right) {
        super(evaluator, operator, left, right, SqlTypes.BOOLEAN);
        againstInvariant = right.isInvariant();
        context = evaluator.lane.context;
        ifLess = operator.accepts(-1) ? 1 : 0;
        ifEqual = operator.accepts(0) ? 1 : 0;
        ifGreater = operator.accepts(1) ? 1 : 0;
    }

    @Override
    boolean loop(ColumnVector a, ColumnVector b, int[] rows, int count) {
        long[] out = result.startLongs(0);
        if (a.form == LongForm.DOUBLE) {
            for (int i = 0; i < count; i++) {
                int row = rows[i];
                out[row] = test(LongForm.DOUBLE.ordered(a.longs[row]), LongForm.DOUBLE.ordered(b.longs[row]));
            }
            return true;
        }
        if ((a.type instanceof TimestamptzType) != (b.type instanceof TimestamptzType))
            return acrossZone(a, b, rows, count);
        long[] x = times(0, a, unitOf(a, b), rows, count);
        long[] y = times(1, b, unitOf(b, a), rows, count);
        if (againstInvariant && count > 0) return against(y[rows[0]], x, rows, count);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            out[row] = test(x[row], y[row]);
        }
        return true;
    }

    /** With one bound, every comparison is a single test for less, of values that are turned to suit it. */
    private boolean against(long bound, long[] x, int[] rows, int count) {
        long[] out = result.longs;
        if (ifLess == ifGreater) {
            for (int i = 0; i < count; i++) {
                long difference = x[rows[i]] ^ bound;
                out[rows[i]] = ((difference | -difference) >>> 63) ^ ifEqual;
            }
            return true;
        }
        long turn = ifEqual == ifLess ? -1 : 0;
        for (int i = 0; i < count; i++) out[rows[i]] = isLess(x[rows[i]] ^ turn, bound ^ turn) ^ ifEqual;
        return true;
    }

    /** Which instant a date or a timestamp is depends on the zone. That is worked out here only for an invariant. */
    private boolean acrossZone(ColumnVector a, ColumnVector b, int[] rows, int count) {
        if (count == 0 || !againstInvariant || b.type instanceof TimestamptzType) return false;
        Instant bound = Times.instant((Temporal) requireNonNull(b.get(rows[0])), context.timeZone());
        return against(LongForm.CALENDAR.toLong(SqlTypes.TIMESTAMPTZ, bound), a.longs, rows, count);
    }

    private static long unitOf(ColumnVector own, ColumnVector other) {
        return own.type instanceof DateType && !(other.type instanceof DateType)
                ? MICROS_PER_DAY
                : scalingOf(own, other);
    }

    /** Without a branch, which would be mispredicted for any filter worth having. */
    private long test(long x, long y) {
        long less = isLess(x, y);
        long greater = isLess(y, x);
        return (less & ifLess) | (greater & ifGreater) | (~(less | greater) & ifEqual);
    }

    private static long isLess(long x, long y) {
        long difference = x - y;
        return (difference ^ ((x ^ y) & (difference ^ x))) >>> 63;
    }
}
