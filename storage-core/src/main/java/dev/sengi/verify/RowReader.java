package dev.sengi.verify;

import dev.sengi.catalog.TableEntry;
import dev.sengi.error.CorruptionException;
import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.LargeValues;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.StatusTable;
import dev.sengi.type.LargeValue;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a heap's live rows, trusting nothing in them. Each row may be read once. */
public final class RowReader {

    private final Heap heap;
    private final StatusTable statuses;

    /** Pages that are one chunk of a value read so far. All of a value's chunks but the last are such. */
    private final BitSet claimedPages = new BitSet();

    private long claimedChunks;

    /** For a heap that nobody is changing. */
    public RowReader(Heap heap, StatusTable statuses) {
        this.heap = heap;
        this.statuses = statuses;
    }

    /**
     * A row of the table, with each value of its column's type. A long value that no check or index reads is only read
     * through, and stays a pointer. The page is a copy, so that chunks can be latched.
     */
    public @Nullable Object[] read(CompiledTable table, HeapPage page, int number, int slot) {
        @Nullable Object[] stored = claimValues(page, number, slot);
        List<TableEntry.StoredColumn> columns = table.entry().columns();
        require(stored.length <= columns.size(), number, slot, "has more values than the table has columns");
        @Nullable Object[] row = new Object[table.columns().size()];
        for (int i = 0, position = 0; i < columns.size(); i++) {
            if (columns.get(i).dropped()) {
                if (i < stored.length && stored[i] instanceof LargeValue large) readThrough(large, number, slot);
                continue;
            }
            Column column = columns.get(i).column();
            Object value = i < stored.length ? stored[i] : columns.get(i).missing();
            if (value instanceof LargeValue large) {
                if (!table.rules().inspects(position) && fitsUnread(large, column)) {
                    readThrough(large, number, slot);
                    row[position++] = large;
                    continue;
                }
                value = LargeValues.read(heap, large);
            }
            if (value != null && !column.type().kind().valueClass().isInstance(value)) {
                value = SqlTypes.of(column.type()).fromStored(value);
                if (value == null)
                    throw damaged(number, slot, "holds no " + column.type() + " for column \"" + column.name() + "\"");
            }
            row[position++] = value == null ? null : Values.fit(column, value);
        }
        return row;
    }

    private static boolean fitsUnread(LargeValue value, Column column) {
        return LargeValues.isWorthStreaming(value)
                && value.kind().valueClass() == column.type().kind().valueClass()
                && column.type().precision() == 0;
    }

    private void readThrough(LargeValue value, int number, int slot) {
        Supplier<ByteBuffer> raw = LargeValues.open(heap, value);
        for (ByteBuffer bytes = raw.get(); bytes.hasRemaining(); bytes = raw.get()) {
            while (value.kind() == Kind.TEXT && bytes.hasRemaining())
                require(bytes.get() != 0, number, slot, "has text with a NUL character");
        }
    }

    /** Every value that the tuple stores, for when its table is not known. Long ones stay pointers, as in {@link #read}. */
    public @Nullable Object[] readStored(HeapPage page, int number, int slot) {
        @Nullable Object[] values = claimValues(page, number, slot);
        for (int i = 0; i < values.length; i++) {
            if (!(values[i] instanceof LargeValue large)) continue;
            if (LargeValues.isWorthStreaming(large)) readThrough(large, number, slot);
            else values[i] = LargeValues.read(heap, large);
        }
        return values;
    }

    /** The stored values, having checked that the chunks of the large ones are live and this row's alone. */
    private @Nullable Object[] claimValues(HeapPage page, int number, int slot) {
        @Nullable Object[] values = page.values(slot);
        for (Object value : values) {
            if (!(value instanceof LargeValue large)) continue;
            require(
                    Tuple.has(page.bytes(), page.offset(slot), Tuple.HAS_LARGE),
                    number,
                    slot,
                    "has a large value, but not the flag for one");
            LargeValues.forEachChunk(heap, large, chunk -> claim(chunk, number, slot));
        }
        return values;
    }

    private void claim(long chunk, int number, int slot) {
        claimedChunks++;
        boolean isFull = heap.read(chunk, (page, chunkPage, chunkSlot) -> {
            require(PageCheck.isLive(page, chunkSlot, statuses), number, slot, "has a large value that is deleted");
            return page.payloadBytes(chunkSlot) == HeapPage.MAX_PAYLOAD_BYTES;
        });
        if (!isFull) return;
        require(
                !claimedPages.get(RowId.page(chunk)),
                number,
                slot,
                "has a large value that loops, or runs into another");
        claimedPages.set(RowId.page(chunk));
    }

    /** How many chunks the rows read so far refer to. */
    long claimedChunks() {
        return claimedChunks;
    }

    private void require(boolean holds, int number, int slot, String otherwise) {
        if (!holds) throw damaged(number, slot, otherwise);
    }

    private CorruptionException damaged(int number, int slot, String problem) {
        return heap.file().damaged(number, "slot " + slot + " " + problem);
    }
}
