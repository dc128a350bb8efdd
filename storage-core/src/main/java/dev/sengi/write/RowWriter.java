package dev.sengi.write;

import static java.util.Objects.requireNonNull;

import dev.sengi.access.ConflictTracker;
import dev.sengi.access.Snapshots;
import dev.sengi.btree.UniqueCheck;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.constraint.ForeignKeyLookup;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.constraint.RowActions;
import dev.sengi.constraint.RowCheck;
import dev.sengi.expression.Context;
import dev.sengi.guard.Pacer;
import dev.sengi.heap.HeapWriter;
import dev.sengi.lock.Locker;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowLoader;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Verdict;
import dev.sengi.util.LongQueue;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One statement's inserts, updates and deletes, each with its index entries and the checks that it calls for. */
public final class RowWriter implements RowActions {
    final TupleWriter tuples;
    final IndexWriter indexes;
    final RowLocker rowLocks;
    private final PendingChecks checks;
    final TransactionState transaction;
    private final Locker locker;
    final Snapshots snapshots;
    final Pacer pacer;
    final Context context;
    private final ConflictTracker conflicts;
    /** Events for the end of the statement; see {@link PendingChecks}. */
    private final LongQueue due = new LongQueue();

    boolean overridesSystemValues;
    private RowLoader loader = RowLoader.WHOLE;
    private long lastRowId;

    /** {@link RowLocker#ownChange} for the present row. A trigger's statements use the same locker. */
    long ownChange = RowLocker.NOTHING;

    /** How far the changes had got. */
    public record Mark(int undo, int due, int deferred) {}

    public RowWriter(
            TupleWriter tuples,
            IndexWriter indexes,
            RowLocker rowLocks,
            PendingChecks checks,
            TransactionState transaction,
            Locker locker,
            Snapshots snapshots,
            Pacer pacer,
            Context context,
            ConflictTracker conflicts) {
        this.conflicts = conflicts;
        this.tuples = tuples;
        this.indexes = indexes;
        this.rowLocks = rowLocks;
        this.checks = checks;
        this.transaction = transaction;
        this.locker = locker;
        this.snapshots = snapshots;
        this.pacer = pacer;
        this.context = context;
    }

    @Override
    public int nextCommand() {
        tuples.command = transaction.nextCommand();
        return tuples.command;
    }

    /** Goes on as a later statement. */
    public void setCommand(int command) {
        tuples.command = command;
    }

    public void overrideSystemValues() {
        overridesSystemValues = true;
    }

    public void loadWith(RowLoader other) {
        loader = other;
    }

    /** See {@link Command#lastRowId}. */
    public long lastRowId() {
        return lastRowId;
    }

    /** Comes before each change of a row. */
    public void forgetOwnChange() {
        ownChange = RowLocker.NOTHING;
    }

    public boolean metOwnChange() {
        return ownChange != RowLocker.NOTHING;
    }

    /** The checks that wait for the end of the statement. */
    public LongQueue due() {
        return due;
    }

    /** See {@link Command#upsert}. The caller holds a snapshot, so that the row in the way is not pruned. */
    public Command.Upserted upsert(
            CompiledTable table,
            @Nullable Object[] row,
            List<IndexView> arbiters,
            Command.@Nullable OnConflict onConflict) {
        return new SpeculativeInsert(this, table, row, arbiters).run(onConflict);
    }

    @Override
    public void recheckUnique(CompiledTable table, CompiledIndex index, @Nullable Object[] row, long root) {
        indexes.insertOrFail(table, index, row, root, UniqueCheck.EXISTING);
    }

    /** Keeps an undo log from here on. */
    public Mark mark() {
        if (tuples.undo == null) tuples.undo = new UndoLog();
        return new Mark(tuples.undo.size(), due.size(), checks.size());
    }

    public void undoTo(Mark mark) {
        due.truncate(mark.due);
        checks.truncate(mark.deferred);
        UndoLog undo = requireNonNull(tuples.undo);
        if (undo.size() == mark.undo) return;
        tuples.undoTo(mark.undo);
        transaction.noteUndo();
        locker.wakeWaiters();
    }

    public void insert(CompiledTable table, @Nullable Object[] row) {
        prepare(table, row);
        insertPrepared(table, row);
    }

    /** Fills in the defaults and applies the table's rules, in place. */
    public void prepare(CompiledTable table, @Nullable Object[] row) {
        table.rules().prepare(row, overridesSystemValues, context);
    }

    public void insertPrepared(CompiledTable table, @Nullable Object[] row) {
        finishInsert(table, row, tuples.insert(table, row), List.of());
    }

    /** Does all that follows storing a new row, but for the indexes that have it already. */
    void finishInsert(CompiledTable table, @Nullable Object[] row, long rowId, List<CompiledIndex> done) {
        lastRowId = rowId;
        index(table, row, rowId, done);
        if (conflicts.isTracking()) conflicts.wrote(table, row);
        queueParentChecks(table, row, rowId, false);
    }

    void queueParentChecks(CompiledTable table, @Nullable Object[] row, long rowId, boolean onlyDeferred) {
        for (ForeignKeyEntry key : table.outbound()) {
            if (!ForeignKeyLookup.needsCheck(key, row, table.layout().positionsOf(key.columns()))) continue;
            RowCheck check = RowCheck.of(RowCheck.Kind.CHILD, key);
            if (!onlyDeferred || checks.isDeferred(check)) queue(check, rowId);
        }
    }

