package dev.sengi.lock;

import dev.sengi.schema.Statistics;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.LockStatus;
import dev.sengi.txn.Blocker;
import dev.sengi.txn.TransactionState;
import dev.sengi.util.Roster;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Grants locks, and makes transactions wait for one another. Thread-safe. */
public final class LockManager {
    private static final int PARTITIONS = 1024;

    private final WaitQueue queue = new WaitQueue(this::enclosing);
    private final AdvisoryTable advisory = new AdvisoryTable();
    private final Roster<Locker> lockers = new Roster<>();
    private final Map<TransactionState, Locker> byTransaction = new ConcurrentHashMap<>();
    /** Strong locks held or asked for, by a hash of the tag. */
    private final AtomicIntegerArray strongLocks = new AtomicIntegerArray(PARTITIONS);

    public Locker addLocker(TransactionState transaction) {
        Locker locker = new Locker(this, transaction);
        byTransaction.put(transaction, locker);
        lockers.add(locker);
        return locker;
    }

    /** From now on nobody waits for it, whatever it still holds. */
    public void remove(Locker locker) {
        locker.removed = true;
        lockers.remove(locker);
        byTransaction.remove(locker.transaction);
        queue.wake();
    }

    /** The other transactions that cannot go on until the current thread's call returns. */
    private List<Locker> enclosing(Locker inner) {
        List<Locker> outer = new ArrayList<>();
        for (Locker other : lockers) {
            if (other != inner && other.boundTo == Thread.currentThread()) outer.add(other);
        }
        return outer;
    }

    AdvisoryLocks advisoryLocksOf(Locker locker) {
        return new AdvisoryLocks(locker, advisory, queue);
    }

    boolean tryFastLock(Locker locker, long tag, TableLockMode mode) {
        if (locker.holds(tag, mode)) return true;
        if (!isWeak(mode) || strongLocks.get(partition(tag)) != 0) return false;
        int mark = locker.mark();
        locker.add(tag, mode);
        if (strongLocks.get(partition(tag)) == 0) return true;
        releaseSince(locker, mark);
        return false;
    }

    boolean lock(Locker locker, long tag, TableLockMode mode, boolean mayWait, Supplier<String> wanted) {
        if (tryFastLock(locker, tag, mode)) return true;
        boolean granted = false;
        if (isStrong(mode)) strongLocks.incrementAndGet(partition(tag));
        try {
            granted = queue.await(new LockRequest(locker, tag, mode, wanted), mayWait);
            return granted;
        } finally {
            if (!granted && isStrong(mode)) strongLocks.decrementAndGet(partition(tag));
        }
    }

    void releaseSince(Locker locker, int mark) {
        int count = locker.mark();
        if (count > mark) locker.keepFirst(mark);
        for (int i = mark; i < count; i++) {
            if (isStrong(locker.modeAt(i))) strongLocks.decrementAndGet(partition(locker.tagAt(i)));
        }
        queue.wake();
    }

    void wake() {
        queue.wake();
    }

    void awaitBlocker(Locker locker, Blocker blocker, Supplier<String> wanted) {
        Locker other = byTransaction.get(blocker.owner());
        if (other != null) awaitWhile(locker, other, blocker::isInTheWay, wanted);
    }

    void awaitHolders(Locker locker, long tag, TableLockMode mode, Supplier<String> wanted) {
        Map<Locker, Long> holders = new LinkedHashMap<>();
        for (Locker other : lockers) {
            // Read first: if the holder found is a later transaction, it began after the caller's change.
            long endings = other.transaction.endings();
            if (other != locker && other.holdsConflicting(tag, mode)) holders.put(other, endings);
        }
        holders.forEach((other, endings) -> awaitWhile(
                locker,
                other,
                () -> other.transaction.endings() == endings && other.holdsConflicting(tag, mode),
                wanted));
    }

    void awaitSnapshots(Locker locker, long csn, Supplier<String> wanted) {
        for (Locker other : lockers) {
            if (other != locker) awaitWhile(locker, other, () -> other.transaction.oldestSnapshotCsn() < csn, wanted);
        }
    }

    public List<Statistics.Wait> waits() {
        return queue.describe();
    }

    /** A backend's locks, of which the last may be one that it waits for, and whom it then waits for. */
    public record Holdings(List<LockStatus> locks, List<Locker> blockers) {}

    public Holdings holdingsOf(Locker locker) {
        Set<LockStatus> locks = new LinkedHashSet<>();
        for (int i = 0; i < locker.mark(); i++) locks.add(LockTag.status(locker.tagAt(i), locker.modeAt(i), true));
        long xid = locker.transaction.topXid();
        if (xid != 0) locks.add(new LockStatus(LockStatus.Target.TRANSACTION, xid, TableLockMode.EXCLUSIVE, true));
        if (locker.advisory.holdsAny()) locks.addAll(advisory.heldBy(locker));
        List<Locker> blockers = queue.blockersOf(locker, locks::add);
        return new Holdings(List.copyOf(locks), blockers);
    }

    void awaitWhile(Locker locker, Locker other, BooleanSupplier inTheWay, Supplier<String> wanted) {
        if (!inTheWay.getAsBoolean()) return;
        queue.await(
                new Waiter(locker, wanted) {
                    @Override
                    List<Locker> holders() {
                        return isHeldUpBy(other) ? List.of(other) : List.of();
                    }

                    @Override
                    boolean isHeldUpBy(Locker candidate) {
                        return candidate == other && !other.removed && inTheWay.getAsBoolean();
                    }

                    @Override
                    LockStatus status() {
                        return new LockStatus(
                                LockStatus.Target.TRANSACTION, other.transaction.topXid(), TableLockMode.SHARE, false);
                    }
                },
                true);
    }

    static boolean isWeak(TableLockMode mode) {
        return mode.compareTo(TableLockMode.ROW_EXCLUSIVE) <= 0;
    }

    private static boolean isStrong(TableLockMode mode) {
        return TableLockConflicts.between(mode, TableLockMode.ROW_EXCLUSIVE);
    }

    private static int partition(long tag) {
        return (int) tag & (PARTITIONS - 1);
    }

    private final class LockRequest extends Waiter {
        private final long tag;
        private final TableLockMode mode;

        LockRequest(Locker locker, long tag, TableLockMode mode, Supplier<String> wanted) {
            super(locker, wanted);
            this.tag = tag;
            this.mode = mode;
        }

        @Override
        List<Locker> holders() {
            List<Locker> holders = new ArrayList<>();
            for (Locker other : lockers) {
                if (isHeldUpBy(other)) holders.add(other);
            }
            return holders;
        }

        @Override
        boolean isHeldUpBy(Locker other) {
            return other != locker && other.holdsConflicting(tag, mode);
        }

        @Override
        boolean queuesBehind(Waiter earlier) {
            return earlier instanceof LockRequest request && LockTag.conflict(request.tag, request.mode, tag, mode);
        }

        @Override
        void grant() {
            locker.add(tag, mode);
        }

        @Override
        LockStatus status() {
            return LockTag.status(tag, mode, false);
        }
    }
}
