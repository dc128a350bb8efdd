package dev.sengi.constraint;

import dev.sengi.access.Snapshots;
import dev.sengi.access.TableReader;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.expression.Context;
import dev.sengi.heap.Tuple;
import dev.sengi.lock.Locker;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.WriteEvent;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.txn.Outcome;
import dev.sengi.txn.Snapshot;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Verdict;
import dev.sengi.util.LongQueue;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs queued checks: the rechecks of deferrable keys, and both ends of foreign keys with their actions. */
public final class ConstraintChecks {
    private final PendingChecks checks;
    private final SchemaView tables;
    private final TableReader reader;
    private final Snapshots snapshots;
    private final TransactionState transaction;
    private final Locker locker;
    private final Context context;

    public ConstraintChecks(
            PendingChecks checks,
            SchemaView tables,
            TableReader reader,
            Snapshots snapshots,
            TransactionState transaction,
            Locker locker,
            Context context) {
        this.checks = checks;
        this.tables = tables;
        this.reader = reader;
        this.snapshots = snapshots;
        this.transaction = transaction;
        this.locker = locker;
        this.context = context;
    }

    public PendingChecks pending() {
        return checks;
    }

    /** Actions add to the queue as it is run, so a cascade of any depth needs no recursion. */
    public void runStatementQueue(LongQueue due, DueActions changes) {
        for (int i = 0; i < due.size(); i++) run(due.get(i), changes);
        due.truncate(0);
    }

    /** Actions are never deferred, so these leave nothing on the queue of a statement. */
    public void runNoLongerDeferred(boolean committing, DueActions changes) {
        checks.runDue(committing, event -> run(event, changes));
    }

    private void run(long event, DueActions changes) {
        locker.checkCancelled();
        RowCheck check = checks.checkOf(event);
        long rowId = PendingChecks.rowOf(event);
        CompiledTable table = tables.find(check.tableId());
        if (table == null) return;
        if (check.kind().isTrigger()) {
            changes.fire(table, check, rowId);
            return;
        }
        if (check.kind() == RowCheck.Kind.UNIQUE) {
            recheckUnique(changes, table, table.index(check.entryId()), rowId);
            return;
        }
        for (ForeignKeyEntry key : check.kind() == RowCheck.Kind.CHILD ? table.outbound() : table.inbound()) {
            if (key.id() != check.entryId()) continue;
            if (check.kind() == RowCheck.Kind.CHILD) checkChild(changes, table, key, rowId);
            else handleParent(changes, table, key, rowId, check.kind() == RowCheck.Kind.PARENT_DELETED);
        }
    }

    /** The entry names the root of a HOT chain; the key is ours while any version of it lives. */
    private void recheckUnique(DueActions changes, CompiledTable table, @Nullable CompiledIndex index, long root) {
        if (index == null || !(table.heap().judge(root, transaction) instanceof Verdict.Taken live)) return;
        changes.recheckUnique(table, index, table.read(live.rowId(), index.usedColumns()), root);
    }

    private void checkChild(DueActions changes, CompiledTable child, ForeignKeyEntry key, long rowId) {
        boolean replaced = child.heap()
                .read(
                        rowId,
                        (page, number, slot) ->
                                transaction.outcomeOf(Tuple.xmax(page.bytes(), page.offset(slot))) == Outcome.OWN);
        CompiledTable parent = replaced ? null : tables.lock(key.parentId(), TableLockMode.ROW_SHARE, true);
        if (parent == null) return;
        ForeignKeyLookup reference = new ForeignKeyLookup(reader, key, child, parent);
        @Nullable Object[] values = reference.childKeyAt(rowId);
        if (Arrays.asList(values).contains(null)) throw Violations.partlyNull(child, key, values);
        Snapshot snapshot = snapshots.forCommand(changes.nextCommand());
        try {
            if (!lockAny(changes, reference.parentsOf(values, snapshot)))
                throw Violations.missingParent(child, parent, key, values, context.timeZone());
        } finally {
            snapshots.release(snapshot);
        }
    }

    /**
     * Checks a row's foreign keys that are not deferred, blind to what was written from that statement on. Returns false
     * where the ordinary check might fail or wait.
     */
    public boolean tryLockParents(RowActions changes, CompiledTable child, @Nullable Object[] row, int command) {
        for (ForeignKeyEntry key : child.outbound()) {
            int[] columns = child.layout().positionsOf(key.columns());
            if (!ForeignKeyLookup.needsCheck(key, row, columns)
                    || checks.isDeferred(RowCheck.of(RowCheck.Kind.CHILD, key))) continue;
            @Nullable Object[] values = ForeignKeyLookup.pick(row, columns);
            if (Arrays.asList(values).contains(null) || !tryLockParent(changes, child, key, values, command))
                return false;
        }
        return true;
    }