    @Override
    public @Nullable Object @Nullable [] update(
            CompiledTable table, long rowId, @Nullable Object[] seen, int[] columns, Command.RowEdit edit) {
        long version = rowId;
        @Nullable Object[] current = seen;
        while (true) {
            pacer.pace();
            @Nullable Object[] values = edit.valuesFor(current, version != rowId);
            if (values == null) return null;
            RowUpdate update = new RowUpdate(context, tuples.patcher, table, version, columns, values);
            HeapWriter.Updated updated = update.stored != null && TupleWriter.isOversized(table.layout(), update.stored)
                    ? null
                    : tuples.update(table, version, update);
            if (updated == null) {
                long newest = lockNewest(table, version, update.lockMode(), WaitPolicy.WAIT);
                if (newest == RowLocker.NOTHING) return null;
                if (newest != version) {
                    version = newest;
                    current = read(table, newest);
                    continue;
                }
                updated = requireNonNull(tuples.update(table, version, update), "a locked row was refused");
            }
            if (!updated.heapOnly()) index(table, update.inspected(), updated.rowId(), List.of());
            if (conflicts.isTracking()) {
                conflicts.wrote(table, update.inspected());
                if (update.changed.intersects(table.indexedColumns())) noteDeleted(table, version);
            }
            queueForeignKeys(table, version, updated, update);
            lastRowId = updated.rowId();
            return update.appliedTo(current);
        }
    }

    @Override
    public @Nullable Object @Nullable [] delete(
            CompiledTable table, long rowId, @Nullable Object[] seen, Predicate<@Nullable Object[]> stillWanted) {
        pacer.pace();
        long version = rowId;
        @Nullable Object[] current = seen;
        while (!tuples.delete(table, version)) {
            long newest = lockNewest(table, version, RowLockMode.UPDATE, WaitPolicy.WAIT);
            if (newest == RowLocker.NOTHING) return null;
            if (newest == version) continue;
            version = newest;
            current = read(table, newest);
            if (!stillWanted.test(current)) return null;
        }
        if (conflicts.isTracking()) noteDeleted(table, version);
        for (ForeignKeyEntry key : table.inbound()) queue(RowCheck.of(RowCheck.Kind.PARENT_DELETED, key), version);
        lastRowId = version;
        return current;
    }

    @Override
    public @Nullable Object @Nullable [] lock(
            CompiledTable table, long rowId, @Nullable Object[] seen, RowLockMode mode, WaitPolicy policy) {
        long newest = lockNewest(table, rowId, mode, policy);
        if (newest == RowLocker.NOTHING) return null;
        lastRowId = newest;
        return newest == rowId ? seen : read(table, newest);
    }

    private long lockNewest(CompiledTable table, long rowId, RowLockMode mode, WaitPolicy policy) {
        long newest = rowLocks.lock(table, rowId, mode, policy);
        ownChange = rowLocks.ownChange;
        return newest;
    }

    /** One version, as the statement takes rows. */
    @Nullable
    Object[] read(CompiledTable table, long rowId) {
        lastRowId = rowId;
        return loader.load(table, table.readStored(rowId));
    }

    private void noteDeleted(CompiledTable table, long rowId) {
        conflicts.wrote(table, table.read(rowId, table.indexedColumns()));
    }

    private void index(CompiledTable table, @Nullable Object[] row, long rowId, List<CompiledIndex> done) {
        for (int i = 0; i < table.maintained().size(); i++) {
            CompiledIndex index = table.maintained().get(i);
            if (done.contains(index)) continue;
            PausePoint.ROW_BEFORE_INDEX.pass();
            if (!index.isDeferrable()) {
                indexes.insertOrFail(table, index, row, rowId, UniqueCheck.YES);
            } else if (!(indexes.tryInsert(table, index, row, rowId, UniqueCheck.PARTIAL) instanceof Verdict.Free)) {
                IndexEntry.Key key = requireNonNull(index.key());
                queue(
                        new RowCheck(RowCheck.Kind.UNIQUE, table.id(), index.id(), key.constraintId(), key.deferral()),
                        rowId);
            }
        }
    }

    private void queueForeignKeys(CompiledTable table, long oldRowId, HeapWriter.Updated updated, RowUpdate update) {
        for (ForeignKeyEntry key : table.inbound()) {
            if (update.changesAny(table.layout().positionsOf(key.parentColumns())))
                queue(RowCheck.of(RowCheck.Kind.PARENT_UPDATED, key), oldRowId);
        }
        for (ForeignKeyEntry key : table.outbound()) {
            int[] columns = table.layout().positionsOf(key.columns());
            // A check still queued for our own earlier version will find that version gone, so this one takes it over.
            if ((update.changesAny(columns) || updated.replacedOwn())
                    && ForeignKeyLookup.needsCheck(key, update.inspected(), columns))
                queue(RowCheck.of(RowCheck.Kind.CHILD, key), updated.rowId());
        }
    }

    private void queue(RowCheck check, long rowId) {
        checks.add(check, rowId, due);
    }
}
