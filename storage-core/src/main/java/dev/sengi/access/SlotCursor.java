package dev.sengi.access;

import dev.sengi.page.RowId;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;

/** The row at one address, which need not exist, if a snapshot sees it. */
final class SlotCursor extends BatchCursor {
    private final long rowId;

    SlotCursor(TableReader source, CompiledTable table, Snapshot snapshot, long rowId) {
        super(source, table, snapshot, null);
        this.rowId = rowId;
        if (tracked != null) tracked.startOnTable();
    }

    @Override
    boolean fill() {
        int number = RowId.page(rowId);
        int slot = RowId.slot(rowId);
        if (number < 0 || number >= table.pageCount()) return false;
        table.heap().readPage(number, page -> {
            if (slot >= page.slotCount() || !page.isRow(slot)) return;
            if (tracked != null) tracked.meetVersion(page, slot, batchSize());
            if (page.isVisibleRow(slot, snapshot)) add(page, number, slot, rowId);
        });
        return false;
    }
}
