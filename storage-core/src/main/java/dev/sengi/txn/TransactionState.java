package dev.sengi.txn;

import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.trace.CommitWitness;
import dev.sengi.trace.PausePoint;
import dev.sengi.wal.Log;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The transaction that is running in one backend: its ids, savepoints and snapshots. Used by one thread at a time;
 * others read only the volatile fields.
 *
 * <p>An id is taken at the first write or row lock. Each savepoint gets one of its own in the same way, so rolling back
 * to it is aborting the ids taken since.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Each volatile field has one writer.
public final class TransactionState {
    private static final long NO_SNAPSHOT = Long.MAX_VALUE;

    public final ComboCommands commands = new ComboCommands();

    private final Transactions all;
    private final int backendId;
    final long runningMark;

    private final LongArrayList xids = new LongArrayList();
    private final List<Snapshot> snapshots = new ArrayList<>();
    private final ByteWriter commitRecord = new ByteWriter();
    private long currentXid;
    private boolean inSavepoint;
    private int lastCommand;
    private boolean wrote;

    private volatile long topXid;
    private volatile long oldestSnapshotCsn = NO_SNAPSHOT;
    private volatile long endings;
    private volatile long undoings;
    /** Odd while a commit is between its log record and being visible. */
    private volatile long commitTicks;

    // On a follower: the count of endings at which it began, and at which replay stopped waiting for it.
    private volatile long begunAt = -1;
    private volatile long overtakenAt = -1;

    // For people only, so a stale reading does no harm.
    private @Nullable Thread thread;
    private Instant beganAt = Instant.EPOCH;

    TransactionState(Transactions all, int backendId) {
        this.all = all;
        this.backendId = backendId;
        this.runningMark = -1L - backendId;
    }

    public void begin() {
        ReplayGate gate = all.gate;
        if (gate != null) gate.pass(this);
        thread = Thread.currentThread();
        beganAt = Instant.now();
    }

    public boolean isOnFollower() {
        return all.gate != null;
    }

    void setBegun(boolean begun) {
        begunAt = begun ? endings : -1;
    }

    /** Whether a transaction is open. Only for a follower. */
    public boolean hasBegun() {
        return begunAt == endings;
    }

    /** Has the present transaction fail at its next call, if the test holds for it. For a follower's replay. */
    public void overtakeIf(Predicate<TransactionState> inTheWay) {
        long present = endings;
        if (inTheWay.test(this)) overtakenAt = present;
    }

    public boolean isOvertaken() {
        long at = overtakenAt;
        return at >= 0 && at == endings;
    }

    /** 40001 if replay may have removed what this transaction reads. */
    public void requireNotOvertaken() {
        if (isOvertaken()) throw ReplayGate.conflict();
    }

    public int backendId() {
        return backendId;
    }

    /** The id for a row lock. */
    public long xid() {
        if (currentXid != 0) return currentXid;
        // The transaction's own id must be the lowest, and must survive any rollback to a savepoint.
        if (inSavepoint && topXid == 0) all.assign(this);
        currentXid = all.assign(this);
        return currentXid;
    }

    /** The id to store in a tuple. Its commit must then be logged. */
    public long writingXid() {
        wrote = true;
        return xid();
    }

    public boolean hasWritten() {
        return wrote;
    }

    void noteAssigned(long xid) {
        xids.addLong(xid);
        if (topXid == 0) topXid = xid;
    }

