package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.WriteEvent;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Changes a table for each row of its input. It gives the rows as written, or as deleted, in the table's slot. */
public abstract class ModifyTable extends Node {
    /** The columns to set, their new values, and the condition under which they are set. */
    @SuppressWarnings("ArrayRecordComponent") // Arrays are what the engine takes, and changes are never compared.
    public record Changes(
            int[] columns, Scalar[] values, @Nullable Scalar condition) {}

    private final Node input;
    final StoredTable table;
    /** Whether inserted rows may give values to always-generated columns. */
    private final boolean overridesSystemValues;

    ModifyTable(Node input, StoredTable table, boolean overridesSystemValues) {
        super(input.run, input);
        this.input = input;
        this.table = table;
        this.overridesSystemValues = overridesSystemValues;
    }

    /** Returns null if the table was left alone. */
    abstract @Nullable Object @Nullable [] apply();

    /** Tells the engine what kinds of write may follow. */
    abstract void start(Command command);

    @Override
    public final RowSource open() {
        if (overridesSystemValues) run.command().overrideSystemValues();
        start(run.command());
        RowSource rows = input.open();
        return new RowSource() {
            private @Nullable Object found;
            private @Nullable Object foundId;

            @Override
            public boolean next() {
                while (true) {
                    // A join below goes on from the row that it gave, not from what became of it.
                    run.frame[table.slot()] = found;
                    run.frame[table.idSlot()] = foundId;
                    if (!rows.next()) return false;
                    found = run.frame[table.slot()];
                    foundId = run.frame[table.idSlot()];
                    @Nullable Object[] row = apply();
                    if (row != null) {
                        table.moveTo(run, row);
                        return true;
                    }
                }
            }
        };
    }

    /** Stores the rows that its input puts in the table's slot, one by one. */
    public static final class Insert extends ModifyTable {
        public Insert(Node input, StoredTable table, boolean overridesSystemValues) {
            super(input, table, overridesSystemValues);
        }

        @Override
        void start(Command command) {
            command.startWrite(table.view(), WriteEvent.INSERT);
        }

        @Override
        @Nullable
        Object @Nullable [] apply() {
            @Nullable Object[] row = run.row(table.slot());
            return run.command().insert(table.view(), row) ? row : null;
        }
    }

    /** As {@link Insert}, but where a key is taken it changes the row in the way, or without changes does nothing. */
    public static final class Upsert extends ModifyTable implements Command.OnConflict {
        private final List<IndexView> arbiters;
        private final int excludedSlot;
        private final @Nullable Changes changes;

        public Upsert(
                Node input,
                StoredTable table,
                boolean overridesSystemValues,
                List<IndexView> arbiters,
                int excludedSlot,
                @Nullable Changes changes) {
            super(input, table, overridesSystemValues);
            this.arbiters = arbiters;
            this.excludedSlot = excludedSlot;
            this.changes = changes;
        }

        @Override
        @Nullable
        Object @Nullable [] apply() {
            Command command = run.command();
            Command.Upserted done =
                    command.upsert(table.view(), run.row(table.slot()), arbiters, changes == null ? null : this);
            @Nullable Object[] row = done.row();
            // In PostgreSQL the lock passes to the new version, and programs tell an update from an insert by that
            // xmax.
            if (row != null && !done.inserted() && table.showsVersions())
                command.lock(table.view(), command.lastRowId(), row, RowLockMode.NO_KEY_UPDATE, WaitPolicy.WAIT);
            return row;
        }

        @Override
        void start(Command command) {
            command.startWrite(table.view(), WriteEvent.INSERT);
            if (changes != null) command.startWrite(table.view(), WriteEvent.UPDATE, changes.columns());
        }

        @Override
        public int[] columns() {
            return requireNonNull(changes).columns();
        }

        @Override
        public @Nullable Object @Nullable [] valuesFor(@Nullable Object[] existing, @Nullable Object[] proposed) {
            table.moveTo(run, existing);
            run.frame[excludedSlot] = proposed;
            Changes set = requireNonNull(changes);
            return run.holds(set.condition()) ? run.values(set.values()) : null;
        }
    }

    /** Updates the rows that its input finds. The condition is only asked about a newer version. */
    public static final class Update extends ModifyTable implements Command.RowEdit {
        private final Changes changes;

        public Update(Node input, StoredTable table, Changes changes) {
            super(input, table, false);
            this.changes = changes;
        }

        @Override
        @Nullable
        Object @Nullable [] apply() {
            return run.command().update(table.view(), table.rowId(run), run.row(table.slot()), changes.columns(), this);
        }

        @Override
        void start(Command command) {
            command.startWrite(table.view(), WriteEvent.UPDATE, changes.columns());
        }

        @Override
        public @Nullable Object @Nullable [] valuesFor(@Nullable Object[] row, boolean newer) {
            if (newer) table.moveTo(run, row);
            return !newer || run.holds(changes.condition()) ? run.values(changes.values()) : null;
        }
    }

    /** Deletes the rows that its input finds. The condition is only asked about a newer version. */
    public static final class Delete extends ModifyTable {
        private final Predicate<@Nullable Object[]> stillWanted;

        public Delete(Node input, StoredTable table, @Nullable Scalar condition) {
            super(input, table, false);
            stillWanted = row -> {
                table.moveTo(run, row);
                return run.holds(condition);
            };
        }

        @Override
        @Nullable
        Object @Nullable [] apply() {
            return run.command().delete(table.view(), table.rowId(run), run.row(table.slot()), stillWanted);
        }

        @Override
        void start(Command command) {
            command.startWrite(table.view(), WriteEvent.DELETE);
        }
    }
}
