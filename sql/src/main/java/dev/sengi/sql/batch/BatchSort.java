package dev.sengi.sql.batch;

import dev.sengi.codec.ByteWriter;
import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowSorter;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlType;
import dev.sengi.type.StreamedValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a flow and gives its rows in the frame. Each lane sorts what it reads, and the session's thread merges the
 * lanes. A key ends with its morsel's number, so equal rows keep their order however the morsels were shared out.
 */
public final class BatchSort {
    /** One value of the key, with its order. */
    public record By(Scalar value, SqlType<?> type, boolean descending, boolean nullsFirst) {}

    private static final int MOST_CUT_OFF = 100_000;

    private final BatchRun run;
    private final List<By> keys;
    private final int[] keyColumns;
    private final int[] slots;
    private final Set<Place> carried;
    private final long wanted;
    private final Flow prepared;
    private final List<Sorting> lanes = new ArrayList<>();

    /**
     * Reads all of the input.
     *
     * @param slots those whose rows are sorted
     * @param wanted how many rows will be read at most
     */
    public BatchSort(Flow input, List<By> keys, int[] slots, long wanted) {
        this.keys = keys;
        this.slots = slots;
        this.wanted = wanted;
        run = input.run;
        carried = Arrays.stream(slots).mapToObj(Place::whole).collect(Collectors.toSet());
        Projection projection = new Projection(input);
        projection.keep(carried);
        keyColumns = projection.addAll(keys.stream().map(By::value).toList());
        prepared = projection.flow();
        Gather batches = Gather.all(prepared);
        batches.feed(this::lane);
        for (Batch batch = batches.next(); batch != null; batch = batches.next())
            lane(0).accept(batch, batches.morsel());
        finishLanes();
    }

    private Sorting lane(int number) {
        while (lanes.size() <= number) lanes.add(new Sorting());
        return lanes.get(number);
    }

    private void finishLanes() {
        if (lanes.size() > 1) {
            List<Helpers.Task> helpers = new ArrayList<>(lanes.size());
            run.share(() -> {
                try {
                    for (int i = 1; i < lanes.size() && run.idleCores() > 0; i++)
                        helpers.add(Helpers.fork(lanes.get(i)::finish));
                    lanes.get(0).finish();
                } finally {
                    for (int i = 0; i < helpers.size(); i++) helpers.get(i).join();
                }
            });
            for (Helpers.Task helper : helpers) helper.throwFailure();
        }
        for (Sorting lane : lanes) lane.finish();
    }

    /** Puts the next row in the frame, or returns false. */
    public boolean next() {
        Sorting lowest = null;
        RowSorter.Entry entry = null;
        for (Sorting lane : lanes) {
            if (lane.head == null || (entry != null && entry.key().compareTo(lane.head.key()) < 0)) continue;
            lowest = lane;
            entry = lane.head;
        }
        if (lowest == null || entry == null) return false;
        lowest.head = lowest.sorter.next();
        for (int i = 0; i < slots.length; i++) run.frame[slots[i]] = entry.row()[i];
        return true;
    }

    private final class Sorting implements Gather.Sink {
        /** The helpers' lanes divide a second budget among them. */
        final RowSorter sorter = run.closingAtEnd(new RowSorter(
                lanes.isEmpty() ? run.workBytes : run.workBytes / run.mostHelpers(),
                wanted,
                run.context::checkCancelled));

        RowSorter.@Nullable Entry head;
        private final RowBuilder builder = new RowBuilder(prepared.layout, carried);
        private final @Nullable Object[] frame = new Object[run.frame.length];
        private final ByteWriter key = new ByteWriter();
        private final @Nullable Cutoff cutoff = wanted > MOST_CUT_OFF || keys.isEmpty()
                ? null
                : new Cutoff((int) wanted, keys.get(0).descending, keys.get(0).nullsFirst);
        private boolean finished;

        @Override
        public boolean accept(Batch batch, long morsel) {
            SelectionVector rows = batch.selection;
            if (cutoff != null) cutoff.narrow(batch.column(keyColumns[0]), rows);
            for (int i = 0; i < rows.count; i++) {
                Key made = keyOf(batch, rows.rows[i], morsel);
                if (!sorter.wants(made)) continue;
                builder.load(batch);
                builder.put(rows.rows[i], frame);
                @Nullable Object[] saved = new Object[slots.length];
                for (int slot = 0; slot < slots.length; slot++) saved[slot] = frame[slots[slot]];
                sorter.add(made, saved);
            }
            return true;
        }

        private Key keyOf(Batch batch, int row, long morsel) {
            key.reset();
            for (int i = 0; i < keyColumns.length; i++) {
                By by = keys.get(i);
                KeyCodec.encode(
                        by.type,
                        StreamedValue.whole(batch.column(keyColumns[i]).get(row)),
                        by.descending,
                        by.nullsFirst,
                        key);
            }
            key.i32((int) morsel);
            return new Key(key);
        }

        void finish() {
            if (!finished) head = sorter.next();
            finished = true;
        }
    }
}
