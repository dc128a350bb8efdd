package dev.sengi.access;

import dev.sengi.heap.HeapPage;
import dev.sengi.page.RowId;
import dev.sengi.table.CompiledTable;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.Snapshot;
import java.util.BitSet;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** The rows that a snapshot sees among those that a GIN index lists, a page at a time. */
final class PostingsCursor extends BatchCursor {
    private final Postings postings;
    private final IntArrayList roots = new IntArrayList();
    private long from;

    PostingsCursor(
            TableReader source, CompiledTable table, Snapshot snapshot, @Nullable BitSet wanted, Postings postings) {
        super(source, table, snapshot, wanted);
        this.postings = postings;
        if (tracked != null) tracked.startOnTable();
    }

    @Override
    boolean fill() {
        // Addresses first: the tree is not to be entered with a heap page latched.
        long next = postings.from(from);
        if (next == RowId.NONE) return false;
        int number = RowId.page(next);
        roots.clear();
        for (; next != RowId.NONE && RowId.page(next) == number; next = postings.from(next + 1))
            roots.addInt(RowId.slot(next));
        from = next;
        PausePoint.INDEX_READ.pass();
        table.heap().readPage(number, page -> {
            for (int i = 0; i < roots.size(); i++) {
                if (tracked != null) tracked.meetChain(page, roots.getInt(i), batchSize());
                int slot = page.visibleVersion(roots.getInt(i), snapshot);
                if (slot != HeapPage.NO_SLOT) add(page, number, slot, RowId.of(number, slot));
            }
        });
        return next != RowId.NONE;
    }
}
