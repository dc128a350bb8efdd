package dev.sengi.lock;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One backend's advisory locks, each held for its transaction, or for its session as many times as it was taken. */
public final class AdvisoryLocks {
    private static final int MOST_LOCKS = 100_000;

    private record Lock(AdvisoryKey key, boolean shared) {}

    private static final class Hold {
        long sessionCount;
        boolean forTransaction;
    }

    private final Locker locker;
    private final AdvisoryTable table;
    private final WaitQueue queue;
    private final Map<Lock, Hold> held = new HashMap<>();

    /** In the order taken. */
    private final List<Lock> ofTransaction = new ArrayList<>();

    private volatile boolean any;

    AdvisoryLocks(Locker locker, AdvisoryTable table, WaitQueue queue) {
        this.locker = locker;
        this.table = table;
        this.queue = queue;
    }

    /** Returns false only if it may not wait and would have to. */
    public boolean lock(AdvisoryKey key, boolean shared, boolean forSession, boolean mayWait) {
        Lock lock = new Lock(key, shared);
        Hold hold = held.get(lock);
        if (hold == null) {
            if (held.size() >= MOST_LOCKS)
                throw new SengiException(
                        SqlState.OUT_OF_MEMORY,
                        "a session can hold at most " + MOST_LOCKS + " advisory locks; release some");
            if (!queue.await(table.new Request(locker, key, shared), mayWait)) return false;
            hold = new Hold();
            held.put(lock, hold);
            any = true;
        }
        if (forSession) {
            hold.sessionCount++;
        } else if (!hold.forTransaction) {
            hold.forTransaction = true;
            ofTransaction.add(lock);
        }
        return true;
    }

    /** Gives back one of the session's holds. Returns false if it has none. */
    public boolean unlock(AdvisoryKey key, boolean shared) {
        Lock lock = new Lock(key, shared);
        Hold hold = held.get(lock);
        if (hold == null || hold.sessionCount == 0) return false;
        hold.sessionCount--;
        dropIfUnused(lock, hold);
        queue.wake();
        return true;
    }

    /** Gives back all the session's holds, but not the transaction's. */
    public void unlockAll() {
        if (!any) return;
        Map.copyOf(held).forEach((lock, hold) -> {
            hold.sessionCount = 0;
            dropIfUnused(lock, hold);
        });
        queue.wake();
    }

    /** For {@link #releaseSince}. */
    public int mark() {
        return ofTransaction.size();
    }

    /** Gives back the transaction's holds since the mark. */
    public void releaseSince(int mark) {
        if (ofTransaction.size() <= mark) return;
        while (ofTransaction.size() > mark) {
            Lock lock = ofTransaction.remove(ofTransaction.size() - 1);
            Hold hold = requireNonNull(held.get(lock));
            hold.forTransaction = false;
            dropIfUnused(lock, hold);
        }
        queue.wake();
    }

    /** For any thread. */
    public boolean holdsAny() {
        return any;
    }

    private void dropIfUnused(Lock lock, Hold hold) {
        if (hold.sessionCount > 0 || hold.forTransaction) return;
        held.remove(lock);
        table.remove(lock.key, locker, lock.shared);
        any = !held.isEmpty();
    }
}
