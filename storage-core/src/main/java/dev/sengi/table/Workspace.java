package dev.sengi.table;

import static java.util.Objects.requireNonNull;

import dev.sengi.buffer.PageWriter;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.heap.HeapWriter;
import dev.sengi.heap.Tuple;
import dev.sengi.lock.Locker;
import dev.sengi.schema.Isolation;
import dev.sengi.spi.Command;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.Snapshot;
import dev.sengi.txn.TransactionState;
import dev.sengi.value.Context;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One seat's transaction, from the level of tables: its snapshots, savepoints, pending checks, and how it ends. */
public final class Workspace implements Context {
    final Storage storage;
    final TransactionState transaction;
    final Locker locker;
    final PageWriter pages;
    final HeapWriter heaps;
    final SchemaView tables;
    final PendingChecks checks = new PendingChecks();
    final InsertTally inserted = new InsertTally();
    final ByteWriter rowBytes = new ByteWriter();
    final ByteWriter keyBytes = new ByteWriter();

    private final CallGuard guard;
    private final List<Savepoint> savepoints = new ArrayList<>();
    private final List<TableCommand> openCommands = new ArrayList<>();
    private boolean active;
    private Isolation isolation = Isolation.READ_COMMITTED;
    private boolean readOnly;
    private boolean synchronousCommit = true;
    private ZoneId timeZone = ZoneOffset.UTC;
    private boolean writesForbidden;
    private boolean hasRunCommand;
    private @Nullable Snapshot fixedSnapshot;
    private int lockMark;

    private record Savepoint(
            int xids, int locks, int catalog, PendingChecks.Saved checks, int lastCommand, boolean readOnly) {}

    public Workspace(Storage storage) {
        this.storage = storage;
        this.transaction = storage.transactions.register();
        this.locker = storage.locks.addLocker(transaction);
        this.pages = new PageWriter(storage.log, storage.pool);
        this.heaps = new HeapWriter(transaction, pages);
        this.tables = new SchemaView(storage, locker);
        this.guard = new CallGuard(storage, this::rollback);
    }

    /** Readies it for a new session. */
    public void prepareFor(boolean onlyReads, boolean synchronous) {
        writesForbidden = onlyReads;
        synchronousCommit = synchronous;
    }

    /** Takes it out of everything shared. Nothing may be running in it. */
    public void retire() {
        storage.locks.remove(locker);
        storage.transactions.unregister(transaction);
        guard.retire();
    }

    /** Aborts its transaction from another thread, once its guard is shut and empty. Its own thread tidies up later. */
    public void revoke() {
        storage.transactions.revoke(transaction);
        storage.locks.remove(locker);
    }

    public boolean isHalted() {
        return storage.log.isHalted();
    }

    /** Locks taken before this outlast the transaction. */
    public void begin(Isolation level, boolean onlyReads) {
        if (active)
            throw new SengiException(SqlState.ACTIVE_SQL_TRANSACTION, "there is already a transaction in progress");
        if (guard.isShut()) throw storage.refusal();
        transaction.begin();
        active = true;
        isolation = level;
        readOnly = onlyReads;
        lockMark = locker.mark();
    }

    /** Runs work in a transaction of its own. */
    public <T extends @Nullable Object> T inTransaction(Supplier<T> work) {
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
        if (tooLate && level != isolation)
            throw new SengiException(
                    SqlState.ACTIVE_SQL_TRANSACTION, "the isolation level must be set before any query or savepoint");
        if (tooLate && readOnly && !onlyReads)
            throw new SengiException(
                    SqlState.ACTIVE_SQL_TRANSACTION, "read-write mode must be set before any query or savepoint");
        isolation = level;
        readOnly = onlyReads;
    }

    public Command command() {
        requireActive();
        hasRunCommand = true;
        if (fixedSnapshot == null && isolation == Isolation.REPEATABLE_READ)
            fixedSnapshot = transaction.takeSnapshot(0);
        TableCommand command = new TableCommand(this);
        openCommands.add(command);
        return command;
    }

    void forget(TableCommand command) {
        int index = openCommands.lastIndexOf(command);
        if (index >= 0) openCommands.remove(index);
    }

    /** No open statement reads as of, or can undo, one before this. */
    int settledCommand() {
        return openCommands.stream().mapToInt(TableCommand::oldestCommand).min().orElse(0);
    }

    /** The snapshot that a statement reads. To be given to {@link #release}. */
    Snapshot snapshot(int command) {
        return fixedSnapshot != null ? fixedSnapshot.atCommand(command) : transaction.takeSnapshot(command);
    }

    /** Runs work with a snapshot of all that has committed and all that this transaction has done. */
    public <T extends @Nullable Object> T withLatestSnapshot(Function<Snapshot, T> work) {
        Snapshot snapshot = transaction.takeSnapshot(transaction.nextCommand());
        try {
            return work.apply(snapshot);
        } finally {
            release(snapshot);
        }
    }

    void release(Snapshot snapshot) {
        transaction.release(snapshot);
        storage.locks.wake();
    }

    /** Under repeatable read, fails on a version that someone else inserted after the snapshot. */
    void requireSeen(CompiledTable table, long rowId) {
        Snapshot fixed = fixedSnapshot;
        if (fixed == null) return;
        Snapshot withOwn = fixed.atCommand(Integer.MAX_VALUE);
        if (!table.heap.read(
                rowId, (page, number, slot) -> withOwn.sees(Tuple.xmin(page.bytes(), page.offset(slot)), 0)))
            throw concurrentChange(table);
    }

