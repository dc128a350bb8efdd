package dev.sengi.table;

import dev.sengi.btree.UniqueCheck;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.heap.Tuple;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.txn.Outcome;
import dev.sengi.txn.Snapshot;
import dev.sengi.txn.Verdict;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs queued checks: the rechecks of deferrable keys, and both ends of foreign keys with their actions. */
final class ConstraintChecks {
    private final RowWriter changes;
    private final Workspace work;

    ConstraintChecks(RowWriter changes) {
        this.changes = changes;
        this.work = changes.work;
    }

    /** Actions add to the queue as it is run, so a cascade of any depth needs no recursion. */
    void runStatementQueue() {
        for (int i = 0; i < changes.due.size(); i++) run(changes.due.get(i));
        changes.due.truncate(0);
    }

    /** Only checks are deferred, never actions, so these queue nothing more. */
    void runNoLongerDeferred(boolean committing) {
        work.checks.runDue(committing, this::run);
    }

    private void run(long event) {
        work.locker.checkCancelled();
        RowCheck check = work.checks.checkOf(event);
        long rowId = PendingChecks.rowOf(event);
        CompiledTable table = work.tables.find(check.tableId());
        if (table == null) return;
        if (check.kind() == RowCheck.Kind.UNIQUE) {
            recheckUnique(table, table.index(check.entryId()), rowId);
            return;
        }
        for (ForeignKeyEntry key : check.kind() == RowCheck.Kind.CHILD ? table.outbound : table.inbound) {
            if (key.id() != check.entryId()) continue;
            if (check.kind() == RowCheck.Kind.CHILD) checkChild(table, key, rowId);
            else handleParent(table, key, rowId, check.kind() == RowCheck.Kind.PARENT_DELETED);
        }
    }

    /** The entry names the root of a HOT chain; the key is ours while any version of it lives. */
    private void recheckUnique(CompiledTable table, @Nullable CompiledIndex index, long root) {
        if (index == null || !(table.heap.judge(root, work.transaction) instanceof Verdict.Taken live)) return;
        new IndexWriter(work, table)
                .insertOrFail(index, table.read(live.rowId(), index.usedColumns()), root, UniqueCheck.EXISTING);
    }

    private void checkChild(CompiledTable child, ForeignKeyEntry key, long rowId) {
        boolean replaced = child.heap.read(
                rowId,
                (page, number, slot) ->
                        work.transaction.outcomeOf(Tuple.xmax(page.bytes(), page.offset(slot))) == Outcome.OWN);
        CompiledTable parent = replaced ? null : work.tables.lock(key.parentId(), TableLockMode.ROW_SHARE, true);
        if (parent == null) return;
        ForeignKeyLookup reference = new ForeignKeyLookup(work, key, child, parent);
        @Nullable Object[] values = reference.childKeyAt(rowId);
        Snapshot snapshot = work.snapshot(changes.nextCommand());
        try {
            if (!lockAny(reference.parentsOf(values, snapshot)))
                throw Violations.missingParent(child, parent, key, values, work.timeZone());
        } finally {
            work.release(snapshot);
        }
    }

    private void handleParent(CompiledTable parent, ForeignKeyEntry key, long oldRowId, boolean deleted) {
        ForeignKey.Action action = deleted ? key.onDelete() : key.onUpdate();
        boolean onlyChecks = action == ForeignKey.Action.NO_ACTION || action == ForeignKey.Action.RESTRICT;
        CompiledTable child = work.tables.lock(
                key.tableId(), onlyChecks ? TableLockMode.ROW_SHARE : TableLockMode.ROW_EXCLUSIVE, true);
        if (child == null || child.outbound.stream().noneMatch(key::equals)) return;
        ForeignKeyLookup reference = new ForeignKeyLookup(work, key, child, parent);
        @Nullable Object[] oldKey = reference.parentKeyAt(oldRowId);
        if (Arrays.asList(oldKey).contains(null)) return;
        // The latest snapshot even under repeatable read: a child that ours cannot see refers to the key all the same.
        Snapshot snapshot = work.transaction.takeSnapshot(changes.nextCommand());
        try {
            if (action == ForeignKey.Action.NO_ACTION && lockAny(reference.parentsOf(oldKey, snapshot))) return;
            ForeignKeyLookup.Matches children = reference.childrenOf(oldKey, snapshot);
            if (onlyChecks) {
                if (lockAny(children)) throw Violations.stillReferenced(child, parent, key, oldKey, work.timeZone());
            } else if (action == ForeignKey.Action.SET_NULL) {
                apply(children, reference.childColumns, () -> new Object[oldKey.length]);
            } else {
                apply(
                        children,
                        reference.childColumns,
                        deleted
                                ? null
                                : () -> reference.asChildKey(reference.parentKeyAt(nextVersion(parent, oldRowId))));
            }
        } finally {
            work.release(snapshot);
        }
    }

    /** Sets the columns of each child, or deletes it if there are no values. */
    private void apply(
            ForeignKeyLookup.Matches children, int[] columns, @Nullable Supplier<@Nullable Object[]> values) {
        CompiledTable child = children.table();
        for (@Nullable Object[] row = children.next(); row != null; row = children.next()) {
            work.requireSeen(child, children.rowId());
            if (values == null) changes.delete(child, children.rowId(), row, children::matches);
            else
                changes.update(
                        child,
                        children.rowId(),
                        row,
                        columns,
                        (current, newer) -> children.matches(current) ? values.get() : null);
        }
    }

    /** Whether some matching row is still there, and still matches, once it is locked against losing its key. */
    private boolean lockAny(ForeignKeyLookup.Matches rows) {
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            @Nullable
            Object[] locked = changes.lock(rows.table(), rows.rowId(), row, RowLockMode.KEY_SHARE, WaitPolicy.WAIT);
            if (locked != null && rows.matches(locked)) return true;
        }
        return false;
    }

    private static long nextVersion(CompiledTable table, long rowId) {
        return table.heap.read(rowId, (page, number, slot) -> Tuple.next(page.bytes(), page.offset(slot)));
    }
}
