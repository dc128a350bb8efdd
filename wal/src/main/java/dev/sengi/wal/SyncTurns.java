package dev.sengi.wal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Decides who syncs the log next. One thread leads at a time, and the others sleep until their records are durable or
 * the turn is free. The turn is never handed over, since a virtual thread that is woken may have no carrier to run on.
 * Thread-safe.
 */
final class SyncTurns {
    private final long patienceNanos;
    /** A monitor, since waiting for a {@code Lock} allocates, and a turn must end even when the heap is full. */
    private final Object lock = new Object();

    private final List<Follower> followers = new ArrayList<>();
    private boolean led;
    private volatile long durableLsn;

    private static final class Follower {
        final Thread thread = Thread.currentThread();
        final long lsn;

        /** The next that the same leader wakes. A link, so that ending a turn allocates nothing and cannot fail. */
        @Nullable
        Follower next;

        Follower(long lsn) {
            this.lsn = lsn;
        }
    }

    /** Takes how long a follower sleeps before it looks whether the turn is going unused. */
    SyncTurns(Duration patience) {
        this.patienceNanos = patience.toNanos();
    }

    /**
     * Returns false once another's sync has reached {@code lsn}, or true if the caller must lead and then call
     * {@link #endTurn}. An interrupt neither ends the wait nor is lost.
     */
    boolean awaitTurn(long lsn) {
        Follower follower = null;
        boolean interrupted = false;
        try {
            while (durableLsn < lsn) {
                synchronized (lock) {
                    if (durableLsn >= lsn) return false;
                    if (!led) {
                        if (follower != null) followers.remove(follower);
                        led = true;
                        return true;
                    }
                    if (follower == null) {
                        follower = new Follower(lsn);
                        followers.add(follower);
                    }
                }
                LockSupport.parkNanos(this, patienceNanos);
                interrupted |= Thread.interrupted();
            }
            return false;
        } finally {
            if (interrupted) Thread.currentThread().interrupt();
        }
    }

    /** Wakes one who needs another sync first, so that the disk is at work while the others are woken. */
    void endTurn(long reachedLsn) {
        Follower unserved = null;
        Follower served = null;
        synchronized (lock) {
            durableLsn = reachedLsn;
            led = false;
            for (int i = followers.size() - 1; i >= 0; i--) {
                if (followers.get(i).lsn > reachedLsn) continue;
                Follower follower = followers.remove(i);
                follower.next = served;
                served = follower;
            }
            if (!followers.isEmpty()) unserved = followers.get(0);
        }
        if (unserved != null) LockSupport.unpark(unserved.thread);
        for (; served != null; served = served.next) LockSupport.unpark(served.thread);
    }
}
