package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.error.SengiException;
import dev.sengi.expression.Operator;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.SqlType;
import dev.sengi.type.StreamedValue;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** An operator of two operands that gives null for a null. What its loop cannot do, the operator's own body does. */
abstract class StrictOperation implements VectorExpression {
    record Operand(VectorExpression values, DataType type) {
        boolean isInvariant() {
            return values instanceof Invariant;
        }
    }

    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(19).toArray();

    final Operator operator;
    final ColumnVector result;
    private final Evaluator evaluator;
    private final Operand left;
    private final Operand right;
    private final long[][] scaled = new long[2][0];

    /** For an invariant operand, the product that its scaled longs all hold. */
    private final long[] filledWith = new long[2];

    private @Nullable SelectionVector present;
    private @Nullable Scalar body;

    StrictOperation(Evaluator evaluator, Operator operator, Operand left, Operand right, SqlType<?> type) {
        this.evaluator = evaluator;
        this.operator = operator;
        this.left = left;
        this.right = right;
        result = new ColumnVector(type);
    }

    /**
     * Fills the result for rows in which neither operand is null. If it cannot, it returns false, or throws an
     * {@link ArithmeticException} or the operator's own error.
     */
    abstract boolean loop(ColumnVector a, ColumnVector b, int[] rows, int count);

    @Override
    public final ColumnVector evaluate(Batch batch, SelectionVector rows) {
        ColumnVector a = left.values.evaluate(batch, rows);
        ColumnVector b = right.values.evaluate(batch, rows);
        SelectionVector both = a.hasNulls || b.hasNulls ? withoutNulls(a, b, rows) : rows;
        if (!tryLoop(a, b, both)) {
            rowByRow(a, b, rows);
        } else if (both.count < rows.count) {
            for (int i = 0; i < rows.count; i++) {
                if (a.isNull(rows.rows[i]) || b.isNull(rows.rows[i])) result.setNull(rows.rows[i]);
            }
        }
        return result;
    }

    private SelectionVector withoutNulls(ColumnVector a, ColumnVector b, SelectionVector rows) {
        if (present == null) present = new SelectionVector();
        present.copy(rows);
        present.dropNulls(a);
        present.dropNulls(b);
        return present;
    }

    private boolean tryLoop(ColumnVector a, ColumnVector b, SelectionVector rows) {
        if (a.storage == ColumnVector.Storage.OBJECTS || b.storage == ColumnVector.Storage.OBJECTS) return false;
        try {
            return loop(a, b, rows.rows, rows.count);
        } catch (ArithmeticException | SengiException forSomeRow) {
            return false;
        }
    }

    private void rowByRow(ColumnVector a, ColumnVector b, SelectionVector rows) {
        if (body == null)
            body = Scalars.call(operator.symbol(), Scalars.column(0, left.type), Scalars.column(1, right.type));
        @Nullable Object[] operands = new Object[2];
        @Nullable Object[] values = result.startObjects();
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            operands[0] = StreamedValue.whole(a.get(row));
            operands[1] = StreamedValue.whole(b.get(row));
            values[row] = evaluator.evaluate(body, operands, row);
        }
        result.finishObjects(rows.rows, rows.count);
    }

    /** What brings the first's digits to the larger of the two scales. */
    static long scalingOf(ColumnVector own, ColumnVector other) {
        int digits = Math.max(0, other.scale - own.scale);
        if (digits >= POWERS_OF_TEN.length) throw new ArithmeticException();
        return POWERS_OF_TEN[digits];
    }

    /** The longs of the left operand (0) or the right (1), multiplied. */
    final long[] times(int side, ColumnVector values, long factor, int[] rows, int count) {
        if (factor == 1) return values.longs;
        if (scaled[side].length == 0) scaled[side] = new long[BATCH_ROWS];
        long[] from = values.longs;
        long[] to = scaled[side];
        if (count > 0 && (side == 0 ? left : right).isInvariant()) {
            long product = Math.multiplyExact(from[rows[0]], factor);
            if (product != filledWith[side]) Arrays.fill(to, product);
            filledWith[side] = product;
            return to;
        }
        for (int i = 0; i < count; i++) to[rows[i]] = Math.multiplyExact(from[rows[i]], factor);
        return to;
    }
}
