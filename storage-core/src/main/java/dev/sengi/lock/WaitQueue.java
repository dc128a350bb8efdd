package dev.sengi.lock;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.schema.Statistics;
import dev.sengi.spi.LockStatus;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Everyone who waits, in order of arrival. A cycle can only be closed by a new wait, so that is where it is found. */
final class WaitQueue {
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<Locker, Waiter> waiters = new LinkedHashMap<>();
    /** Raised before a waiter looks at its blockers, and read by them after they let go: one sees the other. */
    private final AtomicInteger waiting = new AtomicInteger();

    private final Function<Locker, List<Locker>> enclosingOf;

    WaitQueue(Function<Locker, List<Locker>> enclosingOf) {
        this.enclosingOf = enclosingOf;
    }

    /** Returns false only if it may not wait and would have to. Those that yield are waited for even then. */
    boolean await(Waiter waiter, boolean mayWait) {
        waiting.incrementAndGet();
        try {
            if (!enqueue(waiter, mayWait)) return false;
            if (!waiter.granted) park(waiter);
            return true;
        } finally {
            waiting.decrementAndGet();
        }
    }

    private boolean enqueue(Waiter waiter, boolean mayWait) {
        lock.lock();
        try {
            List<Locker> blockers = blockers(waiter);
            if (blockers.isEmpty()) {
                grant(waiter);
                return true;
            }
            if (!mayWait && (waiter.locker.yields() || !blockers.stream().allMatch(Locker::yields))) return false;
            for (Locker blocker : blockers) {
                if (blocker.yields()) blocker.cancel("a request for its lock");
            }
            waiter.enclosing = enclosingOf.apply(waiter.locker);
            boolean queued = false;
            try {
                waiters.put(waiter.locker, waiter);
                untangle(waiter);
                queued = true;
            } finally {
                if (!queued) waiters.remove(waiter.locker);
            }
            return true;
        } finally {
            lock.unlock();
        }
    }

    private void untangle(Waiter waiter) {
        // The newcomer is last in every queue, so a cycle can come back to it only through something that it holds.
        if (waiter.enclosing.isEmpty() && waiters.values().stream().noneMatch(other -> other.isHeldUpBy(waiter.locker)))
            return;
        List<Waiter> cycle = cycleThrough(waiter, true);
        if (cycle.isEmpty()) return;
        List<Waiter> deadlock = cycleThrough(waiter, false);
        if (!deadlock.isEmpty()) throw deadlockError(deadlock);
        for (; !cycle.isEmpty(); cycle = cycleThrough(waiter, true)) {
            for (int i = 0; i < cycle.size(); i++) {
                Waiter member = cycle.get(i);
                if (holderBehind(member, cycle.get((i + 1) % cycle.size())) == null) {
                    member.jumpsQueue = true;
                    break;
                }
            }
        }
        grantWhatIsFree();
    }

    /** The waiters of a cycle, starting from the given one; empty if there is none. Breadth first. */
    private List<Waiter> cycleThrough(Waiter start, boolean countingQueueOrder) {
        Map<Waiter, Waiter> reachedFrom = new HashMap<>();
        Deque<Waiter> pending = new ArrayDeque<>(List.of(start));
        while (!pending.isEmpty()) {
            Waiter from = pending.remove();
            for (Locker blocker : countingQueueOrder ? blockers(from) : from.holders()) {
                Waiter next = waiterOf(blocker);
                if (next == start) {
                    List<Waiter> cycle = new ArrayList<>();
                    for (Waiter member = from; member != null; member = reachedFrom.get(member)) cycle.add(member);
                    Collections.reverse(cycle);
                    return cycle;
                }
                if (next != null && reachedFrom.putIfAbsent(next, from) == null) pending.add(next);
            }
        }
        return List.of();
    }

    /** The wait that keeps a transaction from going on: its own, or that of one nested in it. */
    private @Nullable Waiter waiterOf(Locker locker) {
        Waiter own = waiters.get(locker);
        if (own != null || locker.boundTo == null) return own;
        for (Waiter waiter : waiters.values()) {
            if (waiter.enclosing.contains(locker)) return waiter;
        }
        return null;
    }

