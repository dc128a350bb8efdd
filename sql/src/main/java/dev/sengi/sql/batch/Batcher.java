package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.error.SengiException;
import dev.sengi.sql.spill.RowSerializer;
import dev.sengi.type.ColumnVector;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects into batches the rows that a node puts in the frame one at a time. */
public final class Batcher {
    private static final int FIRST_BATCH_ROWS = 16;
    private static final long MOST_BATCH_BYTES = 1 << 20;

    private final BatchRun run;
    private final int[] slots;
    private final BooleanSupplier source;
    private final Batch batch;
    private final @Nullable Object[][] rows = new Object[BATCH_ROWS][];
    private @Nullable Object @Nullable [] lastRow;
    private int wanted = FIRST_BATCH_ROWS;
    private boolean ended;
    private @Nullable SengiException failure;

    private Batcher(BatchRun run, List<Place> layout, int[] slots, BooleanSupplier source) {
        this.run = run;
        this.slots = slots;
        this.source = source;
        List<Integer> order = Arrays.stream(slots).boxed().toList();
        batch = new Batch(layout) {
            @Override
            ColumnVector load(int column) {
                Place place = layout.get(column);
                int saved = order.indexOf(place.slot());
                @Nullable Object[] values = own(column).startObjects();
                for (int i = 0; i < selection.count; i++) {
                    int row = selection.rows[i];
                    Object content = rows[row][saved];
                    values[row] = place.kind() == Place.Kind.VALUE && content instanceof Object[] all
                            ? all[place.index()]
                            : content;
                }
                own(column).finishObjects(selection.rows, selection.count);
                return own(column);
            }
        };
    }

    /**
     * The needed places of the slots that a node fills.
     *
     * @param opener opens the node, and returns what moves to its next row
     */
    public static Flow flow(BatchRun run, int[] slots, Set<Place> needed, Supplier<BooleanSupplier> opener) {
        List<Place> layout = needed.stream()
                .filter(place -> Arrays.stream(slots).anyMatch(slot -> slot == place.slot()))
                .toList();
        return Flow.deferred(
                run,
                layout,
                () -> Flow.of(run, layout, Pipeline.serial(new Batcher(run, layout, slots, opener.get())::next)));
    }

    private @Nullable Batch next() {
        // The node may go on from its last row, and the batch's readers may have put other rows in its slots.
        for (int i = 0; lastRow != null && i < slots.length; i++) run.frame[slots[i]] = lastRow[i];
        int count = 0;
        for (long bytes = 0; count < wanted && bytes < MOST_BATCH_BYTES && advance(); count++) {
            @Nullable Object[] saved = new Object[slots.length];
            for (int i = 0; i < slots.length; i++) saved[i] = run.frame[slots[i]];
            rows[count] = saved;
            lastRow = saved;
            bytes += RowSerializer.heapBytes(saved);
        }
        if (count == 0 && failure != null) throw failure;
        wanted = Math.min(BATCH_ROWS, 4 * wanted);
        batch.selection.selectFirst(count);
        batch.forgetColumns();
        return count == 0 ? null : batch;
    }

    private boolean advance() {
        try {
            ended = ended || !source.getAsBoolean();
        } catch (SengiException e) {
            failure = e;
            ended = true;
        }
        return !ended;
    }
}
