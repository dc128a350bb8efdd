package dev.sengi.heap;

import dev.sengi.buffer.PageFile;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * What is known about each heap page without reading it: two flags and its free space, in the file's hint byte.
 *
 * <p>A flag is set under the page's latch, ahead of the change that makes it true, and cleared only by pruning, so a page
 * without {@link #UNSETTLED} holds no aborted id. The free space is only a guess. Thread-safe.
 */
public final class PageHints {
    /** May hold a tuple whose inserter has not committed. Set by every change. */
    static final int UNSETTLED = 0x80;
    /** May hold a deleted tuple or a dead slot. */
    static final int GARBAGE = 0x40;

    private static final int FLAGS = UNSETTLED | GARBAGE;
    private static final int STEP_BYTES = 128;
    private static final int STEPS = 64;
    /** Less room than this is left to updates of the page's own rows. */
    private static final int MIN_OFFERED_STEPS = 6;

    private final PageFile file;
    /** For each amount of room, a page below which there is none with so much. */
    private final AtomicIntegerArray searchFrom = new AtomicIntegerArray(STEPS);

    PageHints(PageFile file) {
        this.file = file;
    }

    public boolean isUnsettled(int page) {
        return (file.hints(page) & UNSETTLED) != 0;
    }

    public boolean mayHoldGarbage(int page) {
        return (file.hints(page) & GARBAGE) != 0;
    }

    /** Whether the page had no slots when last seen. */
    public boolean looksEmpty(int page) {
        return file.hints(page) == STEPS - 1;
    }

    /** Sets flags ahead of the change that makes them true, so that no failure in between can leave them unset. */
    void expectChange(int page, int flags) {
        file.setHints(page, file.hints(page) | flags);
    }

    void noteChange(int page, int freeBytes) {
        file.setHints(page, (file.hints(page) & FLAGS) | stepsOf(freeBytes));
    }

    void notePruned(int page, int freeBytes, int flags) {
        int steps = stepsOf(freeBytes);
        file.setHints(page, flags | steps);
        for (int amount = MIN_OFFERED_STEPS; amount <= steps; amount++) {
            if (searchFrom.get(amount) > page) searchFrom.accumulateAndGet(amount, page, Math::min);
        }
    }

    /** Only an empty page gets the top step, so that every page offered for a full chunk can take it. */
    private static int stepsOf(int freeBytes) {
        return freeBytes == HeapPage.roomFor(HeapPage.MAX_PAYLOAD_BYTES)
                ? STEPS - 1
                : Math.min(STEPS - 2, freeBytes / STEP_BYTES);
    }

    /** The lowest page from {@code notBefore} on that may have so much room, or -1. Low pages first, so tails empty. */
    int findRoom(int bytes, int notBefore) {
        int steps = Math.min(STEPS - 1, Math.max(MIN_OFFERED_STEPS, (bytes + STEP_BYTES - 1) / STEP_BYTES));
        int start = searchFrom.get(steps);
        int count = file.pageCount();
        int page = Math.max(start, notBefore);
        while (page < count && (file.hints(page) & ~FLAGS) < steps) page++;
        if (notBefore <= start) searchFrom.compareAndSet(steps, start, Math.min(page, count));
        return page < count ? page : -1;
    }
}
