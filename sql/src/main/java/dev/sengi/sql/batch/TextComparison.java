package dev.sengi.sql.batch;

import dev.sengi.expression.Operator;
import dev.sengi.schema.DataType;
import dev.sengi.type.BpcharType;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.SqlTypes;
import java.util.Arrays;

/** A comparison of two columns of UTF-8, whose bytes order as their characters do. */
final class TextComparison extends StrictOperation {
    private final boolean leftPadded;
    private final boolean rightPadded;

    TextComparison(Evaluator evaluator, Operator operator, Operand left, Operand right, DataType common) {
        super(evaluator, operator, left, right, SqlTypes.BOOLEAN);
        leftPadded = isPadded(common) || isPadded(left.type());
        rightPadded = isPadded(common) || isPadded(right.type());
    }

    private static boolean isPadded(DataType type) {
        return SqlTypes.of(type) instanceof BpcharType;
    }

    @Override
    boolean loop(ColumnVector a, ColumnVector b, int[] rows, int count) {
        long[] out = result.startLongs(0);
        int accepted = (operator.accepts(-1) ? 1 : 0) | (operator.accepts(0) ? 2 : 0) | (operator.accepts(1) ? 4 : 0);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            long x = leftPadded ? ColumnVector.unpadded(a.text, a.longs[row]) : a.longs[row];
            long y = rightPadded ? ColumnVector.unpadded(b.text, b.longs[row]) : b.longs[row];
            out[row] = accepted >> (1 + compare(a.text, x, b.text, y)) & 1;
        }
        return true;
    }

    /** -1, 0 or 1. Unless two long texts begin alike, their first bytes decide without a branch. */
    private static int compare(byte[] a, long x, byte[] b, long y) {
        long first = ColumnVector.prefix(a, x);
        long second = ColumnVector.prefix(b, y);
        int longer = Math.max(ColumnVector.length(x), ColumnVector.length(y));
        if (longer < Long.BYTES || first != second) return Long.signum(first - second);
        int i = ColumnVector.offset(x);
        int j = ColumnVector.offset(y);
        return Integer.signum(
                Arrays.compareUnsigned(a, i, i + ColumnVector.length(x), b, j, j + ColumnVector.length(y)));
    }
}
