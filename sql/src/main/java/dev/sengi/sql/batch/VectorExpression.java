package dev.sengi.sql.batch;

import dev.sengi.type.ColumnVector;

/** One lane's copy of an expression, which computes a column at a time. */
@FunctionalInterface
interface VectorExpression {
    /**
     * The values for some of the batch's selected rows, good until the next call. It throws nothing for a row, but
     * tells the stage's {@link Evaluator}.
     */
    ColumnVector evaluate(Batch batch, SelectionVector rows);
}
