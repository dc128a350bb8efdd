package dev.sengi.write;

import dev.sengi.btree.NewEntry;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Payloads;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.trace.PausePoint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Stores many new rows as one operation: a heap page at a time, and then each index in key order. It never waits. At a
 * key that is not free it kills all its tuples, so that the rows can be stored one by one as if it had not tried.
 */
public final class BatchWriter {
    private static final int MAX_ROWS = 4096;
    private static final int MAX_BYTES = 1 << 20;

    private final RowWriter writer;
    private final CompiledTable table;
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private final Payloads payloads = new Payloads();
    private final ByteWriter scratch = new ByteWriter();

    public BatchWriter(RowWriter writer, CompiledTable table) {
        this.writer = writer;
        this.table = table;
    }

    /** Takes a row whose rules have been applied, unless it has large values. */
    public boolean tryHold(@Nullable Object[] row) {
        if (TupleWriter.isOversized(table.layout(), row)) return false;
        int start = payloads.out().length();
        table.layout().encode(table.layout().toStored(row), payloads.out());
        if (payloads.out().length() - start > HeapPage.MAX_PAYLOAD_BYTES) {
            payloads.out().truncate(start);
            return false;
        }
        payloads.endPayload();
        rows.add(row);
        return true;
    }

    public boolean isFull() {
        return rows.size() == MAX_ROWS || payloads.out().length() >= MAX_BYTES;
    }

    public @Nullable Object[] row(int index) {
        return rows.get(index);
    }

    public void clear() {
        rows.clear();
        payloads.clear();
    }

    /**
     * Returns false, having stored nothing, if a row would fail or wait.
     *
     * @param tryLockParents checks those foreign keys of the row with that index that are not deferred; null to queue them
     */
    public boolean tryStore(@Nullable IntPredicate tryLockParents) {
        UndoLog callersLog = writer.tuples.undo;
        RowWriter.Mark mark = writer.mark();
        try {
            long[] rowIds = writer.tuples.insertAll(table.heap(), payloads);
            // Parents come last and in order: a lock cannot be taken back, so none is taken past a row that must wait.
            if (!tryIndexes(rowIds)
                    || (tryLockParents != null
                            && !IntStream.range(0, rowIds.length).allMatch(tryLockParents))) {
                writer.undoTo(mark);
                return false;
            }
            writer.tuples.noteRowsAdded(table.heap(), rowIds.length);
            for (int i = 0; i < rowIds.length && !table.outbound().isEmpty(); i++)
                writer.queueParentChecks(table, rows.get(i), rowIds[i], tryLockParents != null);
            return true;
        } finally {
            writer.tuples.undo = callersLog;
        }
    }

    private boolean tryIndexes(long[] rowIds) {
        for (CompiledIndex index : table.maintained()) {
            PausePoint.ROW_BEFORE_INDEX.pass();
            if (!tryIndex(index, rowIds)) return false;
        }
        return true;
    }

    private boolean tryIndex(CompiledIndex index, long[] rowIds) {
        List<NewEntry> entries = new ArrayList<>(rowIds.length);
        try {
            for (int i = 0; i < rowIds.length; i++) addEntries(index, rows.get(i), rowIds[i], entries);
        } catch (SengiException keyRefused) {
            // An earlier row may have to fail first, for another reason.
            return false;
        }
        return writer.indexes.tryInsertAll(table, index, NewEntry.sorted(entries), writer.pacer::pace);
    }

    private void addEntries(CompiledIndex index, @Nullable Object[] row, long rowId, List<NewEntry> entries) {
        if (index.isInverted()) {
            for (byte[] entry : index.entriesOf(row, rowId)) entries.add(new NewEntry(entry, entry));
        } else if (index.covers(row)) {
            byte[] key = index.writeKey(row, scratch) ? scratch.toArray() : null;
            index.finishEntry(row, rowId, scratch);
            byte[] entry = scratch.toArray();
            entries.add(new NewEntry(entry, key != null ? key : entry));
        }
    }
}
