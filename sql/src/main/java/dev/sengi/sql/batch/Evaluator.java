package dev.sengi.sql.batch;

import dev.sengi.error.SengiException;
import dev.sengi.expression.Scalar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the expressions of one stage share: how far into the batch they may go. Once one has failed for a row, the
 * others skip that row and all behind it. So the failure that is left is the one that rows in turn would have met.
 */
final class Evaluator {
    private static final int NONE = Integer.MAX_VALUE;
    private static final long MOST_RESULT_BYTES = 1 << 20;

    final Lane lane;
    final List<Place> layout;
    private @Nullable SengiException failure;
    private int failedRow = NONE;
    private int pausedRow = NONE;
    private boolean mayPause;

    Evaluator(Lane lane, List<Place> layout) {
        this.lane = lane;
        this.layout = layout;
    }

    VectorExpression compile(Scalar scalar) {
        return new VectorCompiler(this).compile(scalar);
    }

    List<VectorExpression> compile(List<Scalar> scalars) {
        return scalars.stream().map(this::compile).toList();
    }

    /** The first row that is not to be evaluated. Results from there on mean nothing. */
    int limit() {
        return Math.min(failedRow, pausedRow);
    }

    void fail(int row, SengiException cause) {
        if (row >= failedRow) return;
        failedRow = row;
        failure = cause;
    }

    /** Evaluates as for a single row. Gives null for a row that fails, or is past the limit. */
    @Nullable
    Object evaluate(Scalar scalar, @Nullable Object[] frame, int row) {
        if (row >= limit()) return null;
        try {
            lane.context.checkCancelled();
            return scalar.evaluate(frame, lane.context);
        } catch (SengiException e) {
            fail(row, e);
            return null;
        }
    }

    /** Starts a batch that the stage can finish in several goes. */
    void allowPause() {
        mayPause = true;
        pausedRow = NONE;
    }

    /** Says how much heap an expression's results take up to that row. */
    void noteResults(int row, long bytes) {
        if (mayPause && bytes > MOST_RESULT_BYTES) pausedRow = Math.min(pausedRow, row + 1);
    }

    void keepTrue(VectorExpression condition, Batch batch) {
        if (batch.selection.count == 0) return;
        batch.selection.keepTrue(condition.evaluate(batch, batch.selection));
        cutAtFailure(batch.selection);
    }

    void cutAtFailure(SelectionVector rows) {
        rows.cutAt(failedRow);
    }

    /** For when the rows before the failure have been passed on. */
    void throwFailure() {
        if (failure != null) throw failure;
    }
}
