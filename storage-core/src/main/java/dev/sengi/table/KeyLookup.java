package dev.sengi.table;

import dev.sengi.btree.BTree;
import dev.sengi.buffer.Page;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.RowId;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.KeyRange;
import dev.sengi.txn.Snapshot;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The short way to the row with a unique key, for when the index has at most one entry with it, as it mostly does. */
final class KeyLookup implements Cursor {
    private final long rowId;
    private @Nullable Object @Nullable [] row;

    private KeyLookup(long rowId, @Nullable Object @Nullable [] row) {
        this.rowId = rowId;
        this.row = row;
    }

    static boolean suits(Index index, KeyRange range, Snapshot snapshot) {
        return range.equal().length == index.keyCount()
                && index.definition().unique()
                && index.file().isCompleteFor(snapshot);
    }

    /** Reads the row at once. Returns null if it takes an {@link IndexCursor}. */
    static @Nullable Cursor tryRead(
            Workspace work, Table table, Snapshot snapshot, @Nullable BitSet wanted, Index index, KeyRange range) {
        work.locker.checkCancelled();
        long root = index.tree()
                .onlyRowWith(KeyBounds.prefixOf(index, range, work.keyBytes).toArray());
        if (root == BTree.UNSURE) return null;
        if (root == RowId.NONE) return new KeyLookup(RowId.NONE, null);
        int slot;
        @Nullable Object[] row;
        Page latched = table.heap.file().latchShared(RowId.page(root));
        try {
            HeapPage page = new HeapPage(latched.bytes());
            slot = page.visibleVersion(RowId.slot(root), snapshot);
            if (slot == HeapPage.NO_SLOT) return new KeyLookup(RowId.NONE, null);
            row = table.reader(wanted).read(page, latched.number(), slot);
        } finally {
            latched.unlatchShared();
        }
        return new KeyLookup(RowId.of(latched.number(), slot), table.loadLargeValues(row));
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        @Nullable Object[] next = row;
        row = null;
        return next;
    }

    @Override
    public long rowId() {
        return rowId;
    }
}
