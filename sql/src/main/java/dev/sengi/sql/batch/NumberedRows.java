package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.type.ColumnVector;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads rows that an operator holds by number, in any order of those numbers. */
final class NumberedRows implements BatchSource {
    private static final int MORSEL_ROWS = 4 * BATCH_ROWS;

    /** Loads a column. */
    @FunctionalInterface
    interface Columns {
        /** Gives each selected row the value of the held row whose number stands in its place. */
        ColumnVector load(int column, int[] numbers, SelectionVector rows, ColumnVector into);
    }

    private final int size;
    private final int morselRows;
    private final IntUnaryOperator order;
    private final int[] numbers = new int[BATCH_ROWS];
    private final Batch batch;
    private int position;
    private int end;

    NumberedRows(List<Place> layout, int size, int morselRows, IntUnaryOperator order, Columns columns) {
        this.size = size;
        this.morselRows = morselRows;
        this.order = order;
        batch = new Batch(layout) {
            @Override
            ColumnVector load(int column) {
                return columns.load(column, numbers, selection, own(column));
            }
        };
    }

    /** So many rows, where the order gives the number for each position. */
    static Flow flow(BatchRun run, List<Place> layout, int size, IntUnaryOperator order, Columns columns) {
        int morsels = (size + MORSEL_ROWS - 1) / MORSEL_ROWS;
        return Flow.of(
                run,
                layout,
                new Pipeline(morsels, lane -> new NumberedRows(layout, size, MORSEL_ROWS, order, columns)));
    }

    @Override
    public void start(int morsel) {
        position = morsel * morselRows;
        end = Math.min(size, position + morselRows);
    }

    @Override
    public @Nullable Batch next() {
        int count = Math.min(BATCH_ROWS, end - position);
        if (count == 0) return null;
        for (int i = 0; i < count; i++) numbers[i] = order.applyAsInt(position++);
        batch.selection.selectFirst(count);
        batch.forgetColumns();
        return batch;
    }
}
