package dev.sengi.write;

import static java.util.Objects.requireNonNull;

import dev.sengi.constraint.ConstraintChecks;
import dev.sengi.constraint.DueActions;
import dev.sengi.constraint.PendingChecks;
import dev.sengi.constraint.RowCheck;
import dev.sengi.error.ConstraintViolationException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.UniqueViolationException;
import dev.sengi.heap.Tuple;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.RoutineRunner;
import dev.sengi.spi.Trigger;
import dev.sengi.spi.WriteEvent;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowRules;
import dev.sengi.txn.Outcome;
import dev.sengi.type.StreamedValue;
import dev.sengi.util.LongQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Stands before a statement's {@link RowWriter} for the tables that have triggers, and fires those in PostgreSQL's
 * order. A {@code before} trigger gets the row with its defaults, and the writer then checks what the trigger made of
 * it. An {@code after} trigger joins the queue of the foreign keys' checks, as the address of its row.
 */
public final class TriggeredWriter implements DueActions {
    private static final int[] NO_COLUMNS = {};

    /** In PostgreSQL a foreign key is triggers with names like this, and all of a row's fire in order of name. */
    private static final String FOREIGN_KEY_TRIGGERS = "RI_ConstraintTrigger";

    private final RowWriter rows;
    private final PendingChecks checks;
    private final List<Write> writes = new ArrayList<>(2);
    private boolean skipped;
    private boolean fired;

    /** One kind of write to one table. */
    private static final class Write {
        final CompiledTable table;
        final WriteEvent event;
        final List<Trigger> triggers;
        int[] columns = NO_COLUMNS;
        boolean open;

        /** How often its statement triggers have been queued. Only the last time counts. */
        int endings;

        Write(CompiledTable table, WriteEvent event, List<Trigger> triggers) {
            this.table = table;
            this.event = event;
            this.triggers = triggers;
        }

        boolean concerns(Trigger trigger, boolean before, boolean eachRow) {
            return trigger.isBefore() == before && trigger.isForEachRow() == eachRow && trigger.isFor(event, columns);
        }

        boolean mayRunUnlocked() {
            for (int i = 0; i < triggers.size(); i++) {
                if (concerns(triggers.get(i), true, true) && !triggers.get(i).isPure()) return false;
            }
            return true;
        }

        boolean hasRowTrigger(boolean before) {
            for (int i = 0; i < triggers.size(); i++) {
                if (concerns(triggers.get(i), before, true)) return true;
            }
            return false;
        }
    }

    public TriggeredWriter(RowWriter rows, PendingChecks checks) {
        this.rows = rows;
        this.checks = checks;
    }

    /** See {@link Command#wasSkipped}. */
    public boolean wasSkipped() {
        return skipped;
    }

    public boolean hasFired() {
        return fired;
    }

    /** Whether the statement has begun to write the table, or has work queued for its rows. */
    public boolean isWriting(int tableId) {
        return writes.stream().anyMatch(write -> write.table.id() == tableId) || checks.anyOn(tableId, rows.due());
    }

    /** Returns what forgets all that is begun and queued from here on, for a rollback to a savepoint. */
    public Runnable mark() {
        int due = rows.due().size();
        int begun = writes.size();
        return () -> {
            rows.due().truncate(Math.min(due, rows.due().size()));
            writes.subList(begun, writes.size()).clear();
        };
    }

    @Override
    public void startWrite(CompiledTable table, WriteEvent event, int[] columns) {
        started(table, event, columns);
    }

    private Write started(CompiledTable table, WriteEvent event, int[] columns) {
        Write write = find(table, event);
        boolean first = write == null;
        if (write == null) {
            write = new Write(table, event, triggersOf(table));
            writes.add(write);
        }
        write.columns = columns;
        write.open = true;
        for (int i = 0; first && i < write.triggers.size(); i++) {
            Trigger trigger = write.triggers.get(i);
            if (write.concerns(trigger, true, false) && trigger.appliesTo(null, null)) run(trigger, event, null, null);
        }
        return write;
    }

    private @Nullable Write find(CompiledTable table, WriteEvent event) {
        for (int i = 0; i < writes.size(); i++) {
            if (writes.get(i).event == event && writes.get(i).table.id() == table.id()) return writes.get(i);
        }
        return null;
    }

    private List<Trigger> triggersOf(CompiledTable table) {
        return table.hasTriggers() ? ((RoutineRunner) rows.context.routines()).triggersOf(table) : List.of();
    }

