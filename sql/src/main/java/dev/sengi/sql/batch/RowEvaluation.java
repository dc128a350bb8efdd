package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.RowSerializer;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.LongForm;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Any expression, evaluated for each row as it is without batches. While its inputs have few distinct values, such as
 * dates or labels, it remembers the result for each.
 */
final class RowEvaluation implements VectorExpression {
    private static final int MOST_REMEMBERED = 4096;
    private static final long MOST_REMEMBERED_BYTES = 1 << 20;

    private final Evaluator evaluator;
    private final Scalar scalar;
    private final RowBuilder inputs;
    private final ColumnVector result;
    private final boolean mayBeLong;
    private @Nullable Memo memo;

    private static final class Memo {
        static final Object UNKNOWN = new Object();

        final int[] columns;
        final int[] scales;
        final KeyWords words;
        final KeyTable seen;
        final List<@Nullable Object> results = new ArrayList<>();
        final int[] entries = new int[BATCH_ROWS];
        long resultBytes;

        Memo(int[] columns) {
            this.columns = columns;
            scales = new int[columns.length];
            words = new KeyWords(columns.length);
            seen = new KeyTable(columns.length, 0);
        }

        /** Finds each row's entry, or returns false if the batch's values cannot be told apart as the others were. */
        boolean lookUp(Batch batch, SelectionVector rows) {
            for (int i = 0; i < columns.length; i++) {
                ColumnVector values = batch.column(columns[i]);
                if (seen.size() == 0) scales[i] = values.scale;
                if (values.storage == ColumnVector.Storage.OBJECTS || values.scale != scales[i]) return false;
            }
            words.encodeAsStored(batch, columns, rows);
            seen.intern(words, rows, entries);
            while (results.size() < seen.size()) results.add(UNKNOWN);
            return true;
        }
    }

    RowEvaluation(Evaluator evaluator, Scalar scalar, Set<Place> places) {
        this.evaluator = evaluator;
        this.scalar = scalar;
        inputs = new RowBuilder(evaluator.layout, places);
        result = new ColumnVector(SqlTypes.of(scalar.type()));
        mayBeLong = result.form == null || result.form == LongForm.NUMERIC;
        memo = new Memo(inputs.columns());
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // The mark is no value.
    public ColumnVector evaluate(Batch batch, SelectionVector rows) {
        if (memo != null
                && (memo.seen.size() > MOST_REMEMBERED || memo.seen.bytes() + memo.resultBytes > MOST_REMEMBERED_BYTES))
            memo = null;
        Memo known = memo != null && memo.lookUp(batch, rows) ? memo : null;
        inputs.load(batch);
        @Nullable Object[] values = result.startObjects();
        long bytes = 0;
        if (mayBeLong) Arrays.fill(values, null);
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            Object value = known == null ? Memo.UNKNOWN : known.results.get(known.entries[row]);
            if (value == Memo.UNKNOWN) {
                value = compute(row);
                if (known != null && row < evaluator.limit()) known.results.set(known.entries[row], value);
                if (mayBeLong) bytes += RowSerializer.valueBytes(value);
                evaluator.noteResults(row, bytes);
            }
            values[row] = value;
        }
        if (known != null) known.resultBytes += bytes;
        result.finishObjects(rows.rows, rows.count);
        return result;
    }

    private @Nullable Object compute(int row) {
        if (row >= evaluator.limit()) return null;
        inputs.put(row, evaluator.lane.frame);
        return evaluator.evaluate(scalar, evaluator.lane.frame, row);
    }
}
