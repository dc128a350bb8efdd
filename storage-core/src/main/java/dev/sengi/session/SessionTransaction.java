package dev.sengi.session;

import dev.sengi.access.Snapshots;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.guard.CallGuard;
import dev.sengi.guard.Lifecycle;
import dev.sengi.lock.Locker;
import dev.sengi.schema.Isolation;
import dev.sengi.table.SchemaView;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.TransactionState;
import dev.sengi.write.InsertTally;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One backend's transaction, from the level of tables: its modes and savepoints, and how it ends. */
public final class SessionTransaction {
    private final TransactionState state;
    private final Locker locker;
    private final Snapshots snapshots;
    private final SchemaView tables;
    private final PendingChecks checks;
    private final DeferredChecks deferredChecks;
    private final OpenCommands commands;
    private final InsertTally inserted;
    private final CommitLog commitLog;
    private final CallGuard guard;
    private final Lifecycle lifecycle;

    private final List<Savepoint> savepoints = new ArrayList<>();
    private boolean active;
    private boolean readOnly;
    private boolean writesForbidden;
    private boolean synchronousCommit = true;
    private boolean hasRunCommand;
    private int lockMark;
    /** Where the last commit ends, if it waited for the disk; else 0. */
    private long awaitedLsn;

    /** Runs the pending checks that are due: all at a commit, else those whose constraint has become immediate. */
    @FunctionalInterface
    public interface DeferredChecks {
        void run(boolean committing);
    }

    private record Savepoint(
            int xids,
            int locks,
            int advisoryLocks,
            int catalog,
            PendingChecks.Saved checks,
            int lastCommand,
            boolean readOnly) {}

    public SessionTransaction(
            TransactionState state,
            Locker locker,
            Snapshots snapshots,
            SchemaView tables,
            PendingChecks checks,
            DeferredChecks deferredChecks,
            OpenCommands commands,
            InsertTally inserted,
            CommitLog commitLog,
            CallGuard guard,
            Lifecycle lifecycle) {
        this.state = state;
        this.locker = locker;
        this.snapshots = snapshots;
        this.tables = tables;
        this.checks = checks;
        this.deferredChecks = deferredChecks;
        this.commands = commands;
        this.inserted = inserted;
        this.commitLog = commitLog;
        this.guard = guard;
        this.lifecycle = lifecycle;
    }

    /** Locks taken before this outlast the transaction. */
    public void begin(Isolation level, boolean onlyReads) {
        if (active)
            throw new SengiException(SqlState.ACTIVE_SQL_TRANSACTION, "there is already a transaction in progress");
        guard.requireOpen();
        state.begin();
        active = true;
        snapshots.setIsolation(level);
        readOnly = onlyReads;
        lockMark = locker.mark();
    }

    /** Runs work in a transaction of its own. */
    public <T extends @Nullable Object> T run(Supplier<T> work) {
        begin(Isolation.READ_COMMITTED, false);
        try {
            T result = work.get();
            commit();
            return result;
        } finally {
            rollback();
        }
    }

    public void setModes(Isolation level, boolean onlyReads) {
        requireActive();
        boolean tooLate = hasRunCommand || !savepoints.isEmpty();
        if (tooLate && level != snapshots.isolation())
            throw new SengiException(
                    SqlState.ACTIVE_SQL_TRANSACTION, "the isolation level must be set before any query or savepoint");
        if (tooLate && readOnly && !onlyReads)
            throw new SengiException(
                    SqlState.ACTIVE_SQL_TRANSACTION, "read-write mode must be set before any query or savepoint");
        snapshots.setIsolation(level);
        readOnly = onlyReads;
    }

    public void setDeferrable(boolean deferrable) {
        requireActive();
        if ((hasRunCommand || !savepoints.isEmpty()) && deferrable != snapshots.isDeferrable())
            throw new SengiException(
                    SqlState.ACTIVE_SQL_TRANSACTION, "deferrable must be set before any query or savepoint");
        snapshots.setDeferrable(deferrable);
    }

