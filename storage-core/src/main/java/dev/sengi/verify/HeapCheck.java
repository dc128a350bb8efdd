package dev.sengi.verify;

import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.txn.StatusTable;
import java.nio.ByteBuffer;
import java.util.BitSet;

/** Checks a heap's pages: their layout, tuple headers and HOT chains, and what vacuum believes about them. */
final class HeapCheck {
    private final Heap heap;
    private final CheckScope scope;
    private final StatusTable statuses;
    private final Report report;

    HeapCheck(Heap heap, CheckScope scope, Report report) {
        this.heap = heap;
        this.scope = scope;
        this.statuses = scope.statuses();
        this.report = report;
    }

    /** Returns the pages that cannot be read. */
    BitSet run() {
        BitSet unreadable = new BitSet();
        for (int number = 0; number < heap.file().pageCount(); number++) {
            scope.checkCancelled().run();
            int page = number;
            if (!report.attempt(page, () -> heap.readPage(page, slots -> checkPage(page, slots)))) unreadable.set(page);
        }
        return unreadable;
    }

    private void checkPage(int number, HeapPage page) {
        Pages.requireLogged(heap.file(), number, page.bytes(), scope);
        String fault = PageCheck.ofHeap(page, number, statuses);
        if (fault != null) throw heap.file().damaged(number, fault);
        if (heap.hints().isUnsettled(number)) return;
        for (int slot = 0; slot < page.slotCount(); slot++) {
            if (page.hasTuple(slot) && !isSettled(page.bytes(), page.offset(slot)))
                throw heap.file().damaged(number, "vacuum takes it for settled, but slot " + slot + " is not");
        }
    }

    private boolean isSettled(ByteBuffer page, int at) {
        return statuses.status(Tuple.xmin(page, at)) > 0 && Tuple.xmax(page, at) == 0;
    }
}
