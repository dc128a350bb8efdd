package dev.sengi.write;

import dev.sengi.error.ConstraintViolationException;
import dev.sengi.expression.Context;
import dev.sengi.heap.LargeValues;
import dev.sengi.schema.RowLockMode;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowRules;
import dev.sengi.table.StoredValue;
import dev.sengi.type.LargeValue;
import dev.sengi.type.StreamedValue;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The new version that an update asks for, checked against the table's rules. */
final class RowUpdate {
    final BitSet changed = new BitSet();

    /** The row to store, with pointers to the large values that stay as they were. Null if the patcher has it. */
    final @Nullable Object @Nullable [] stored;

    private final CompiledTable table;
    private final long oldRowId;
    private final BitSet assigned = new BitSet();
    private final @Nullable Object[] values;
    private @Nullable Object @Nullable [] inspected;

    RowUpdate(
            Context context,
            RowPatcher patcher,
            CompiledTable table,
            long rowId,
            int[] columns,
            @Nullable Object[] given) {
        this.table = table;
        this.oldRowId = rowId;
        this.values = new Object[table.columns().size()];
        RowRules rules = table.rules();
        for (int i = 0; i < columns.length; i++) {
            values[columns[i]] = rules.valueToStore(columns[i], given[i], context);
            assigned.set(columns[i]);
        }
        // A check's stored function may update a row too, and would overwrite the backend's one patch.
        boolean patched = rules.generated().isEmpty()
                && !(rules.hasChecks() && table.runsRoutines())
                && patcher.tryPatch(table, rowId, assigned, values, changed);
        this.stored = patched ? null : wholeRow();
        if (patched) checkPatched(rules, context);
        else rules.check(inspected(), context);
    }

    /** Only a violation has the whole row decoded, to show it. */
    private void checkPatched(RowRules rules, Context context) {
        try {
            if (rules.hasChecks()) rules.check(inspected(), assigned, context);
            else rules.checkNulls(values, assigned);
        } catch (ConstraintViolationException violation) {
            throw rules.withRow(violation, withValues(table.readStored(oldRowId)), context.timeZone());
        }
    }

    private @Nullable Object[] wholeRow() {
        @Nullable Object[] row = table.readStored(oldRowId);
        changed.clear();
        for (int column = assigned.nextSetBit(0); column >= 0; column = assigned.nextSetBit(column + 1)) {
            if (table.columns().get(column).generation() != null || isSame(row[column], values[column])) continue;
            row[column] = values[column];
            changed.set(column);
        }
        @Nullable Object[] loaded = table.loadInspected(row);
        inspected = loaded;
        if (table.rules().generated().isEmpty()) return row;
        BitSet different = table.rules().generated().recompute(loaded, changed);
        different.stream().forEach(column -> row[column] = loaded[column]);
        changed.or(different);
        return row;
    }

    private boolean isSame(@Nullable Object old, @Nullable Object value) {
        if (!(old instanceof LargeValue large)) return Objects.deepEquals(old, value);
        if (value instanceof StreamedValue) return value instanceof StoredValue kept && kept.isAt(table.heap(), large);
        return value != null && LargeValues.holds(table.heap(), large, value);
    }

    /** The new row with at least the values that checks, indexes and foreign keys read. Decoded only when asked for. */
    @Nullable
    Object[] inspected() {
        if (inspected == null) inspected = withValues(table.readInspected(oldRowId));
        return inspected;
    }

    RowLockMode lockMode() {
        return changed.intersects(table.keyColumns()) ? RowLockMode.UPDATE : RowLockMode.NO_KEY_UPDATE;
    }

    boolean changesAny(int[] positions) {
        for (int position : positions) {
            if (changed.get(position)) return true;
        }
        return false;
    }

    /** A copy of the caller's view of the old row, with the new values. */
    @Nullable
    Object[] appliedTo(@Nullable Object[] old) {
        @Nullable Object[] row = withValues(old.clone());
        for (int i = 0; !table.rules().generated().isEmpty() && i < row.length; i++) {
            if (table.columns().get(i).generation() != null) row[i] = inspected()[i];
        }
        return row;
    }

    private @Nullable Object[] withValues(@Nullable Object[] row) {
        for (int column = assigned.nextSetBit(0); column >= 0; column = assigned.nextSetBit(column + 1))
            row[column] = values[column];
        return row;
    }
}
