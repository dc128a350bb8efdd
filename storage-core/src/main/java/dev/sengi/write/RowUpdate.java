package dev.sengi.write;

import dev.sengi.expression.Context;
import dev.sengi.heap.LargeValues;
import dev.sengi.schema.RowLockMode;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.StoredValue;
import dev.sengi.type.LargeValue;
import dev.sengi.type.StreamedValue;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The new version that an update asks for, checked against the table's rules. */
final class RowUpdate {
    /** The row to store. Large values that stay as they were are only pointed to. */
    final @Nullable Object[] stored;
    /** The same row, with the values that indexes and checks read all loaded. */
    final @Nullable Object[] inspected;

    final BitSet changed = new BitSet();

    private final CompiledTable table;
    private final int[] columns;
    private final @Nullable Object[] assigned;

    RowUpdate(Context context, CompiledTable table, long rowId, int[] columns, @Nullable Object[] values) {
        this.table = table;
        this.columns = columns;
        this.assigned = new Object[columns.length];
        this.stored = table.readStored(rowId);
        for (int i = 0; i < columns.length; i++) {
            int column = columns[i];
            assigned[i] = table.rules().valueToStore(column, values[i], context);
            if (assigned[i] == null && table.columns().get(column).generation() != null) continue;
            if (isSame(stored[column], assigned[i])) continue;
            stored[column] = assigned[i];
            changed.set(column);
        }
        this.inspected = table.loadInspected(stored);
        if (!table.rules().generated().isEmpty()) regenerate();
        table.rules().check(inspected, context);
    }

    private void regenerate() {
        BitSet different = table.rules().generated().recompute(inspected, changed);
        different.stream().forEach(column -> stored[column] = inspected[column]);
        changed.or(different);
    }

    private boolean isSame(@Nullable Object old, @Nullable Object value) {
        if (!(old instanceof LargeValue large)) return Objects.deepEquals(old, value);
        if (value instanceof StreamedValue) return value instanceof StoredValue kept && kept.isAt(table.heap(), large);
        return value != null && LargeValues.holds(table.heap(), large, value);
    }

    RowLockMode lockMode() {
        return changed.intersects(table.keyColumns()) ? RowLockMode.UPDATE : RowLockMode.NO_KEY_UPDATE;
    }

    boolean changesAny(int[] positions) {
        return Arrays.stream(positions).anyMatch(changed::get);
    }

    /** A copy of the caller's view of the old row, with the new values. */
    @Nullable
    Object[] appliedTo(@Nullable Object[] old) {
        @Nullable Object[] row = old.clone();
        for (int i = 0; i < columns.length; i++) row[columns[i]] = assigned[i];
        for (int i = 0; !table.rules().generated().isEmpty() && i < row.length; i++) {
            if (table.columns().get(i).generation() != null) row[i] = inspected[i];
        }
        return row;
    }
}
