package dev.sengi.tools.torture;

import dev.sengi.spi.KeyRange;
import java.io.Serializable;

/**
 * What a read asks for: the rows of a table whose value in a column is from {@code low} to {@code high}.
 *
 * @param column {@link ModelRow#ID}, {@link ModelRow#CODE}, {@link ModelRow#SEAT} or {@link ModelRow#AMOUNT}
 */
record Search(String table, int column, long low, long high) implements Serializable {
    static Search all(String table) {
        return new Search(table, ModelRow.ID, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    boolean matches(ModelRow row) {
        Long key = row.keyAt(column);
        return key != null && low <= key && key <= high;
    }

    /** Codes are stored as texts that have another order, so they are sought one at a time. */
    KeyRange range() {
        if (low == high) {
            return KeyRange.equalTo(column == ModelRow.CODE ? ModelRow.textOf((int) low) : Long.valueOf(low));
        }
        return equals(all(table)) ? KeyRange.ALL : new KeyRange(new Object[0], low, true, high, true);
    }

    @Override
    public String toString() {
        return equals(all(table))
                ? "all of " + table
                : "%s where %s is from %d to %d"
                        .formatted(table, ModelRow.COLUMNS.get(column).name(), low, high);
    }
}