    private boolean tryLockParent(
            RowActions changes, CompiledTable child, ForeignKeyEntry key, @Nullable Object[] values, int command) {
        Snapshot snapshot = snapshots.forCommand(command);
        try {
            CompiledTable parent = tables.lock(key.parentId(), TableLockMode.ROW_SHARE, false);
            return parent != null
                    && lockAny(
                            changes,
                            new ForeignKeyLookup(reader, key, child, parent).parentsOf(values, snapshot),
                            WaitPolicy.NO_WAIT);
        } catch (LockNotAvailableException wouldWait) {
            return false;
        } finally {
            snapshots.release(snapshot);
        }
    }

    private void handleParent(
            DueActions changes, CompiledTable parent, ForeignKeyEntry key, long oldRowId, boolean deleted) {
        ForeignKey.Action action = deleted ? key.onDelete() : key.onUpdate();
        boolean onlyChecks = action == ForeignKey.Action.NO_ACTION || action == ForeignKey.Action.RESTRICT;
        CompiledTable child =
                tables.lock(key.tableId(), onlyChecks ? TableLockMode.ROW_SHARE : TableLockMode.ROW_EXCLUSIVE, true);
        if (child == null || child.outbound().stream().noneMatch(each -> each.id() == key.id())) return;
        ForeignKeyLookup reference = new ForeignKeyLookup(reader, key, child, parent);
        @Nullable Object[] oldKey = reference.parentKeyAt(oldRowId);
        if (Arrays.asList(oldKey).contains(null)) return;
        if (!onlyChecks) {
            boolean some = deleted && !key.setOnDelete().isEmpty();
            int[] columns = some ? child.layout().positionsOf(key.setOnDelete()) : reference.childColumns;
            Supplier<@Nullable Object[]> values = switch (action) {
                case SET_NULL -> () -> new Object[columns.length];
                case SET_DEFAULT ->
                    () -> Collections.nCopies(columns.length, Command.DEFAULT).toArray();
                default ->
                    deleted ? null : () -> reference.asChildKey(reference.parentKeyAt(nextVersion(parent, oldRowId)));
            };
            changes.startWrite(child, values == null ? WriteEvent.DELETE : WriteEvent.UPDATE, columns);
            Snapshot snapshot = latestSnapshot(changes);
            try {
                apply(changes, reference.childrenOf(oldKey, snapshot), columns, values);
            } finally {
                snapshots.release(snapshot);
            }
            changes.endWrites();
            // The default may be the very key that has gone.
            if (action != ForeignKey.Action.SET_DEFAULT) return;
        }
        Snapshot snapshot = latestSnapshot(changes);
        try {
            if (action != ForeignKey.Action.RESTRICT && lockAny(changes, reference.parentsOf(oldKey, snapshot))) return;
            if (lockAny(changes, reference.childrenOf(oldKey, snapshot)))
                throw Violations.stillReferenced(child, parent, key, oldKey, context.timeZone());
        } finally {
            snapshots.release(snapshot);
        }
    }

    /** Even under repeatable read: a child that its snapshot cannot see refers to the key all the same. */
    private Snapshot latestSnapshot(DueActions changes) {
        return transaction.takeSnapshot(changes.nextCommand());
    }

    /** Sets the columns of each child, or deletes it if there are no values. */
    private void apply(
            DueActions changes,
            ForeignKeyLookup.Matches children,
            int[] columns,
            @Nullable Supplier<@Nullable Object[]> values) {
        CompiledTable child = children.table();
        for (@Nullable Object[] row = children.next(); row != null; row = children.next()) {
            snapshots.requireSeen(child, children.rowId());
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
    private boolean lockAny(RowActions changes, ForeignKeyLookup.Matches rows) {
        return lockAny(changes, rows, WaitPolicy.WAIT);
    }

    private boolean lockAny(RowActions changes, ForeignKeyLookup.Matches rows, WaitPolicy policy) {
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            @Nullable Object[] locked = changes.lock(rows.table(), rows.rowId(), row, RowLockMode.KEY_SHARE, policy);
            if (locked != null && rows.matches(locked)) return true;
        }
        return false;
    }

    public static long nextVersion(CompiledTable table, long rowId) {
        return table.heap().read(rowId, (page, number, slot) -> Tuple.next(page.bytes(), page.offset(slot)));
    }
}
