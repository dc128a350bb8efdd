package dev.sengi.verify;

import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.PageHeader;
import dev.sengi.txn.StatusTable;
import java.util.BitSet;

/** Checks a heap's pages: their layout, tuple headers and HOT chains. */
final class HeapCheck {
    private final Heap heap;
    private final StatusTable statuses;
    private final Report report;

    HeapCheck(Heap heap, StatusTable statuses, Report report) {
        this.heap = heap;
        this.statuses = statuses;
        this.report = report;
    }

    /** Returns the pages that cannot be read. */
    BitSet run(Runnable betweenPages) {
        BitSet unreadable = new BitSet();
        for (int number = 0; number < heap.file().pageCount(); number++) {
            betweenPages.run();
            int page = number;
            if (!report.attempt(page, () -> heap.readPage(page, slots -> checkPage(page, slots)))) unreadable.set(page);
        }
        return unreadable;
    }

    private void checkPage(int number, HeapPage page) {
        require(PageHeader.kind(page.bytes()) == PageHeader.HEAP, number, "it is not a heap page");
        require(
                page.freeBytes() >= 0 && page.lowestTuple() <= PageHeader.PAGE_BYTES,
                number,
                "its slots overlap its tuples");
        BitSet used = new BitSet();
        int unused = 0;
        for (int slot = 0; slot < page.slotCount(); slot++) {
            if (page.isUnused(slot)) unused++;
            if (!page.hasTuple(slot)) continue;
            int start = page.offset(slot);
            int end = start + page.length(slot);
            boolean inRange =
                    start >= page.lowestTuple() && end <= PageHeader.PAGE_BYTES && end - start > Tuple.HEADER_BYTES;
            require(
                    inRange && used.get(start, end).isEmpty(),
                    number,
                    "the tuple in slot " + slot + " is out of range, or overlaps another");
            used.set(start, end);
            checkIds(number, page, slot);
        }
        require(used.cardinality() == PageHeader.PAGE_BYTES - page.lowestTuple(), number, "its tuples leave holes");
        require(unused == page.unusedCount(), number, "it miscounts its unused slots");
        checkChains(number, page);
    }

    private void checkIds(int number, HeapPage page, int slot) {
        long xmin = Tuple.xmin(page.bytes(), page.offset(slot));
        long xmax = Tuple.xmax(page.bytes(), page.offset(slot));
        require(
                Math.max(xmin, xmax) < statuses.nextXid(),
                number,
                "slot " + slot + " names a transaction that has not begun");
        boolean settled = statuses.status(xmin) > 0 && xmax == 0;
        require(
                settled || heap.hints().isUnsettled(number),
                number,
                "vacuum takes it for settled, but slot " + slot + " is not");
    }

    private void checkChains(int number, HeapPage page) {
        BitSet reached = new BitSet();
        for (int root = 0; root < page.slotCount(); root++) {
            require(
                    !page.isRedirect(root) || isHeapOnly(page, page.length(root)),
                    number,
                    "slot " + root + " redirects to no heap-only tuple");
            for (int slot = page.firstVersion(root); slot != HeapPage.NO_SLOT; slot = page.nextVersion(slot)) {
                require(!reached.get(slot), number, "slot " + slot + " is in two HOT chains, or in a loop");
                reached.set(slot);
                // The slot of an aborted successor may have been reused, even by a tuple with the same xmin.
                if (statuses.status(Tuple.xmax(page.bytes(), page.offset(slot))) == StatusTable.ABORTED) break;
            }
        }
        for (int slot = reached.nextClearBit(0); slot < page.slotCount(); slot = reached.nextClearBit(slot + 1)) {
            require(
                    !isHeapOnly(page, slot) || heap.isDead(page, slot, Long.MAX_VALUE),
                    number,
                    "no HOT chain reaches the live tuple in slot " + slot);
        }
    }

    private static boolean isHeapOnly(HeapPage page, int slot) {
        return page.hasTuple(slot) && Tuple.has(page.bytes(), page.offset(slot), Tuple.HEAP_ONLY);
    }

    private void require(boolean holds, int number, String otherwise) {
        if (!holds) throw heap.file().damaged(number, otherwise);
    }
}
