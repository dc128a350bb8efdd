package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Locks the table rows behind each result row. Where that finds a newer version, the query's conditions are tested
 * and its select list computed again, with the other tables' rows as they were.
 */
public final class LockRows extends Node {
    /** A table whose rows are locked. */
    public record Target(StoredTable table, RowLockMode mode, WaitPolicy policy) {}

    /** A condition to test again. If it fails the row is dropped, or for a left join's, its slots are emptied. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Recheck(Scalar condition, int @Nullable [] nullable) {}

    private final Node input;
    private final List<Target> targets;
    private final List<Recheck> rechecks;
    private final int[] slots;
    private final int outputSlot;
    private final Scalar[] outputs;

    /** The slots are all those that the conditions and the outputs read. */
    public LockRows(
            Node input,
            List<Target> targets,
            List<Recheck> rechecks,
            int[] slots,
            int outputSlot,
            List<Scalar> outputs) {
        super(input.run, input);
        this.input = input;
        this.targets = targets;
        this.rechecks = rechecks;
        this.slots = slots;
        this.outputSlot = outputSlot;
        this.outputs = Leaves.carried(outputs);
    }

    @Override
    public RowSource open() {
        RowSource rows = input.open();
        return new RowSource() {
            private @Nullable Object @Nullable [] inputRows;

            @Override
            public boolean next() {
                do {
                    // A join below goes on from the rows that it gave, not from their newer versions.
                    if (inputRows != null) run.restore(slots, inputRows);
                    if (!rows.next()) return false;
                    inputRows = run.save(slots);
                } while (!lock());
                return true;
            }
        };
    }

    @SuppressWarnings("ReferenceEquality") // The engine hands back the same array unless the row has changed.
    private boolean lock() {
        boolean newer = false;
        for (Target target : targets) {
            StoredTable table = target.table();
            @Nullable Object[] seen = run.row(table.slot());
            @Nullable
            Object[] locked = run.command().lock(table.view(), table.rowId(run), seen, target.mode(), target.policy());
            if (locked == null) return false;
            newer |= locked != seen;
            table.moveTo(run, locked);
        }
        return !newer || recheck();
    }

    private boolean recheck() {
        for (Recheck recheck : rechecks) {
            if (run.holds(recheck.condition())) continue;
            int[] nullable = recheck.nullable();
            if (nullable == null) return false;
            run.clear(nullable);
        }
        run.frame[outputSlot] = run.values(outputs);
        return true;
    }
}
