package dev.sengi.txn;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.trace.CommitWitness;
import dev.sengi.trace.PausePoint;
import dev.sengi.util.Roster;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** All transactions of a database: hands out ids, makes commits visible, and knows the oldest snapshot. Thread-safe. */
public final class Transactions {
    public static final int MAX_OPEN = 1 << 16;

    private static final long POLL_NANOS = 50_000;
    private static final int BACKENDS_READ_PER_USE = 64;

    final StatusTable statuses = new StatusTable();
    final SyncingCommits syncing = new SyncingCommits(this);
    /** Null unless the database is a follower. */
    @Nullable
    ReplayGate gate;

    private final ReentrantLock lock = new ReentrantLock();
    private final Roster<TransactionState> all = new Roster<>();
    private final Map<Integer, TransactionState> byNumber = new ConcurrentHashMap<>();
    private final IntArrayList freeNumbers = new IntArrayList();

    /** Any earlier horizon is still true, so races on these two cost only a little pruning. */
    private volatile long lastHorizon;

    private int usesOfLastHorizon;
    private final AtomicLong aborts = new AtomicLong();

    private volatile long lastCsn = StatusTable.LONG_AGO;
    /** One above {@link #lastCsn} while a commit is being published; else the same. */
    private volatile long publishingCsn = StatusTable.LONG_AGO;

    /** The state of a new backend, in which one transaction after another may run.  */
    public TransactionState register() {
        lock.lock();
        try {
            if (byNumber.size() == MAX_OPEN) {
                throw new SengiException(
                        SqlState.TOO_MANY_CONNECTIONS,
                        "There are already " + MAX_OPEN
                                + " open transactions and connections. Close those that are done.");
            }
            TransactionState state = new TransactionState(
                    this, freeNumbers.isEmpty() ? byNumber.size() : freeNumbers.getInt(freeNumbers.size() - 1));
            all.add(state);
            byNumber.put(state.backendId(), state);
            if (!freeNumbers.isEmpty()) freeNumbers.removeAt(freeNumbers.size() - 1);
            return state;
        } finally {
            lock.unlock();
        }
    }

    /** Forgets a backend in which nothing is running. */
    public void unregister(TransactionState state) {
        lock.lock();
        try {
            freeNumbers.addInt(state.backendId());
            byNumber.remove(state.backendId());
            all.remove(state);
        } finally {
            lock.unlock();
        }
    }

    /** Aborts another thread's transaction and forgets its snapshots. That thread must be kept from reading and writing. */
    public void revoke(TransactionState state) {
        lock.lock();
        try {
            long top = state.topXid();
            for (long xid = statuses.nextXid() - 1; top != 0 && xid >= top; xid--) {
                if (statuses.status(xid) == state.runningMark) statuses.set(xid, StatusTable.ABORTED);
            }
            aborts.incrementAndGet();
            all.remove(state);
        } finally {
            lock.unlock();
        }
    }

    public Iterable<TransactionState> all() {
        return all;
    }

    /** Null if that backend is gone. */
    @Nullable
    TransactionState ofBackend(int number) {
        return byNumber.get(number);
    }

    public StatusTable statuses() {
        return statuses;
    }

    public long lastCsn() {
        return lastCsn;
    }

    /**
     * The CSN for a new snapshot. It waits out a commit that is being published: the caller may already have seen that
     * one as committed, in a unique check or a row's lock, and must not then get a snapshot without it.
     */
    long csnForSnapshot() {
        long csn = publishingCsn;
        if (lastCsn >= csn) return csn;
        lock.lock();
        try {
            return lastCsn;
        } finally {
            lock.unlock();
        }
    }

    /** Whatever committed at or before this CSN is seen by every snapshot, present and future. */
    public long horizon() {
        // Read before the backends: a snapshot that they do not show yet will be no older than this.
        long oldest = lastCsn;
        for (TransactionState state : all) oldest = Math.min(oldest, state.oldestSnapshotCsn());
        return oldest;
    }

