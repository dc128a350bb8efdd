package dev.sengi.access;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.sort.ByteSorter;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Works out from the heap what an index should hold. */
public final class IndexEntries {
    private static final long SORT_MEMORY_BYTES =
            Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 8);
    private static final int ROWS_PER_REPORT = 4096;

    private IndexEntries() {}

    /**
     * An entry for each row that the snapshot sees: the key of that version, and the address of its chain's root.
     *
     * @param progress told how many pages have been read
     */
    public static ByteSorter sorted(
            TableReader source, CompiledTable table, CompiledIndex index, Snapshot snapshot, IntConsumer progress) {
        ByteSorter sorter = new ByteSorter(SORT_MEMORY_BYTES, source.locker::checkCancelled);
        try {
            ByteWriter entry = new ByteWriter();
            HeapCursor rows = source.scanRoots(table, snapshot, index.usedColumns());
            long count = 0;
            for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
                if (count++ % ROWS_PER_REPORT == 0) progress.accept(rows.progress());
                if (index.isInverted()) {
                    for (byte[] each : index.entriesOf(row, rows.rowId())) sorter.add(each, 0, each.length);
                    continue;
                }
                if (!index.covers(row)) continue;
                index.writeKey(row, entry);
                index.finishEntry(row, rows.rowId(), entry);
                sorter.add(entry.array(), 0, entry.length());
            }
            return sorter;
        } catch (RuntimeException | Error e) {
            sorter.close();
            throw e;
        }
    }

    /** Whether two entries of a unique index may not both be live. */
    public static boolean conflict(CompiledIndex index, byte[] first, byte[] second) {
        if (!index.definition().unique()) return false;
        int length = index.keyLength(first);
        if (second.length < length || !Arrays.equals(first, 0, length, second, 0, length)) return false;
        return !index.definition().nullsDistinct()
                || !index.decodeKey(new ByteReader(ByteBuffer.wrap(first))).contains(null);
    }
}
