package dev.sengi.lock;

import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.TableLockMode;
import dev.sengi.txn.Blocker;
import dev.sengi.txn.TransactionState;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One backend's locks, in the order taken, and its limits on waiting. Other threads may read its locks and cancel it. */
@SuppressWarnings("EnumOrdinal") // A mode is packed beside its tag, in memory only.
public final class Locker {
    private static final int MODE_BITS = 3;
    private static final List<TableLockMode> MODES = List.of(TableLockMode.values());
    private static final int CHECKS_PER_CLOCK_READING = 16;

    public final AdvisoryLocks advisory;
    private final LockManager manager;
    final TransactionState transaction;
    private volatile AtomicLongArray held = new AtomicLongArray(8);
    private volatile int heldCount;

    private volatile @Nullable String cancelReason;
    volatile @Nullable Thread parked;
    private volatile boolean yields;
    volatile boolean removed;

    /** Others read it under the lock of the queue in which that thread is waiting. */
    @Nullable
    Thread boundTo;

    private long lockTimeoutNanos;
    private boolean hasDeadline;
    private long deadlineNanos;
    private int checks;

    Locker(LockManager manager, TransactionState transaction) {
        this.manager = manager;
        this.transaction = transaction;
        advisory = manager.advisoryLocksOf(this);
    }

    /** For {@link #releaseSince}. */
    public int mark() {
        return heldCount;
    }

    /** Takes a weak lock without touching anything shared, if no strong one is about. */
    public boolean tryFastLock(long tag, TableLockMode mode) {
        return manager.tryFastLock(this, tag, mode);
    }

    /** Returns false only if it may not wait and would have to. */
    public boolean lock(long tag, TableLockMode mode, boolean mayWait, Supplier<String> wanted) {
        return manager.lock(this, tag, mode, mayWait, wanted);
    }

    /** Releases the locks taken since {@link #mark}, and wakes whoever can now go on, for this or any reason. */
    public void releaseSince(int mark) {
        manager.releaseSince(this, mark);
    }

    /** Wakes those whose blocker has ended or undone something, or whose awaited snapshot has gone. */
    public void wakeWaiters() {
        manager.wake();
    }

    public void await(Blocker blocker, Supplier<String> wanted) {
        manager.awaitBlocker(this, blocker, wanted);
    }

    /** Waits for the end of each transaction that now holds a lock conflicting with that mode. Takes no lock. */
    public void awaitHolders(long tag, TableLockMode mode, Supplier<String> wanted) {
        manager.awaitHolders(this, tag, mode, wanted);
    }

    /** Waits until nobody else has a snapshot older than that CSN. */
    public void awaitSnapshots(long csn, Supplier<String> wanted) {
        manager.awaitSnapshots(this, csn, wanted);
    }

    /** Waits for the other's transaction while the condition holds, which must end before that releases its locks. */
    public void awaitWhile(Locker other, BooleanSupplier inTheWay, Supplier<String> wanted) {
        manager.awaitWhile(this, other, inTheWay, wanted);
    }

    public TransactionState transaction() {
        return transaction;
    }

    /** A locker that yields is cancelled as soon as it is in anyone's way. */
    public void setYields(boolean yields) {
        this.yields = yields;
    }

    /** Says that only that thread will end the transaction, once its present call has returned. Null takes that back. */
    public void bindTo(@Nullable Thread thread) {
        boundTo = thread;
    }

    boolean yields() {
        return yields;
    }

    public void setLockTimeout(Duration timeout) {
        lockTimeoutNanos = nanos(timeout);
    }

    public Duration lockTimeout() {
        return Duration.ofNanos(lockTimeoutNanos);
    }

    /** Forgets an earlier cancel, and sets the time allowed from now; zero for no limit. */
    public void startClock(Duration timeout) {
        if (cancelReason != null) cancelReason = null;
        hasDeadline = !timeout.isZero();
        if (hasDeadline) deadlineNanos = System.nanoTime() + nanos(timeout);
    }

    public void cancel(String reason) {
        cancelReason = reason;
        wake();
    }

    /** Has it look again, if it is waiting, whether it may go on. */
    public void wake() {
        Thread thread = parked;
        if (thread != null) LockSupport.unpark(thread);
    }

    /** Rests for so long, unless it is cancelled or runs out of time first. */
    public void sleep(long nanos) {
        long start = System.nanoTime();
        parked = Thread.currentThread();
        try {
            for (long left = nanos; left > 0; left = nanos - (System.nanoTime() - start)) {
                checkCancelled();
                if (Thread.currentThread().isInterrupted()) throw cancelled("an interrupt");
                LockSupport.parkNanos(hasDeadline ? Math.min(left, nanosToDeadline()) : left);
            }
        } finally {
            parked = null;
        }
    }

    public void checkCancelled() {
        transaction.requireNotOvertaken();
        String reason = cancelReason;
        if (reason != null) throw cancelled(reason);
        if (hasDeadline && ++checks % CHECKS_PER_CLOCK_READING == 0) nanosToDeadline();
    }

    /** How much longer a wait that began then may last. Throws if it may not go on. */
    long nanosLeft(long waitStartNanos, Supplier<String> wanted) {
        checkCancelled();
        if (Thread.currentThread().isInterrupted()) throw cancelled("an interrupt while waiting for " + wanted.get());
        long left = hasDeadline ? nanosToDeadline() : Long.MAX_VALUE;
        if (lockTimeoutNanos == 0) return left;
        long lockLeft = lockTimeoutNanos - (System.nanoTime() - waitStartNanos);
        if (lockLeft <= 0)
            throw new LockNotAvailableException(
                    "canceling statement due to lock timeout, while waiting for " + wanted.get());
        return Math.min(left, lockLeft);
    }

    private long nanosToDeadline() {
        long left = deadlineNanos - System.nanoTime();
        if (left <= 0) throw cancelled("statement timeout");
        return left;
    }

    private static SengiException cancelled(String reason) {
        return new SengiException(SqlState.QUERY_CANCELED, "canceling statement due to " + reason);
    }

    private static long nanos(Duration timeout) {
        return Math.min(Long.MAX_VALUE / 2, TimeUnit.NANOSECONDS.convert(timeout));
    }

    boolean holds(long tag, TableLockMode mode) {
        long wanted = tag << MODE_BITS | mode.ordinal();
        AtomicLongArray locks = held;
        for (int i = heldCount - 1; i >= 0; i--) {
            if (locks.getPlain(i) == wanted) return true;
        }
        return false;
    }

    /** A stale answer is followed by a wake-up, since every release ends with one. */
    boolean holdsConflicting(long tag, TableLockMode mode) {
        if (removed) return false;
        for (int i = heldCount - 1; i >= 0; i--) {
            if (LockTag.conflict(tagAt(i), modeAt(i), tag, mode)) return true;
        }
        return false;
    }

    void add(long tag, TableLockMode mode) {
        int count = heldCount;
        if (count == held.length()) {
            AtomicLongArray grown = new AtomicLongArray(2 * count);
            for (int i = 0; i < count; i++) grown.setPlain(i, held.getPlain(i));
            held = grown;
        }
        held.setRelease(count, tag << MODE_BITS | mode.ordinal());
        heldCount = count + 1;
    }

    void keepFirst(int count) {
        heldCount = count;
    }

    long tagAt(int index) {
        return held.getAcquire(index) >>> MODE_BITS;
    }

    TableLockMode modeAt(int index) {
        return MODES.get((int) held.getAcquire(index) & ((1 << MODE_BITS) - 1));
    }
}
