package dev.sengi.access;

import dev.sengi.heap.HeapPage;
import dev.sengi.page.RowId;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The rows that a snapshot sees, a page at a time. */
public final class HeapCursor extends BatchCursor {
    private final boolean byRoot;
    /** Pages added later hold nothing that the snapshot sees. */
    private final int pageCount;

    private int number;

    HeapCursor(TableReader source, CompiledTable table, Snapshot snapshot, @Nullable BitSet wanted, boolean byRoot) {
        super(source, table, snapshot, wanted);
        this.byRoot = byRoot;
        if (tracked != null) tracked.startOnTable();
        this.pageCount = table.pageCount();
    }

    /** Loads only the large values that the table's rules read. The others stay pointers. */
    public HeapCursor forChecks() {
        loadWith(CompiledTable::loadInspected);
        return this;
    }

    /** How many pages have been read. */
    public int progress() {
        return number;
    }

    @Override
    boolean fill() {
        if (number == pageCount) return false;
        table.heap().readPage(number, page -> {
            if (page.slotCount() > 1) page.prefetch(0, page.slotCount() - 1);
            for (int slot = 0; slot < page.slotCount(); slot++) {
                if (tracked != null && page.isRow(slot)) tracked.meetVersion(page, slot, batchSize());
                int version = byRoot
                        ? page.visibleVersion(slot, snapshot)
                        : page.isVisibleRow(slot, snapshot) ? slot : HeapPage.NO_SLOT;
                if (version != HeapPage.NO_SLOT) add(page, number, version, RowId.of(number, slot));
            }
        });
        return ++number < pageCount;
    }
}