    /** Numbers a statement. It sees what those before it wrote. */
    public int nextCommand() {
        if (lastCommand == Integer.MAX_VALUE) {
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "A transaction can run at most " + Integer.MAX_VALUE + " statements. Commit more often.");
        }
        return ++lastCommand;
    }

    public Outcome outcomeOf(long xid) {
        long status = all.statuses.status(xid);
        if (status > 0) return Outcome.COMMITTED;
        if (status == StatusTable.ABORTED) return Outcome.ABORTED;
        return status == runningMark ? Outcome.OWN : Outcome.RUNNING;
    }

    long statusOf(long xid) {
        return all.statuses.status(xid);
    }

    /** Someone to wait for. Call it under the latch of the page that named the id, so that no undo is missed. */
    public Blocker blocker(long xid) {
        long status = statusOf(xid);
        TransactionState owner = status < 0 ? all.ofBackend((int) (-1 - status)) : null;
        return owner == null ? new Blocker(xid, this, undoings) : new Blocker(xid, owner, owner.undoings);
    }

    /** Holds back pruning until it is released. */
    public Snapshot takeSnapshot(int command) {
        // Published before the snapshot is read; see Transactions.horizon.
        if (snapshots.isEmpty()) oldestSnapshotCsn = all.lastCsn();
        Snapshot snapshot = new Snapshot(this, all.csnForSnapshot(), command);
        snapshots.add(snapshot);
        return snapshot;
    }

    public void release(Snapshot snapshot) {
        int index = snapshots.lastIndexOf(snapshot);
        if (index < 0) return;
        snapshots.remove(index);
        if (index == 0)
            oldestSnapshotCsn =
                    snapshots.isEmpty() ? NO_SNAPSHOT : snapshots.get(0).csn();
    }

    /** Returns a mark for {@link #rollBackTo}. */
    public int beginSavepoint() {
        inSavepoint = true;
        currentXid = 0;
        return Math.max(1, xids.size());
    }

    public void rollBackTo(int mark) {
        if (xids.size() > mark) all.publishAbort(xids, mark);
        while (xids.size() > mark) xids.removeAt(xids.size() - 1);
        currentXid = 0;
    }

    /** Says that tuples were killed or restored, so that those who wait for this transaction look again. */
    public void noteUndo() {
        undoings++;
    }

    /**
     * Returns where the commit ends, or 0 if nothing was logged. If it throws, the caller aborts. A reopening may then
     * still find it committed, if the log has halted or a crash comes before the next sync.
     */
    public long commit(Log log, Clock clock, boolean waitForSync) {
        long lsn = 0;
        if (wrote) {
            commitTicks++;
            try {
                Instant now = clock.instant();
                long micros = now.getEpochSecond() * 1_000_000 + now.getNano() / 1000;
                lsn = CommitRecords.append(log, xids, micros, commitRecord);
                publishOnceDurable(log, lsn, waitForSync);
            } finally {
                commitTicks++;
            }
        } else if (topXid != 0) {
            all.publishCommit(xids);
        }
        end();
        return lsn;
    }

    private void publishOnceDurable(Log log, long lsn, boolean waitForSync) {
        boolean revoked = false;
        SyncingCommits.Commit syncing = null;
        try {
            try {
                PausePoint.COMMIT_LOGGED.pass();
                if (waitForSync) {
                    syncing = all.syncing.enter(xids, lsn);
                    log.flush(lsn);
                }
            } catch (UncheckedIOException | OutOfMemoryError e) {
                if (syncing != null) syncing.withdraw();
                revoked = log.revoke(lsn, commitRecord.length());
                if (revoked) throw e;
            }
            PausePoint.COMMIT_SYNCED.pass();
            if (syncing == null) all.publishLogged(xids, CommitWitness.ofThisThread());
            else all.syncing.publish(syncing, log.durableLsn());
        } catch (RuntimeException | Error e) {
            if (syncing != null) syncing.withdraw();
            if (!revoked) log.halt(e); // The record stands in the log, so nobody may build on an abort.
            throw e;
        }
    }

    public void abort() {
        if (topXid != 0) all.publishAbort(xids, 0);
        end();
    }

    private void end() {
        if (topXid != 0) {
            xids.clear();
            topXid = 0;
        }
        if (!snapshots.isEmpty()) {
            snapshots.clear();
            oldestSnapshotCsn = NO_SNAPSHOT;
        }
        currentXid = 0;
        inSavepoint = false;
        lastCommand = 0;
        commands.clear();
        wrote = false;
        endings++;
    }

    /** The transaction's own id, or 0 if it has taken none. */
    public long topXid() {
        return topXid;
    }

    long commitTicks() {
        return commitTicks;
    }

    long undoings() {
        return undoings;
    }

    /** How many transactions have ended in this backend. */
    public long endings() {
        return endings;
    }

    /** {@link Long#MAX_VALUE} if no snapshot is open. */
    public long oldestSnapshotCsn() {
        return oldestSnapshotCsn;
    }

    public Instant beganAt() {
        return beganAt.truncatedTo(ChronoUnit.MICROS);
    }

    @Override
    public String toString() {
        long xid = topXid;
        Thread began = thread;
        return (xid == 0 ? "reader " + backendId : "transaction " + xid)
                + (began == null ? "" : " (thread \"" + began.getName() + "\")");
    }

    /** The name of the thread that began the latest transaction. */
    public String threadName() {
        Thread began = thread;
        return began == null ? "" : began.getName();
    }
}
