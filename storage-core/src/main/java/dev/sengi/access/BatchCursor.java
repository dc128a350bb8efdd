package dev.sengi.access;

import static java.util.Objects.requireNonNull;

import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.spi.Cursor;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowLoader;
import dev.sengi.txn.Snapshot;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A cursor that reads a few rows at each visit to the engine, and loads their large values only as it gives them. */
public abstract class BatchCursor implements Cursor {
    /** Marks the address of a chain's root, for a row that came from an index. */
    private static final long ROOT = Long.MIN_VALUE;

    final TableReader source;
    final CompiledTable table;
    final Snapshot snapshot;

    private final Heap.TupleReader<@Nullable Object[]> reader;
    /** Null unless the transaction is serializable. */
    final @Nullable TrackedScan tracked;

    @Nullable
    CursorOwner owner;

    private RowLoader loader = RowLoader.WHOLE;
    private @Nullable Object[][] rows = new Object[2][];
    private long[] rowIds = new long[2];
    private int size;
    private int position;
    private boolean hasLargeValues;
    private boolean exhausted;

    BatchCursor(TableReader source, CompiledTable table, Snapshot snapshot, @Nullable BitSet wanted) {
        this.source = source;
        this.table = table;
        this.snapshot = snapshot;
        this.tracked =
                source.conflicts.isTracking() ? new TrackedScan(source.conflicts, source.guard, table, snapshot) : null;
        this.reader = table.reader(wanted);
    }

    /** Calls {@link #add} any number of times, and returns whether there may be more. */
    abstract boolean fill();

    /** Makes the cursor fail once that statement has ended. */
    public final Cursor ownedBy(CursorOwner command) {
        owner = command;
        loader = command.loader();
        return this;
    }

    final void loadWith(RowLoader other) {
        loader = other;
    }

    /** How many rows the batch has so far. */
    final int batchSize() {
        return size;
    }

    /** The page is latched. */
    final void add(HeapPage page, int number, int slot, long rowId) {
        add(reader.read(page, number, slot), rowId);
        hasLargeValues |= Tuple.has(page.bytes(), page.offset(slot), Tuple.HAS_LARGE);
    }

    /** Takes a row that the snapshot is known to see, and that was not read from the heap. */
    final void addFromIndex(@Nullable Object[] row, long root) {
        add(row, root | ROOT);
    }

    private void add(@Nullable Object[] row, long rowId) {
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, 8 * size);
            rowIds = Arrays.copyOf(rowIds, 8 * size);
        }
        rows[size] = row;
        rowIds[size++] = rowId;
    }

    @Override
    public final @Nullable Object @Nullable [] next() {
        if (owner != null) owner.requireHolding(snapshot);
        if (position == size && (exhausted || !source.guard.call(this::refill))) {
            if (tracked != null) {
                tracked.passBatch();
                tracked.readToEnd();
            }
            return null;
        }
        if (tracked != null) tracked.give(position, rowIds[position]);
        @Nullable Object[] row = rows[position++];
        return hasLargeValues ? source.guard.call(() -> loader.load(table, row)) : row;
    }

    private boolean refill() {
        size = 0;
        position = 0;
        hasLargeValues = false;
        while (size == 0 && !exhausted) {
            source.locker.checkCancelled();
            if (tracked != null) tracked.passBatch();
            exhausted = !fill();
        }
        return size > 0;
    }

    @Override
    public final long rowId() {
        long rowId = rowIds[position - 1];
        if (rowId >= 0) return rowId;
        if (owner != null) owner.requireHolding(snapshot);
        return source.guard.call(() -> requireNonNull(
                table.heap().readVisible(rowId & ~ROOT, snapshot, (page, number, slot) -> RowId.of(number, slot))));
    }
}
