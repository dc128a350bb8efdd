package dev.sengi.wal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Decides who syncs the log next. One thread leads at a time, and the others sleep. Each is woken once: when its
 * records are durable, or to lead. Thread-safe.
 */
final class SyncTurns {
    /** A monitor, since waiting for a {@code Lock} allocates, and a turn must end even when the heap is full. */
    private final Object lock = new Object();

    private final List<Follower> followers = new ArrayList<>();
    private boolean led;
    private long durableLsn;

    private static final class Follower {
        final Thread thread = Thread.currentThread();
        final long lsn;
        boolean leads;
        volatile boolean released;

        /** The next that the same leader releases. A link, so that ending a turn allocates nothing and cannot fail. */
        @Nullable
        Follower next;

        Follower(long lsn) {
            this.lsn = lsn;
        }
    }

    /**
     * Returns false once another's sync has reached {@code lsn}, or true if the caller must lead and then call
     * {@link #endTurn}. An interrupt neither ends the wait nor is lost.
     */
    boolean awaitTurn(long lsn) {
        Follower follower;
        synchronized (lock) {
            if (durableLsn >= lsn) return false;
            if (!led) {
                led = true;
                return true;
            }
            follower = new Follower(lsn);
            followers.add(follower);
        }

        boolean interrupted = false;
        while (!follower.released) {
            LockSupport.park(this);
            interrupted |= Thread.interrupted();
        }
        if (interrupted) Thread.currentThread().interrupt();
        return follower.leads;
    }

    /** Wakes the next leader first, so that the disk is at work while the others are woken. */
    void endTurn(long reachedLsn) {
        Follower heir = null;
        Follower served = null;
        synchronized (lock) {
            durableLsn = reachedLsn;
            for (int i = followers.size() - 1; i >= 0; i--) {
                if (followers.get(i).lsn > reachedLsn) continue;
                Follower follower = followers.remove(i);
                follower.next = served;
                served = follower;
            }
            led = !followers.isEmpty();
            if (led) heir = followers.remove(0);
        }
        if (heir != null) release(heir, true);
        for (; served != null; served = served.next) release(served, false);
    }

    private static void release(Follower follower, boolean leads) {
        follower.leads = leads;
        follower.released = true;
        LockSupport.unpark(follower.thread);
    }
}
