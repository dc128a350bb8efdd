package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lets through the first of all equal rows. Once its memory is full, rows that it has not seen wait in partitions. */
public final class DistinctRows {
    private final BatchRun run;
    private final List<Place> layout;
    private final int level;
    private final int[] columns;
    private final KeyWords words;
    private final int[] entries = new int[BATCH_ROWS];
    private KeyTable seen;
    private @Nullable Partitions overflow;

    DistinctRows(BatchRun run, List<Place> layout, int level) {
        this.run = run;
        this.layout = layout;
        this.level = level;
        columns = IntStream.range(0, layout.size()).toArray();
        words = new KeyWords(columns.length);
        seen = new KeyTable(columns.length, 0);
    }

    /** Compares all the columns, each of which must have a type. */
    public static Flow flow(Flow input) {
        return flow(input, 0, true);
    }

    private static Flow flow(Flow input, int level, boolean sparing) {
        DistinctRows distinct = new DistinctRows(input.run, input.layout, level);
        Gather batches = sparing ? Gather.sparingly(input) : Gather.all(input);
        return Flow.of(input.run, input.layout, Pipeline.serial(batches::next))
                .narrowed(lane -> distinct::narrow)
                .then(distinct::rest);
    }

    void narrow(Batch batch) {
        SelectionVector rows = batch.selection;
        words.encode(batch, columns, rows);
        if (overflow == null && seen.bytes() > run.workBytes) overflow = new Partitions(run, layout, level);
        int next = seen.size();
        if (overflow == null) seen.intern(words, rows, entries);
        else seen.find(words, rows, entries);
        int kept = 0;
        for (int i = 0; i < rows.count; i++) {
            int entry = entries[rows.rows[i]];
            if (entry == next) next++;
            else if (entry != KeyTable.ABSENT) continue;
            rows.rows[kept++] = rows.rows[i];
        }
        rows.count = kept;
        if (overflow == null) return;
        overflow.add(batch, rows, words.hashes);
        rows.count = 0;
    }

    /** The distinct rows among those that were put off. For when all have been through {@link #narrow}. */
    Flow rest() {
        Partitions waiting = overflow;
        seen = new KeyTable(columns.length, 0);
        if (waiting == null) return Flow.empty(run, layout);
        waiting.finish();
        return waiting.each(layout, number -> flow(waiting.flow(number), level + 1, false));
    }
}
