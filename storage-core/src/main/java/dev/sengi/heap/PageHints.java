package dev.sengi.heap;

import dev.sengi.buffer.PageFile;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * What is known about each heap page without reading it: two flags and its free space, in the file's hint byte.
 *
 * <p>A flag is set under the page's latch, ahead of the change that makes it true, and cleared only by pruning, so a page
 * without {@link #UNSETTLED} holds no aborted id, and nothing but rows that every snapshot sees. The free space is only a guess. Thread-safe.
 */
public final class PageHints {
    /** May hold a tuple that some snapshot does not see, or a dead slot. Set by every change. */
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

    /** Whether every snapshot, present and future, sees each tuple, so that a reader need judge none. */
    public boolean isAllVisible(int page) {
        return !isUnsettled(page);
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

    void noteChange(int page, HeapPage slots) {
        file.setHints(page, (file.hints(page) & FLAGS) | stepsOf(slots));
    }

    void notePruned(int page, HeapPage slots, int flags) {
        int steps = stepsOf(slots);
        file.setHints(page, flags | steps);
        for (int amount = MIN_OFFERED_STEPS; amount <= steps; amount++) {
            if (searchFrom.get(amount) > page) searchFrom.accumulateAndGet(amount, page, Math::min);
        }
    }

    /** Only an empty page gets the top step, so that every page offered for a full chunk can take it. */
    private static int stepsOf(HeapPage slots) {
        return slots.slotCount() == 0 ? STEPS - 1 : Math.max(0, Math.min(STEPS - 2, slots.payloadRoom() / STEP_BYTES));
    }

    /** The lowest page from {@code notBefore} on that may have room for so long a payload, or -1. Low pages first, so tails empty. */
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
