package dev.sengi.lock;

import dev.sengi.error.SqlState;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.schema.Statistics;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Everyone who waits, in order of arrival. A cycle can only be closed by a new wait, so that is where it is found. */
final class WaitQueue {
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<Locker, Waiter> waiters = new LinkedHashMap<>();
    /** Raised before a waiter looks at its blockers, and read by them after they let go: one sees the other. */
    private final AtomicInteger waiting = new AtomicInteger();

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
            waiters.put(waiter.locker, waiter);
            untangle(waiter);
            return true;
        } finally {
            lock.unlock();
        }
    }

    private void untangle(Waiter waiter) {
        // The newcomer is last in every queue, so a cycle can come back to it only through something that it holds.
        if (waiters.values().stream().noneMatch(other -> other.isHeldUpBy(waiter.locker))) return;
        List<Waiter> cycle = cycleThrough(waiter, true);
        if (cycle.isEmpty()) return;
        List<Waiter> deadlock = cycleThrough(waiter, false);
        if (!deadlock.isEmpty()) {
            waiters.remove(waiter.locker);
            throw deadlockError(deadlock);
        }
        for (; !cycle.isEmpty(); cycle = cycleThrough(waiter, true)) {
            for (int i = 0; i < cycle.size(); i++) {
                Waiter member = cycle.get(i);
                if (!member.isHeldUpBy(cycle.get((i + 1) % cycle.size()).locker)) {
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
                Waiter next = waiters.get(blocker);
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

    private static TransactionConflictException deadlockError(List<Waiter> cycle) {
        StringJoiner story = new StringJoiner("; ", "deadlock detected: ", ". Roll back and try again.");
        for (int i = 0; i < cycle.size(); i++) {
            Waiter member = cycle.get(i);
            story.add(member.locker.transaction + " waits for " + member.wanted.get() + ", held by "
                    + cycle.get((i + 1) % cycle.size()).locker.transaction);
        }
        return new TransactionConflictException(SqlState.DEADLOCK_DETECTED, story.toString());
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
}