    static TransactionConflictException concurrentChange(CompiledTable table) {
        return new TransactionConflictException(
                SqlState.SERIALIZATION_FAILURE,
                "could not serialize access due to a concurrent change in \"" + table.name()
                        + "\". Roll back and try again.");
    }

    boolean isRepeatableRead() {
        return isolation == Isolation.REPEATABLE_READ;
    }

    public int savepoint() {
        requireActive();
        savepoints.add(new Savepoint(
                transaction.beginSavepoint(),
                locker.mark(),
                tables.mark(),
                checks.save(),
                transaction.nextCommand(),
                readOnly));
        return savepoints.size();
    }

    public void rollbackTo(int depth) {
        Savepoint savepoint = savepointAt(depth);
        savepoints.subList(depth, savepoints.size()).clear();
        closeCommandsAfter(savepoint.lastCommand);
        transaction.rollBackTo(savepoint.xids);
        inserted.countAsGarbage();
        tables.rollBackTo(savepoint.catalog);
        checks.restore(savepoint.checks);
        readOnly = savepoint.readOnly;
        storage.locks.releaseSince(locker, savepoint.locks);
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
        if (!deferred) new ConstraintChecks(new RowWriter(this, transaction.nextCommand())).runNoLongerDeferred(false);
    }

    public void commit() {
        requireActive();
        long lsn = -1;
        boolean waitForSync = synchronousCommit || storage.mustCommitsWait();
        try {
            if (checks.hasDeferred())
                new ConstraintChecks(new RowWriter(this, transaction.nextCommand())).runNoLongerDeferred(true);
            closeCommandsAfter(0);
            // Files are deleted after a schema change, so it must be durable first.
            waitForSync |= tables.write(heaps);
            lsn = logCommit(waitForSync);
        } finally {
            if (lsn < 0) rollback();
        }
        try {
            PausePoint.COMMIT_VISIBLE.pass();
            if (lsn > 0) storage.commits.increment();
            if (!waitForSync && lsn > 0) storage.noteUnawaited(lsn);
            end(true);
        } catch (RuntimeException | Error e) {
            storage.log.halt(e); // The catalog in memory may now be behind the one that has committed.
            throw e;
        }
    }

    private long logCommit(boolean waitForSync) {
        try {
            return transaction.commit(storage.log, waitForSync);
        } catch (UncheckedIOException e) {
            String message = CallGuard.translate(e).getMessage()
                    + (storage.log.isHalted()
                            ? " This commit may or may not have taken effect: look before repeating it."
                            : " The transaction was rolled back, though a crash before the next commit may still bring it back, whole.");
            IOException cause = requireNonNull(e.getCause());
            throw new StorageException(CallGuard.sqlStateOf(cause), message, cause);
        }
    }

    public void rollback() {
        if (!active) return;
        closeCommandsAfter(0);
        transaction.abort();
        storage.rollbacks.increment();
        inserted.countAsGarbage();
        end(false);
    }

    private void end(boolean committed) {
        active = false;
        hasRunCommand = false;
        fixedSnapshot = null;
        savepoints.clear();
        checks.clear();
        inserted.clear();
        // Once the database is closed its files are not ours to delete; the next opening does it.
        boolean open = guard.tryEnter();
        try {
            if (open) tables.end(committed);
        } finally {
            if (open) guard.leave();
            storage.locks.releaseSince(locker, lockMark);
        }
    }

    private void closeCommandsAfter(int command) {
        while (!openCommands.isEmpty() && openCommands.get(openCommands.size() - 1).firstCommand > command)
            openCommands.get(openCommands.size() - 1).close();
    }

    public void requireActive() {
        if (!active)
            throw new SengiException(SqlState.NO_ACTIVE_SQL_TRANSACTION, "there is no transaction in progress");
    }

    public void requireWritable() {
        if (storage.readOnly || writesForbidden)
            throw new SengiException(
                    SqlState.READ_ONLY_SQL_TRANSACTION, "cannot change a database that was opened read-only");
        if (active && readOnly)
            throw new SengiException(
                    SqlState.READ_ONLY_SQL_TRANSACTION,
                    "cannot change or lock rows or the schema in a read-only transaction");
        storage.log.requireRunning();
    }

    /** Refuses a schema change that would strand checks queued on the table's rows. */
    public void requireNoPendingChecks(CompiledTable table) {
        if (checks.hasDeferredOn(table.id())) {
            throw new SengiException(
                    SqlState.OBJECT_IN_USE,
                    "cannot change \"" + table.name()
                            + "\" because it has pending constraint checks. Run `set constraints all immediate` first.");
        }
    }

    /** Between the steps of long work, with no latch held: notices a cancel, and keeps the log bounded. */
    public void breathe() {
        locker.checkCancelled();
        storage.boundLog.run();
    }

    public boolean synchronousCommit() {
        return synchronousCommit;
    }

    public void setSynchronousCommit(boolean synchronous) {
        synchronousCommit = synchronous;
    }

    @Override
    public Instant transactionTime() {
        return transaction.beganAt();
    }

    @Override
    public ZoneId timeZone() {
        return timeZone;
    }

    public void setTimeZone(ZoneId zone) {
        timeZone = zone;
    }

    public boolean isActive() {
        return active;
    }

    public CallGuard guard() {
        return guard;
    }

    public Storage storage() {
        return storage;
    }

    public Locker locker() {
        return locker;
    }

    public SchemaView tables() {
        return tables;
    }

    public PageWriter pages() {
        return pages;
    }
}
