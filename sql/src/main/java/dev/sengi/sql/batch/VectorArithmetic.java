package dev.sengi.sql.batch;

import dev.sengi.expression.Operator;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.LongForm;
import dev.sengi.type.Numerics;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.WholeNumberType;

/** Arithmetic on columns of integers, of numerics that fit longs, or of doubles. */
final class VectorArithmetic extends StrictOperation {
    private final long max;

    VectorArithmetic(Evaluator evaluator, Operator operator, Operand left, Operand right, SqlType<?> type) {
        super(evaluator, operator, left, right, type);
        max = type instanceof WholeNumberType whole ? whole.max() : Long.MAX_VALUE;
    }

    /** The cast of an integer to a type that has room for all its values. */
    static VectorExpression widening(VectorExpression operand, SqlType<?> to) {
        ColumnVector result = new ColumnVector(to);
        boolean floats = result.form == LongForm.DOUBLE;
        return (batch, rows) -> {
            ColumnVector values = operand.evaluate(batch, rows);
            long[] out = result.startLongs(0);
            for (int i = 0; i < rows.count; i++) {
                int row = rows.rows[i];
                out[row] = floats ? Double.doubleToRawLongBits((double) values.longs[row]) : values.longs[row];
                if (values.isNull(row)) result.setNull(row);
            }
            return result;
        };
    }

    @Override
    boolean loop(ColumnVector a, ColumnVector b, int[] rows, int count) {
        if (result.form == LongForm.DOUBLE) return onDoubles(a.longs, b.longs, rows, count);
        if (operator == Operator.MULTIPLY)
            return a.scale + b.scale <= Numerics.MAX_SCALE && onLongs(a.longs, b.longs, a.scale + b.scale, rows, count);
        long[] x = times(0, a, scalingOf(a, b), rows, count);
        long[] y = times(1, b, scalingOf(b, a), rows, count);
        return onLongs(x, y, Math.max(a.scale, b.scale), rows, count);
    }

    private boolean onLongs(long[] x, long[] y, int scale, int[] rows, int count) {
        long[] out = result.startLongs(scale);
        Operator applied = operator;
        long magnitudes = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long value = applied.onLongs(x[row], y[row]);
            out[row] = value;
            magnitudes |= value ^ (value >> 63);
        }
        return magnitudes <= max;
    }

    private boolean onDoubles(long[] x, long[] y, int[] rows, int count) {
        long[] out = result.startLongs(0);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            out[row] = Double.doubleToLongBits(operator.onDoubles(
                    Double.longBitsToDouble(x[row]), Double.longBitsToDouble(y[row]), SqlTypes.DOUBLE));
        }
        return true;
    }
}
