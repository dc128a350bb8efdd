package dev.sengi.access;

import dev.sengi.codec.ByteWriter;
import dev.sengi.guard.CallGuard;
import dev.sengi.lock.Locker;
import dev.sengi.spi.ColumnScan;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.ElementTest;
import dev.sengi.spi.KeyRange;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowLoader;
import dev.sengi.txn.Snapshot;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ways in which one backend reads a table under a snapshot. Columns outside {@code wanted} may be left null. */
public final class TableReader {
    final CallGuard guard;
    final Locker locker;
    final KeyCache keys;
    final IndexCleaner cleaner;
    final ConflictTracker conflicts;
    final ByteWriter keyBytes = new ByteWriter();
    private final Snapshots snapshots;

    public TableReader(
            CallGuard guard,
            Locker locker,
            Snapshots snapshots,
            KeyCache keys,
            IndexCleaner cleaner,
            ConflictTracker conflicts) {
        this.conflicts = conflicts;
        this.guard = guard;
        this.locker = locker;
        this.snapshots = snapshots;
        this.keys = keys;
        this.cleaner = cleaner;
    }

    /** In the order of their slots, each row with its own address. */
    public HeapCursor scan(CompiledTable table, Snapshot snapshot, @Nullable BitSet wanted) {
        return new HeapCursor(this, table, snapshot, wanted, false);
    }

    public ColumnScan scanColumns(CompiledTable table, Snapshot snapshot, BitSet wanted, CursorOwner owner) {
        return new HeapColumns(this, table, snapshot, wanted, owner);
    }

    /** Each row with the address of its HOT chain's root, which is what an index entry names. */
    public HeapCursor scanRoots(CompiledTable table, Snapshot snapshot, @Nullable BitSet wanted) {
        return new HeapCursor(this, table, snapshot, wanted, true);
    }

    /** The row at an address, if the snapshot sees one there. */
    public BatchCursor fetch(CompiledTable table, Snapshot snapshot, long rowId) {
        return new SlotCursor(this, table, snapshot, rowId);
    }

    /** A range of a valid index, in its order or backwards. */
    public BatchCursor scan(
            CompiledTable table,
            Snapshot snapshot,
            @Nullable BitSet wanted,
            CompiledIndex index,
            KeyRange range,
            boolean backwards) {
        return new IndexCursor(this, table, snapshot, wanted, index, range, backwards);
    }

    /** The rows that may pass the tests. Where the GIN index cannot tell, as for an empty array, that is all of them. */
    public BatchCursor search(
            CompiledTable table,
            Snapshot snapshot,
            @Nullable BitSet wanted,
            CompiledIndex index,
            List<ElementTest> tests) {
        Postings postings =
                index.file().isCompleteFor(snapshot) ? Postings.of(index, tests, locker::checkCancelled) : null;
        return postings == null
                ? scan(table, snapshot, wanted)
                : new PostingsCursor(this, table, snapshot, wanted, postings);
    }

    /** Whether the snapshot can see at most one row in the range, so that {@link #lookUp} serves. */
    public boolean isSingleRow(CompiledIndex index, KeyRange range, Snapshot snapshot) {
        return KeyLookup.suits(index, range, snapshot) && !snapshots.maySeeKeyTwice();
    }

    public Cursor lookUp(
            CompiledTable table,
            Snapshot snapshot,
            @Nullable BitSet wanted,
            CompiledIndex index,
            KeyRange range,
            RowLoader loader) {
        return guard.call(() -> KeyLookup.read(this, table, snapshot, wanted, index, range, loader));
    }
}
