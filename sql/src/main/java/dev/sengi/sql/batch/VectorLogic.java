package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.type.ColumnVector;
import dev.sengi.type.SqlTypes;
import java.util.Arrays;
import java.util.List;

/** Three-valued logic on columns. */
final class VectorLogic {
    private VectorLogic() {}

    /** {@code or} or {@code and}. A term is evaluated only for the rows that none before it has decided. */
    static VectorExpression junction(boolean isOr, List<VectorExpression> terms) {
        ColumnVector result = new ColumnVector(SqlTypes.BOOLEAN);
        SelectionVector open = new SelectionVector();
        boolean[] unknown = new boolean[BATCH_ROWS];
        long decisive = isOr ? 1 : 0;
        return (batch, rows) -> {
            long[] out = result.startLongs(0);
            Arrays.fill(out, decisive);
            Arrays.fill(unknown, false);
            open.copy(rows);
            for (int i = 0; i < terms.size() && open.count > 0; i++)
                dropDecided(terms.get(i).evaluate(batch, open), decisive, open, unknown);
            for (int i = 0; i < open.count; i++) {
                int row = open.rows[i];
                out[row] = 1 - decisive;
                if (unknown[row]) result.setNull(row);
            }
            return result;
        };
    }

    private static void dropDecided(ColumnVector term, long decisive, SelectionVector open, boolean[] unknown) {
        int kept = 0;
        for (int i = 0; i < open.count; i++) {
            int row = open.rows[i];
            open.rows[kept] = row;
            if (term.isNull(row)) {
                unknown[row] = true;
                kept++;
            } else {
                kept += (int) (term.longs[row] ^ decisive);
            }
        }
        open.count = kept;
    }

    static VectorExpression not(VectorExpression operand) {
        ColumnVector result = new ColumnVector(SqlTypes.BOOLEAN);
        return (batch, rows) -> {
            ColumnVector values = operand.evaluate(batch, rows);
            long[] out = result.startLongs(0);
            for (int i = 0; i < rows.count; i++) {
                int row = rows.rows[i];
                out[row] = 1 - values.longs[row];
                if (values.isNull(row)) result.setNull(row);
            }
            return result;
        };
    }

    static VectorExpression nullTest(VectorExpression operand, boolean sought) {
        ColumnVector result = new ColumnVector(SqlTypes.BOOLEAN);
        return (batch, rows) -> {
            ColumnVector values = operand.evaluate(batch, rows);
            long[] out = result.startLongs(0);
            for (int i = 0; i < rows.count; i++) out[rows.rows[i]] = values.isNull(rows.rows[i]) == sought ? 1 : 0;
            return result;
        };
    }
}