    /** A horizon that may be a little old, at a cost that does not grow with the number of open sessions. */
    public long recentHorizon() {
        if (all.span() <= BACKENDS_READ_PER_USE) return horizon();
        if (++usesOfLastHorizon > all.span() / BACKENDS_READ_PER_USE) {
            usesOfLastHorizon = 0;
            lastHorizon = horizon();
        }
        return lastHorizon;
    }

    /** A horizon that is worked out anew only if the last one falls short of that CSN, and a newer one may not. */
    public long horizonToReach(long csn) {
        long known = lastHorizon;
        if (known >= csn || lastCsn < csn) return known;
        known = recentHorizon();
        lastHorizon = known;
        return known;
    }

    /** Rises after each rollback of something written or locked. */
    public long aborts() {
        return aborts.get();
    }

    /** Every id below this has ended. */
    public long oldestRunningXid() {
        lock.lock();
        try {
            long oldest = statuses.nextXid();
            for (TransactionState state : all) {
                long xid = state.topXid();
                if (xid != 0) oldest = Math.min(oldest, xid);
            }
            return oldest;
        } finally {
            lock.unlock();
        }
    }

    long assign(TransactionState owner) {
        if (gate != null)
            throw new SengiException(
                    SqlState.READ_ONLY_SQL_TRANSACTION,
                    "a follower cannot give out transaction ids, which are its writer's");
        lock.lock();
        try {
            long xid = statuses.assign(owner.runningMark);
            owner.noteAssigned(xid);
            return xid;
        } finally {
            lock.unlock();
        }
    }

    void publishLogged(LongArrayList xids, CommitWitness witness) {
        witness.beforeVisible();
        publishCommit(xids);
        witness.afterVisible();
    }

    /** All the ids get their CSN before any snapshot can have it, so they appear together. */
    void publishCommit(LongArrayList xids) {
        lock.lock();
        try {
            long csn = lastCsn + 1;
            publishingCsn = csn;
            for (int i = 0; i < xids.size(); i++) statuses.set(xids.getLong(i), csn);
            lastCsn = csn;
        } finally {
            lock.unlock();
        }
    }

    /** Makes every transaction from now on begin through the gate that it returns. */
    public ReplayGate beginFollowing() {
        ReplayGate made = new ReplayGate();
        gate = made;
        return made;
    }

    /** For a follower: the id was used. */
    public void noteReplayed(long xid) {
        if (xid < statuses.nextXid()) return;
        lock.lock();
        try {
            statuses.noteUsed(xid);
        } finally {
            lock.unlock();
        }
    }

    /** For a follower: as {@link #publishCommit}, for ids that another database handed out. */
    public void publishReplayed(LongArrayList xids) {
        lock.lock();
        try {
            long csn = lastCsn + 1;
            publishingCsn = csn;
            for (int i = 0; i < xids.size(); i++) statuses.setReplayed(xids.getLong(i), csn);
            lastCsn = csn;
        } finally {
            lock.unlock();
        }
    }

    /** Newest first, so that no one sees a tuple's inserter aborted and its deleter running. */
    void publishAbort(LongArrayList xids, int from) {
        lock.lock();
        try {
            for (int i = xids.size() - 1; i >= from; i--) {
                if (statuses.status(xids.getLong(i)) < 0) statuses.set(xids.getLong(i), StatusTable.ABORTED);
            }
            aborts.incrementAndGet();
        } finally {
            lock.unlock();
        }
    }

    /** Waits until each commit that has begun to be logged is visible, or has failed. */
    public void awaitRunningCommits() {
        for (TransactionState state : all) {
            long ticks = state.commitTicks();
            while (ticks % 2 == 1 && state.commitTicks() == ticks) {
                PausePoint.CHECKPOINT_WAITING.pass();
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }

    /** Lets go of what no snapshot and no page needs. No page may hold an aborted id below {@code cleanBelow}. */
    public void shrinkStatuses(long cleanBelow) {
        long horizon = horizon();
        lock.lock();
        try {
            statuses.shrink(horizon, cleanBelow);
        } finally {
            lock.unlock();
        }
    }

    public void save(ByteWriter out) {
        lock.lock();
        try {
            statuses.save(out);
        } finally {
            lock.unlock();
        }
    }

    public void restore(ByteReader in) {
        statuses.restore(in);
    }
}
