package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.expression.Scalar;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.LongForm;
import dev.sengi.type.SqlTypes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An expression that reads no column of the batch, and so has one value for all rows. */
final class Invariant implements VectorExpression {
    /** The value, or why there is none. Only the session's thread computes it, so helpers start once it is known. */
    static final class Value {
        private final BatchRun run;
        private final Scalar scalar;
        private boolean known;
        private @Nullable Object result;
        private @Nullable SengiException failure;

        Value(BatchRun run, Scalar scalar) {
            this.run = run;
            this.scalar = scalar;
        }

        boolean isKnown() {
            return known;
        }

        private void compute() {
            if (known) return;
            try {
                result = scalar.evaluate(run.frame, run.context);
            } catch (SengiException e) {
                failure = e;
            }
            known = true;
        }
    }

    private final Evaluator evaluator;
    private final Value value;
    private final ColumnVector vector;
    private final boolean asUtf8;
    private boolean filled;

    /** What needs the session, such as a subquery, is not computed until a row asks for it. */
    Invariant(Evaluator evaluator, Scalar scalar, boolean needsSession, boolean asUtf8) {
        this.evaluator = evaluator;
        this.asUtf8 = asUtf8;
        value = evaluator.lane.run.invariant(scalar);
        vector = new ColumnVector(SqlTypes.of(scalar.type()));
        if (needsSession) evaluator.lane.need(value);
        else value.compute();
    }

    @Override
    public ColumnVector evaluate(Batch batch, SelectionVector rows) {
        if (filled) return vector;
        if (rows.count > 0 && rows.rows[0] < evaluator.limit()) {
            value.compute();
            if (value.failure != null) evaluator.fail(rows.rows[0], value.failure);
            else filled = true;
        }
        fill(value.result);
        return vector;
    }

    private void fill(@Nullable Object result) {
        LongForm form = vector.form;
        if (result != null && form != null && form.scaleOf(result) >= 0) {
            Arrays.fill(vector.startLongs(form.scaleOf(result)), form.toLong(requireNonNull(vector.type), result));
        } else if (asUtf8 && result instanceof String text) {
            byte[] bytes = text.getBytes(UTF_8);
            Arrays.fill(
                    vector.startText(Arrays.copyOf(bytes, bytes.length + Long.BYTES)),
                    ColumnVector.slice(0, bytes.length));
        } else {
            SelectionVector all = new SelectionVector();
            all.selectFirst(BATCH_ROWS);
            Arrays.fill(vector.startObjects(), result);
            vector.finishObjects(all.rows, all.count);
        }
    }
}
