package dev.sengi.heap;

import dev.sengi.page.RowId;
import dev.sengi.schema.RowLockMode;
import dev.sengi.txn.Outcome;
import dev.sengi.txn.StatusTable;
import dev.sengi.txn.TransactionState;
import java.util.BitSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The row locks of one heap, kept off its pages: for each page, a bitmap of slots for each locker and mode. A lock
 * lapses when its transaction id stops running, so nothing is done at commit. The caller holds the page's exclusive
 * latch, except to {@link #sweep}.
 */
final class RowLocks {
    private static final int MIN_SWEEP_PAGES = 64;

    private final StatusTable statuses;
    private final ConcurrentHashMap<Integer, Holding> byPage = new ConcurrentHashMap<>();
    /** Spares the writers of a table whose rows are never locked their look-ups. */
    private volatile boolean everUsed;

    private volatile int sweepAtPages = MIN_SWEEP_PAGES;

    private record Holding(
            long xid,
            RowLockMode mode,
            BitSet slots,
            @Nullable Holding next) {}

    RowLocks(StatusTable statuses) {
        this.statuses = statuses;
    }

    /** The id of another transaction whose lock conflicts, or 0. */
    long conflicting(long rowId, RowLockMode mode, TransactionState transaction) {
        for (Holding held = first(rowId); held != null; held = held.next) {
            if (held.slots.get(RowId.slot(rowId))
                    && conflict(held.mode, mode)
                    && transaction.outcomeOf(held.xid) == Outcome.RUNNING) return held.xid;
        }
        return 0;
    }

    private static boolean conflict(RowLockMode held, RowLockMode wanted) {
        return switch (held) {
            case KEY_SHARE -> wanted == RowLockMode.UPDATE;
            case SHARE -> wanted == RowLockMode.UPDATE || wanted == RowLockMode.NO_KEY_UPDATE;
            case NO_KEY_UPDATE -> wanted != RowLockMode.KEY_SHARE;
            case UPDATE -> true;
        };
    }

    /** Whether the transaction holds the row in that mode or a stronger one. */
    boolean isHeld(long rowId, RowLockMode mode, TransactionState transaction) {
        for (Holding held = first(rowId); held != null; held = held.next) {
            if (held.slots.get(RowId.slot(rowId))
                    && held.mode.compareTo(mode) >= 0
                    && transaction.outcomeOf(held.xid) == Outcome.OWN) return true;
        }
        return false;
    }

    void add(long rowId, RowLockMode mode, long xid) {
        for (Holding held = first(rowId); held != null; held = held.next) {
            if (held.xid == xid && held.mode == mode) {
                held.slots.set(RowId.slot(rowId));
                return;
            }
        }
        if (!everUsed) everUsed = true;
        BitSet slots = new BitSet();
        slots.set(RowId.slot(rowId));
        byPage.compute(RowId.page(rowId), (page, others) -> new Holding(xid, mode, slots, running(others)));
        if (byPage.size() >= sweepAtPages) sweep();
    }

    /** Gives a row's new version the locks that others hold on the old. */
    void passOn(long oldRowId, long newRowId, TransactionState updater) {
        for (Holding held = first(oldRowId); held != null; held = held.next) {
            if (held.slots.get(RowId.slot(oldRowId)) && updater.outcomeOf(held.xid) == Outcome.RUNNING)
                add(newRowId, held.mode, held.xid);
        }
    }

    /** For a slot that is being reused: a lock may outlast a version that aborted. */
    void clear(long rowId) {
        for (Holding held = first(rowId); held != null; held = held.next) held.slots.clear(RowId.slot(rowId));
    }

    void sweep() {
        for (Integer page : byPage.keySet()) byPage.computeIfPresent(page, (same, held) -> running(held));
        sweepAtPages = Math.max(MIN_SWEEP_PAGES, 2 * byPage.size());
    }

    private @Nullable Holding first(long rowId) {
        // No shortcut through isEmpty(), which can be wrong while the locks of other pages change.
        return everUsed ? byPage.get(RowId.page(rowId)) : null;
    }

    private @Nullable Holding running(@Nullable Holding all) {
        Holding kept = null;
        for (Holding held = all; held != null; held = held.next) {
            if (statuses.status(held.xid) < 0) kept = new Holding(held.xid, held.mode, held.slots, kept);
        }
        return kept;
    }
}