    /** Which of the transactions that {@code next} keeps waiting holds what {@code member} wants; null if it only queues. */
    private static @Nullable Locker holderBehind(Waiter member, Waiter next) {
        if (member.isHeldUpBy(next.locker)) return next.locker;
        return next.enclosing.stream().filter(member::isHeldUpBy).findFirst().orElse(null);
    }

    /** A cycle through an enclosing transaction is no conflict to retry: trying the inner one again would meet it again. */
    private static SengiException deadlockError(List<Waiter> cycle) {
        StringJoiner story = new StringJoiner("; ", "deadlock detected: ", ". ");
        Locker holder = null;
        for (int i = 0; i < cycle.size(); i++) {
            Waiter member = cycle.get(i);
            Waiter next = cycle.get((i + 1) % cycle.size());
            holder = Objects.requireNonNullElse(holderBehind(member, next), next.locker);
            story.add(member.locker.transaction + " waits for " + member.wanted.get() + ", held by "
                    + holder.transaction);
        }
        if (holder == cycle.get(0).locker)
            return new TransactionConflictException(SqlState.DEADLOCK_DETECTED, story + "Roll back and try again.");
        return new SengiException(
                SqlState.DEADLOCK_DETECTED,
                story
                        + "This call is nested in that transaction, on the same thread, so it would wait for ever. Pass the outer transaction down, or make the call after it has ended.");
    }

    /** One who both holds and queues is listed twice. */
    private List<Locker> blockers(Waiter waiter) {
        List<Locker> blockers = new ArrayList<>(waiter.holders());
        for (Waiter earlier : waiters.values()) {
            if (earlier == waiter || waiter.jumpsQueue) break;
            if (waiter.queuesBehind(earlier)) blockers.add(earlier.locker);
        }
        return blockers;
    }

    private void park(Waiter waiter) {
        long start = System.nanoTime();
        waiter.locker.parked = Thread.currentThread();
        try {
            while (!waiter.granted) {
                long left = waiter.locker.nanosLeft(start, waiter.wanted);
                if (left == Long.MAX_VALUE) LockSupport.park(this);
                else LockSupport.parkNanos(this, left);
            }
        } catch (RuntimeException | Error e) {
            if (leave(waiter)) throw e;
        } finally {
            waiter.locker.parked = null;
        }
    }

    /** Returns false if the wish was granted meanwhile. */
    private boolean leave(Waiter waiter) {
        lock.lock();
        try {
            if (waiter.granted) return false;
            waiters.remove(waiter.locker);
            grantWhatIsFree();
            return true;
        } finally {
            lock.unlock();
        }
    }

    /** To be called after letting go of anything that may be waited for. */
    void wake() {
        if (waiting.get() == 0) return;
        lock.lock();
        try {
            grantWhatIsFree();
        } finally {
            lock.unlock();
        }
    }

    private void grantWhatIsFree() {
        for (Iterator<Waiter> all = waiters.values().iterator(); all.hasNext(); ) {
            Waiter waiter = all.next();
            if (isQueued(waiter) || !waiter.holders().isEmpty()) continue;
            all.remove();
            grant(waiter);
        }
    }

    private boolean isQueued(Waiter waiter) {
        for (Waiter earlier : waiters.values()) {
            if (earlier == waiter || waiter.jumpsQueue) return false;
            if (waiter.queuesBehind(earlier)) return true;
        }
        return false;
    }

    private static void grant(Waiter waiter) {
        waiter.grant();
        waiter.granted = true;
        Thread thread = waiter.locker.parked;
        if (thread != null) LockSupport.unpark(thread);
    }

    List<Statistics.Wait> describe() {
        lock.lock();
        try {
            return waiters.values().stream()
                    .map(waiter -> new Statistics.Wait(
                            waiter.locker.transaction.toString(),
                            blockers(waiter).stream()
                                    .distinct()
                                    .map(blocker -> blocker.transaction.toString())
                                    .toList(),
                            waiter.wanted.get()))
                    .toList();
        } finally {
            lock.unlock();
        }
    }

    /** Whom the locker waits for. If it waits, {@code awaited} is told what for. */
    List<Locker> blockersOf(Locker locker, Consumer<LockStatus> awaited) {
        lock.lock();
        try {
            Waiter waiter = waiters.get(locker);
            if (waiter == null) return List.of();
            awaited.accept(waiter.status());
            return blockers(waiter);
        } finally {
            lock.unlock();
        }
    }
}