    /** For a statement, or anything that counts as one. */
    public void startCommand() {
        requireActive();
        if (state.isOnFollower() && snapshots.isolation() == Isolation.SERIALIZABLE)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "cannot use serializable mode in a follower, which does not know what the writer's transactions read. Use repeatable read.");
        hasRunCommand = true;
        // A rollback to a savepoint could make it writable again.
        snapshots.startCommand(writesForbidden || (readOnly && savepoints.isEmpty()));
    }

    public int savepoint() {
        requireActive();
        savepoints.add(new Savepoint(
                state.beginSavepoint(),
                locker.mark(),
                locker.advisory.mark(),
                tables.mark(),
                checks.save(),
                state.nextCommand(),
                readOnly));
        return savepoints.size();
    }

    public void rollbackTo(int depth) {
        Savepoint savepoint = savepointAt(depth);
        savepoints.subList(depth, savepoints.size()).clear();
        commands.closeAfter(savepoint.lastCommand);
        state.rollBackTo(savepoint.xids);
        inserted.countAsGarbage();
        tables.rollBackTo(savepoint.catalog);
        checks.restore(savepoint.checks);
        readOnly = savepoint.readOnly;
        locker.releaseSince(savepoint.locks);
        locker.advisory.releaseSince(savepoint.advisoryLocks);
    }

    public void release(int depth) {
        readOnly = savepointAt(depth).readOnly;
        savepoints.subList(depth - 1, savepoints.size()).clear();
    }

    private Savepoint savepointAt(int depth) {
        requireActive();
        if (depth < 1 || depth > savepoints.size())
            throw new SengiException(
                    SqlState.INVALID_SAVEPOINT_SPECIFICATION,
                    "the savepoint does not exist: it was released, or rolled back past");
        return savepoints.get(depth - 1);
    }

    public void setConstraints(List<String> names, boolean deferred) {
        requireActive();
        checks.setModes(names, deferred, tables);
        if (!deferred) deferredChecks.run(false);
    }

    public void commit() {
        requireActive();
        long lsn = -1;
        boolean waitForSync = synchronousCommit;
        try {
            if (checks.hasDeferred()) deferredChecks.run(true);
            commands.closeAfter(0);
            // Files are deleted after a schema change, so it must be durable first.
            waitForSync |= tables.write();
            if (state.hasWritten()) lifecycle.requireUnfenced();
            snapshots.prepareCommit();
            PausePoint.COMMIT_CHECKED.pass();
            lsn = commitLog.commit(state, waitForSync);
        } finally {
            if (lsn < 0) rollback();
        }
        try {
            PausePoint.COMMIT_VISIBLE.pass();
            if (lsn > 0) commitLog.noteCommitted(lsn, waitForSync);
            awaitedLsn = waitForSync ? lsn : 0;
            end(true);
        } catch (RuntimeException | Error e) {
            lifecycle.halt(e); // The catalog in memory may now be behind the one that has committed.
            throw e;
        }
    }

    /** For after a commit, outside the guard: waits until the archive has it, if the database was opened so. */
    public void awaitArchive() {
        if (awaitedLsn > 0 && commitLog.waitsForArchive()) commitLog.awaitArchive(awaitedLsn, locker::checkCancelled);
    }

    public void rollback() {
        if (!active) return;
        commands.closeAfter(0);
        state.abort();
        commitLog.noteRollback();
        inserted.countAsGarbage();
        end(false);
    }

    private void end(boolean committed) {
        active = false;
        hasRunCommand = false;
        boolean conflicted = snapshots.endTransaction();
        savepoints.clear();
        checks.clear();
        inserted.clear();
        // Once the database is closed its files are not ours to delete; the next opening does it.
        boolean open = guard.tryEnter();
        try {
            if (open) tables.end(committed);
        } finally {
            if (open) guard.leave();
            locker.releaseSince(lockMark);
            locker.advisory.releaseSince(0);
        }
        if (conflicted) snapshots.awaitRetry();
    }

    public void requireActive() {
        if (!active)
            throw new SengiException(SqlState.NO_ACTIVE_SQL_TRANSACTION, "there is no transaction in progress");
    }

    public void requireWritable() {
        if (state.isOnFollower())
            throw new SengiException(
                    SqlState.READ_ONLY_SQL_TRANSACTION,
                    "cannot change a follower. Write to the database that it follows, or promote it.");
        lifecycle.requireUnfenced();
        if (lifecycle.isReadOnly() || writesForbidden)
            throw new SengiException(
                    SqlState.READ_ONLY_SQL_TRANSACTION, "cannot change a database that was opened read-only");
        if (active && readOnly)
            throw new SengiException(
                    SqlState.READ_ONLY_SQL_TRANSACTION,
                    "cannot change or lock rows or the schema in a read-only transaction");
        lifecycle.requireRunning();
    }

    /** For a session that opened the database read-only while others write. */
    public void setWritesForbidden(boolean forbidden) {
        writesForbidden = forbidden;
    }

    public boolean synchronousCommit() {
        return synchronousCommit;
    }

    public void setSynchronousCommit(boolean synchronous) {
        synchronousCommit = synchronous;
    }

    public boolean isActive() {
        return active;
    }
}
