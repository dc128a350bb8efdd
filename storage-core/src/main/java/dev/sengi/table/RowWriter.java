package dev.sengi.table;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.UniqueCheck;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.heap.HeapWriter;
import dev.sengi.heap.Tuple;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.Outcome;
import dev.sengi.txn.Verdict;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One statement's inserts, updates and deletes, each with its index entries and the checks that it calls for. */
final class RowWriter {
    final Workspace work;
    final TupleWriter tuples;
    /** Events for the end of the statement; see {@link PendingChecks}. */
    final LongQueue due = new LongQueue();

    boolean overridesSystemValues;
    RowLoader loader = RowLoader.WHOLE;

    /** How far the changes had got. */
    record Mark(int undo, int due, int deferred) {}

    RowWriter(Workspace work, int command) {
        this.work = work;
        this.tuples = new TupleWriter(work, command);
    }

    /** What follows sees what went before. */
    int nextCommand() {
        tuples.command = work.transaction.nextCommand();
        return tuples.command;
    }

    /** Keeps an undo log from here on. */
    Mark mark() {
        if (tuples.undo == null) tuples.undo = new UndoLog();
        return new Mark(tuples.undo.size(), due.size(), work.checks.size());
    }

    void undoTo(Mark mark) {
        due.truncate(mark.due);
        work.checks.truncate(mark.deferred);
        UndoLog undo = requireNonNull(tuples.undo);
        if (undo.size() == mark.undo) return;
        undo.undoTo(mark.undo, work.heaps, work.storage.boundLog);
        work.transaction.noteUndo();
        work.storage.locks.wake();
    }

    void insert(CompiledTable table, @Nullable Object[] row) {
        table.rules.prepare(row, overridesSystemValues, work);
        finishInsert(table, row, tuples.insert(table, row), List.of());
    }

    /** Does all that follows storing a new row, but for the indexes that have it already. */
    void finishInsert(CompiledTable table, @Nullable Object[] row, long rowId, List<CompiledIndex> done) {
        index(table, row, rowId, done);
        for (ForeignKeyEntry key : table.outbound) {
            if (isWhole(row, table.layout.positionsOf(key.columns())))
                queue(RowCheck.of(RowCheck.Kind.CHILD, key), rowId);
        }
    }

    @Nullable
    Object @Nullable [] update(
            CompiledTable table, long rowId, @Nullable Object[] seen, int[] columns, Command.RowEdit edit) {
        long version = rowId;
        @Nullable Object[] current = seen;
        while (true) {
            work.breathe();
            @Nullable Object[] values = edit.valuesFor(current, version != rowId);
            if (values == null) return null;
            RowUpdate update = new RowUpdate(work, table, version, columns, values);
            HeapWriter.Updated updated = TupleWriter.isOversized(update.stored) ? null : store(table, version, update);
            if (updated == null) {
                long newest = RowLocker.lock(work, table, version, update.lockMode(), WaitPolicy.WAIT);
                if (newest == RowLocker.NOTHING) return null;
                if (newest != version) {
                    version = newest;
                    current = read(table, newest);
                    continue;
                }
                updated = requireNonNull(store(table, version, update), "a locked row was refused");
            }
            if (!updated.heapOnly()) index(table, update.inspected, updated.rowId(), List.of());
            queueForeignKeys(table, version, updated.rowId(), update);
            return update.appliedTo(current);
        }
    }

    @Nullable
    Object @Nullable [] delete(
            CompiledTable table, long rowId, @Nullable Object[] seen, Predicate<@Nullable Object[]> stillWanted) {
        work.breathe();
        long version = rowId;
        @Nullable Object[] current = seen;
        while (!tuples.delete(table, version)) {
            long newest = RowLocker.lock(work, table, version, RowLockMode.UPDATE, WaitPolicy.WAIT);
            if (newest == RowLocker.NOTHING) return null;
            if (newest == version) continue;
            version = newest;
            current = read(table, newest);
            if (!stillWanted.test(current)) return null;
        }
        for (ForeignKeyEntry key : table.inbound) queue(RowCheck.of(RowCheck.Kind.PARENT_DELETED, key), version);
        return current;
    }

    @Nullable
    Object @Nullable [] lock(
            CompiledTable table, long rowId, @Nullable Object[] seen, RowLockMode mode, WaitPolicy policy) {
        long newest = RowLocker.lock(work, table, rowId, mode, policy);
        if (newest == RowLocker.NOTHING) return null;
        return newest == rowId ? seen : read(table, newest);
    }

    /** One version, as the statement takes rows. */
    @Nullable
    Object[] read(CompiledTable table, long rowId) {
        return loader.load(table, table.readStored(rowId));
    }

    private HeapWriter.@Nullable Updated store(CompiledTable table, long version, RowUpdate update) {
        return tuples.update(
                table, version, update.stored, update.lockMode(), !update.changed.intersects(table.indexedColumns));
    }

    private void index(CompiledTable table, @Nullable Object[] row, long rowId, List<CompiledIndex> done) {
        IndexWriter inserts = new IndexWriter(work, table);
        for (int i = 0; i < table.maintained.size(); i++) {
            CompiledIndex index = table.maintained.get(i);
            if (done.contains(index)) continue;
            PausePoint.ROW_BEFORE_INDEX.pass();
            if (!index.isDeferrable()) {
                inserts.insertOrFail(index, row, rowId, UniqueCheck.YES);
            } else if (!(inserts.tryInsert(index, row, rowId, UniqueCheck.PARTIAL) instanceof Verdict.Free)) {
                IndexEntry.Key key = requireNonNull(index.key);
                queue(
                        new RowCheck(RowCheck.Kind.UNIQUE, table.id(), index.id(), key.constraintId(), key.deferral()),
                        rowId);
            }
        }
    }

    private void queueForeignKeys(CompiledTable table, long oldRowId, long newRowId, RowUpdate update) {
        for (ForeignKeyEntry key : table.inbound) {
            if (update.changesAny(table.layout.positionsOf(key.parentColumns())))
                queue(RowCheck.of(RowCheck.Kind.PARENT_UPDATED, key), oldRowId);
        }
        for (ForeignKeyEntry key : table.outbound) {
            int[] columns = table.layout.positionsOf(key.columns());
            // A check still queued for our own earlier version will find that version gone, so this one takes it over.
            if (isWhole(update.stored, columns) && (update.changesAny(columns) || isOwn(table, oldRowId)))
                queue(RowCheck.of(RowCheck.Kind.CHILD, key), newRowId);
        }
    }

    private boolean isOwn(CompiledTable table, long rowId) {
        return table.heap.read(
                rowId,
                (page, number, slot) ->
                        work.transaction.outcomeOf(Tuple.xmin(page.bytes(), page.offset(slot))) == Outcome.OWN);
    }

    private static boolean isWhole(@Nullable Object[] row, int[] columns) {
        for (int column : columns) {
            if (row[column] == null) return false;
        }
        return true;
    }

    private void queue(RowCheck check, long rowId) {
        work.checks.add(check, rowId, due);
    }
}
