package dev.sengi.vacuum;

import dev.sengi.heap.Heap;
import dev.sengi.txn.Transactions;

/** Tells when a heap that only grows is worth a pass, which marks its new pages all-visible. */
final class GrowthWatch {
    private static final int MIN_PAGES = 64;
    private static final int SHARE = 10;

    private int settledPages;

    /** The page count when growth was noticed, or 0; and what those pages' inserters were then waiting for. */
    private int noticedPages;

    private long nextXid;
    private long csn;

    GrowthWatch(Heap heap) {
        while (settledPages < heap.file().pageCount() && heap.hints().isAllVisible(settledPages)) settledPages++;
    }

    /** Whether there is growth that a pass should see to, now or later. */
    boolean hasGrown(Heap heap, Transactions transactions) {
        int pages = heap.file().pageCount();
        settledPages = Math.min(settledPages, pages);
        if (noticedPages == 0 && pages - settledPages >= MIN_PAGES + pages / SHARE) {
            noticedPages = pages;
            nextXid = transactions.statuses().nextXid();
            csn = 0;
        }
        return noticedPages != 0;
    }

    /** Whether all who wrote those pages have ended, and every snapshot knows it. */
    boolean isRipe(Transactions transactions) {
        if (noticedPages == 0) return false;
        if (csn == 0 && transactions.oldestRunningXid() >= nextXid) csn = transactions.lastCsn();
        return csn != 0 && transactions.horizon() >= csn;
    }

    void noteVacuumed() {
        settledPages = noticedPages;
        noticedPages = 0;
    }
}
