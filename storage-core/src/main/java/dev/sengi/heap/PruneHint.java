package dev.sengi.heap;

import dev.sengi.buffer.Page;

/**
 * When pruning a page can next succeed, kept in the page's memo: once the horizon reaches the commit of its oldest
 * deleter, or after a rollback. A lost memo is 0, which says to try.
 *
 * <pre>
 * 16 bits  the low bits of the count of rollbacks when all tuples were last judged, the top one set
 * 48 bits  the lowest CSN that a deleter has, or can get
 * </pre>
 */
final class PruneHint {
    private static final int CSN_BITS = 48;
    private static final long KNOWN = Long.MIN_VALUE;

    /** For a page on which nothing is deleted. */
    static final long NEVER = (1L << CSN_BITS) - 1;

    private PruneHint() {}

    static long oldestDeleter(Page page) {
        return page.memo() & NEVER;
    }

    static void setOldestDeleter(Page page, long csn) {
        page.setMemo((page.memo() & ~NEVER) | Math.min(csn, NEVER));
    }

    static boolean hasSeen(Page page, long rollbacks) {
        return (page.memo() & ~NEVER) == (rollbacks << CSN_BITS | KNOWN);
    }

    static void setSeen(Page page, long rollbacks) {
        page.setMemo(rollbacks << CSN_BITS | KNOWN | oldestDeleter(page));
    }
}