    @Override
    public void endWrites() {
        for (int i = writes.size() - 1; i >= 0; i--) {
            Write write = writes.get(i);
            if (!write.open) continue;
            write.open = false;
            write.endings++;
            for (Trigger trigger : write.triggers) {
                if (write.concerns(trigger, false, false) && trigger.appliesTo(null, null))
                    queue(write, trigger, write.endings, rows.due());
            }
        }
    }

    public boolean insert(CompiledTable table, @Nullable Object[] row) {
        Write write = started(table, WriteEvent.INSERT, NO_COLUMNS);
        boolean overriding = rows.overridesSystemValues;
        try {
            if (!beforeInsert(write, row)) return false;
            int due = rows.due().size();
            rows.insert(table, row);
            queueAfterRow(write, due, rows.lastRowId(), null, row);
            return true;
        } finally {
            rows.overridesSystemValues = overriding;
        }
    }

    /** Leaves the row as the writer is to take it, which from here on lets it have its identity. */
    private boolean beforeInsert(Write write, @Nullable Object[] row) {
        if (!write.hasRowTrigger(true)) return true;
        for (int i = 0; i < row.length; i++)
            row[i] = whole(write.table.rules().valueToStore(i, row[i], rows.overridesSystemValues, rows.context));
        @Nullable Object[] made = beforeRow(write, null, row);
        if (made == null) return false;
        for (int i = 0; i < row.length; i++) row[i] = isGenerated(write.table, i) ? Command.DEFAULT : made[i];
        rows.overridesSystemValues = true;
        return true;
    }

    /** The writer only finds and locks the row in the way. Its update is then made here. */
    public Command.Upserted upsert(
            CompiledTable table,
            @Nullable Object[] row,
            List<IndexView> arbiters,
            Command.@Nullable OnConflict onConflict) {
        Write write = started(table, WriteEvent.INSERT, NO_COLUMNS);
        if (onConflict != null) started(table, WriteEvent.UPDATE, onConflict.columns());
        boolean overriding = rows.overridesSystemValues;
        try {
            if (!beforeInsert(write, row)) return new Command.Upserted(false, null);
            int due = rows.due().size();
            Command.Upserted done =
                    rows.upsert(table, row, arbiters, onConflict == null ? null : new LockOnly(onConflict));
            if (done.inserted()) queueAfterRow(write, due, rows.lastRowId(), null, row);
            if (done.inserted() || onConflict == null) return done;
        } finally {
            rows.overridesSystemValues = overriding;
        }
        long rowId = rows.lastRowId();
        @Nullable Object[] existing = read(table, rowId);
        int[] named = onConflict.columns();
        @Nullable Object[] first = onConflict.valuesFor(existing, row);
        @Nullable
        Object[] values = first == null && !Arrays.equals(named, onConflict.columns())
                ? onConflict.valuesFor(existing, row)
                : first;
        return new Command.Upserted(
                false,
                values == null ? null : update(table, rowId, existing, onConflict.columns(), (same, newer) -> values));
    }

    private record LockOnly(Command.OnConflict wanted) implements Command.OnConflict {
        @Override
        public int[] columns() {
            return wanted.columns();
        }

        @Override
        public @Nullable Object @Nullable [] valuesFor(@Nullable Object[] existing, @Nullable Object[] proposed) {
            return null;
        }
    }

    @Override
    public @Nullable Object @Nullable [] update(
            CompiledTable table, long rowId, @Nullable Object[] seen, int[] columns, Command.RowEdit edit) {
        skipped = false;
        if (!table.hasTriggers()) return rows.update(table, rowId, seen, columns, edit);
        Write write = started(table, WriteEvent.UPDATE, columns);
        if (!write.hasRowTrigger(true) && !write.hasRowTrigger(false))
            return rows.update(table, rowId, seen, columns, edit);

        @Nullable Object[] values = valuesFor(write, edit, seen, false);
        if (values == null) return null;
        @Nullable Object[] unlocked = write.mayRunUnlocked() ? tryUnlocked(write, rowId, values) : null;
        if (unlocked != null) return unlocked;
        @Nullable Object[] locked = rows.lock(table, rowId, seen, RowLockMode.NO_KEY_UPDATE, WaitPolicy.WAIT);
        if (locked == null) return gone(write);
        long version = rows.lastRowId();
        if (version != rowId) values = valuesFor(write, edit, locked, true);
        if (values == null) return null;

        @Nullable Object[] old = read(table, version);
        @Nullable Object[] made = beforeRow(write, old, proposed(write, old, values));
        if (made == null) return null;
        int due = rows.due().size();
        @Nullable Object[] stored = store(table, version, old, made);
        if (stored == null) return gone(write);
        queueAfterRow(write, due, version, old, stored);
        return stored;
    }

