package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.type.ColumnVector;
import dev.sengi.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code case} or {@code coalesce}. Each operand is evaluated only for the rows that reach it. */
final class Branching implements VectorExpression {
    private final List<VectorExpression> operands;
    private final boolean isCase;
    private final ColumnVector result;
    private final SelectionVector open = new SelectionVector();
    private final SelectionVector taken = new SelectionVector();

    /** For each row, which operand gives its value. */
    private final int[] choices = new int[BATCH_ROWS];

    private final ColumnVector[] values;

    /** The scale of all values so far, while they are longs that have one. */
    private int scale;

    private boolean allLongs;

    Branching(SqlType<?> type, List<VectorExpression> operands, boolean isCase) {
        this.operands = operands;
        this.isCase = isCase;
        result = new ColumnVector(type);
        values = new ColumnVector[operands.size()];
    }

    @Override
    public ColumnVector evaluate(Batch batch, SelectionVector rows) {
        open.copy(rows);
        scale = -1;
        allLongs = result.form != null;
        int last = operands.size() - 1;
        for (int i = 0; i < last && open.count > 0; i += isCase ? 2 : 1) {
            ColumnVector test = operands.get(i).evaluate(batch, open);
            takeThosePassing(test);
            if (taken.count == 0) continue;
            if (isCase) choose(i + 1, operands.get(i + 1).evaluate(batch, taken), taken);
            else choose(i, test, taken);
        }
        if (open.count > 0) choose(last, operands.get(last).evaluate(batch, open), open);
        if (allLongs) assembleLongs(rows);
        else assembleObjects(rows);
        return result;
    }

    private void takeThosePassing(ColumnVector test) {
        taken.count = 0;
        int kept = 0;
        for (int i = 0; i < open.count; i++) {
            int row = open.rows[i];
            if (isCase ? test.longs[row] != 0 : !test.isNull(row)) taken.add(row);
            else open.rows[kept++] = row;
        }
        open.count = kept;
    }

    private void choose(int operand, ColumnVector given, SelectionVector rows) {
        values[operand] = given;
        for (int i = 0; i < rows.count; i++) choices[rows.rows[i]] = operand;
        if (!rows.hasValueIn(given)) return;
        allLongs &= given.storage == ColumnVector.Storage.LONGS && (scale < 0 || scale == given.scale);
        scale = given.scale;
    }

    private void assembleLongs(SelectionVector rows) {
        long[] out = result.startLongs(Math.max(scale, 0));
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            ColumnVector chosen = values[choices[row]];
            if (chosen.isNull(row)) result.setNull(row);
            else out[row] = chosen.longs[row];
        }
    }

    private void assembleObjects(SelectionVector rows) {
        @Nullable Object[] out = result.startObjects();
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            out[row] = values[choices[row]].get(row);
        }
        result.finishObjects(rows.rows, rows.count);
    }
}
