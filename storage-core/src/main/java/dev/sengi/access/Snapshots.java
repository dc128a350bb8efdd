package dev.sengi.access;

import dev.sengi.error.SqlState;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.heap.Tuple;
import dev.sengi.lock.Locker;
import dev.sengi.schema.Isolation;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;
import dev.sengi.txn.TransactionState;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Which snapshot each statement of one backend's transaction reads, by the transaction's isolation level. */
public final class Snapshots {
    private final TransactionState transaction;
    private final Locker locker;
    private final ConflictTracker conflicts;
    private boolean deferrable;
    private Isolation isolation = Isolation.READ_COMMITTED;
    private @Nullable Snapshot fixedSnapshot;

    public Snapshots(TransactionState transaction, Locker locker, ConflictTracker conflicts) {
        this.conflicts = conflicts;
        this.transaction = transaction;
        this.locker = locker;
    }

    public Isolation isolation() {
        return isolation;
    }

    public void setIsolation(Isolation level) {
        isolation = level;
    }

    /** Whether all statements read one snapshot. */
    public boolean isRepeatableRead() {
        return isolation != Isolation.READ_COMMITTED;
    }

    /** The first statement fixes the transaction's snapshot, if it has one. */
    public void startCommand(boolean staysReadOnly) {
        if (fixedSnapshot != null || !isRepeatableRead()) return;
        fixedSnapshot = isolation == Isolation.SERIALIZABLE
                ? conflicts.begin(staysReadOnly, deferrable)
                : transaction.takeSnapshot(0);
    }

    public boolean isDeferrable() {
        return deferrable;
    }

    public void setDeferrable(boolean on) {
        deferrable = on;
    }

    /** The last step before a commit's record; 40001 if there must be none. */
    public void prepareCommit() {
        conflicts.prepare();
    }

    /** Returns whether a serializable conflict has failed the transaction. */
    public boolean endTransaction() {
        fixedSnapshot = null;
        deferrable = false;
        return conflicts.end();
    }

    /** For after such a failure, with all locks released. */
    public void awaitRetry() {
        conflicts.awaitCommits();
    }

    /** The snapshot that a statement reads. To be given to {@link #release}. */
    public Snapshot forCommand(int command) {
        return fixedSnapshot != null ? fixedSnapshot.atCommand(command) : transaction.takeSnapshot(command);
    }

    /** Runs work with a snapshot of all that has committed and all that this transaction has done. */
    public <T extends @Nullable Object> T withLatest(Function<Snapshot, T> work) {
        Snapshot snapshot = transaction.takeSnapshot(transaction.nextCommand());
        boolean wasSuspended = conflicts.suspend(true);
        try {
            return work.apply(snapshot);
        } finally {
            conflicts.suspend(wasSuspended);
            release(snapshot);
        }
    }

    public void release(Snapshot snapshot) {
        transaction.release(snapshot);
        locker.wakeWaiters();
    }

    /** Whether a row of this transaction's may have taken the key of one that its snapshot still sees. */
    boolean maySeeKeyTwice() {
        return isRepeatableRead() && transaction.hasWritten();
    }

    /** Under repeatable read, fails on a version that someone else inserted after the snapshot. */
    public void requireSeen(CompiledTable table, long rowId) {
        Snapshot fixed = fixedSnapshot;
        if (fixed == null) return;

        if (!table.heap().read(rowId, (page, number, slot) -> fixed.sees(Tuple.xmin(page.bytes(), page.offset(slot)))))
            throw concurrentChange(table);
    }

    public static TransactionConflictException concurrentChange(CompiledTable table) {
        return new TransactionConflictException(
                SqlState.SERIALIZATION_FAILURE,
                "could not serialize access due to a concurrent change in \"" + table.name()
                        + "\". Roll back and try again.");
    }
}