    /** The values may read a {@code with} query that updates other columns of the same table meanwhile. */
    private static @Nullable Object @Nullable [] valuesFor(
            Write write, Command.RowEdit edit, @Nullable Object[] row, boolean newer) {
        int[] columns = write.columns;
        @Nullable Object[] values = edit.valuesFor(row, newer);
        write.columns = columns;
        return values;
    }

    /**
     * Saves the row's lock, which costs as much as a small trigger. The outcome counts only if the version was still the
     * newest when it was stored. In every other case this returns null, having changed nothing, and the triggers run again
     * under the lock.
     */
    private @Nullable Object @Nullable [] tryUnlocked(Write write, long rowId, @Nullable Object[] values) {
        if (Arrays.asList(values).contains(Command.DEFAULT)) return null;
        @Nullable Object[] old = read(write.table, rowId);
        @Nullable Object[] made;
        try {
            made = beforeRow(write, old, proposed(write, old, values));
        } catch (SengiException perhapsOfStaleValues) {
            return null;
        }
        skipped = false;
        if (made == null) return null;
        int due = rows.due().size();
        @Nullable Object[] stored;
        try {
            stored = store(write.table, rowId, old, made);
        } catch (ConstraintViolationException e) {
            // Only a key is tested after the row has been stored.
            if (e instanceof UniqueViolationException) throw e;
            return null;
        }
        if (stored != null) queueAfterRow(write, due, rowId, old, stored);
        return stored;
    }

    /** The row as the statement would have it, with its generated columns still empty. */
    private @Nullable Object[] proposed(Write write, @Nullable Object[] old, @Nullable Object[] values) {
        RowRules rules = write.table.rules();
        @Nullable Object[] row = old.clone();
        for (int i = 0; i < values.length; i++)
            row[write.columns[i]] = whole(rules.valueToStore(write.columns[i], values[i], rows.context));
        for (int i = 0; !rules.generated().isEmpty() && i < row.length; i++) {
            if (isGenerated(write.table, i)) row[i] = null;
        }
        return row;
    }

    /** Sets the columns whose values are no longer the very ones that were read. */
    @SuppressWarnings("ReferenceEquality") // The writer compares the others by value.
    private @Nullable Object @Nullable [] store(
            CompiledTable table, long version, @Nullable Object[] old, @Nullable Object[] row) {
        int[] changed = new int[row.length];
        int count = 0;
        for (int i = 0; i < row.length; i++) {
            if (row[i] != old[i] && !isGenerated(table, i)) changed[count++] = i;
        }
        @Nullable Object[] values = new Object[count];
        for (int i = 0; i < count; i++)
            values[i] = RowRules.overriding(table.columns().get(changed[i]), row[changed[i]]);
        return rows.update(table, version, old, Arrays.copyOf(changed, count), (same, newer) -> newer ? null : values);
    }

    @Override
    public @Nullable Object @Nullable [] delete(
            CompiledTable table, long rowId, @Nullable Object[] seen, Predicate<@Nullable Object[]> stillWanted) {
        skipped = false;
        if (!table.hasTriggers()) return rows.delete(table, rowId, seen, stillWanted);
        Write write = started(table, WriteEvent.DELETE, NO_COLUMNS);
        if (!write.hasRowTrigger(true) && !write.hasRowTrigger(false))
            return rows.delete(table, rowId, seen, stillWanted);

        @Nullable Object[] locked = rows.lock(table, rowId, seen, RowLockMode.UPDATE, WaitPolicy.WAIT);
        if (locked == null) return gone(write);
        long version = rows.lastRowId();
        if (version != rowId && !stillWanted.test(locked)) return null;
        @Nullable Object[] old = read(table, version);
        if (beforeRow(write, old, null) == null) return null;
        int due = rows.due().size();
        if (rows.delete(table, version, old, stillWanted) == null) return gone(write);
        queueAfterRow(write, due, version, old, null);
        return old;
    }

    /** For a row that was no longer there to change. If something that this statement set off took it, one change or the other would be lost. */
    public void refuseLostChange(CompiledTable table) {
        boolean byLaterCommand = table.heap()
                .read(
                        rows.ownChange,
                        (page, number, slot) -> rows.transaction.outcomeOf(Tuple.xmax(page.bytes(), page.offset(slot)))
                                        == Outcome.OWN
                                && rows.transaction.commands.deleting(Tuple.command(page.bytes(), page.offset(slot)))
                                        > rows.tuples.command);
        if (byLaterCommand)
            throw new SengiException(
                    SqlState.TRIGGERED_DATA_CHANGE_VIOLATION,
                    "the row to change was already modified by an operation triggered by the current command; use an AFTER trigger to change other rows");
    }

    private @Nullable Object @Nullable [] gone(Write write) {
        if (rows.metOwnChange()) refuseLostChange(write.table);
        return null;
    }

    /** Returns the row to store, or for a delete any row; null to leave the table alone. */
    private @Nullable Object @Nullable [] beforeRow(
            Write write, @Nullable Object @Nullable [] old, @Nullable Object @Nullable [] proposed) {
        @Nullable Object[] row = proposed;
        for (int i = 0; i < write.triggers.size(); i++) {
            Trigger trigger = write.triggers.get(i);
            if (!write.concerns(trigger, true, true) || !trigger.appliesTo(old, row)) continue;
            @Nullable Object[] given = run(trigger, write.event, old, row);
            skipped = given == null;
            if (skipped) return null;
            if (row != null) row = given;
        }
        return row != null ? row : old;
    }

    /** The row's checks are those in the queue from {@code due} on. */
    private void queueAfterRow(
            Write write, int due, long rowId, @Nullable Object @Nullable [] old, @Nullable Object @Nullable [] row) {
        for (int i = 0; i < write.triggers.size(); i++) {
            Trigger trigger = write.triggers.get(i);
            if (!write.concerns(trigger, false, true) || !trigger.appliesTo(old, row)) continue;
            LongQueue queue = rows.due();
            LongQueue later = new LongQueue();
            if (trigger.name().compareTo(FOREIGN_KEY_TRIGGERS) < 0) {
                while (due < queue.size()
                        && checks.checkOf(queue.get(due)).kind().isTrigger()) due++;
                for (int at = due; at < queue.size(); at++) later.add(queue.get(at));
                queue.truncate(due);
            }
            queue(write, trigger, rowId, queue);
            for (int at = 0; at < later.size(); at++) queue.add(later.get(at));
        }
    }

    private void queue(Write write, Trigger trigger, long rowId, LongQueue queue) {
        RowCheck.Kind kind = switch (write.event) {
            case INSERT -> RowCheck.Kind.AFTER_INSERT;
            case DELETE -> RowCheck.Kind.AFTER_DELETE;
            default -> RowCheck.Kind.AFTER_UPDATE;
        };
        checks.add(new RowCheck(kind, write.table.id(), trigger.id(), trigger.id(), trigger.deferral()), rowId, queue);
    }

    @Override
    public void fire(CompiledTable table, RowCheck due, long rowId) {
        WriteEvent event = switch (due.kind()) {
            case AFTER_INSERT -> WriteEvent.INSERT;
            case AFTER_DELETE -> WriteEvent.DELETE;
            default -> WriteEvent.UPDATE;
        };
        for (Trigger trigger : triggersOf(table)) {
            if (trigger.id() != due.entryId()) continue;
            if (!trigger.isForEachRow()) {
                if (requireNonNull(find(table, event)).endings == rowId) run(trigger, event, null, null);
            } else if (event == WriteEvent.INSERT) {
                run(trigger, event, null, read(table, rowId));
            } else {
                run(
                        trigger,
                        event,
                        read(table, rowId),
                        event == WriteEvent.DELETE ? null : read(table, ConstraintChecks.nextVersion(table, rowId)));
            }
        }
    }

    private @Nullable Object @Nullable [] run(
            Trigger trigger, WriteEvent event, @Nullable Object @Nullable [] old, @Nullable Object @Nullable [] row) {
        fired = true;
        return trigger.fire(event, old, row);
    }

    private static @Nullable Object[] read(CompiledTable table, long rowId) {
        return table.loadLargeValues(table.readStored(rowId));
    }

    private static @Nullable Object whole(@Nullable Object value) {
        return value instanceof StreamedValue streamed ? streamed.load() : value;
    }

    private static boolean isGenerated(CompiledTable table, int position) {
        return !table.rules().generated().isEmpty()
                && table.columns().get(position).generation() != null;
    }

    @Override
    public int nextCommand() {
        return rows.nextCommand();
    }

    @Override
    public @Nullable Object @Nullable [] lock(
            CompiledTable table, long rowId, @Nullable Object[] seen, RowLockMode mode, WaitPolicy policy) {
        return rows.lock(table, rowId, seen, mode, policy);
    }

    @Override
    public void recheckUnique(CompiledTable table, CompiledIndex index, @Nullable Object[] row, long root) {
        rows.recheckUnique(table, index, row, root);
    }
}
