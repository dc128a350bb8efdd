package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A version of a row in the serializable workload. Its two tables have the same columns, and no id in common.
 *
 * @param owner the id of the owner that an item refers to, or 0
 * @param prior the stamp of the version that an update replaced, or 0 after an insert
 * @param stamp names the statement that made this version
 */
record StampedRow(int id, int code, int place, int weight, boolean open, int owner, long prior, long stamp) {
    /** Items have the ids below this. */
    static final int FIRST_OWNER = 1000;

    static StampedRow of(@Nullable Object[] values) {
        return new StampedRow(
                (Integer) requireNonNull(values[0]),
                (Integer) requireNonNull(values[1]),
                (Integer) requireNonNull(values[2]),
                (Integer) requireNonNull(values[3]),
                (Boolean) requireNonNull(values[4]),
                values[5] instanceof Integer owner ? owner : 0,
                (Long) requireNonNull(values[6]),
                (Long) requireNonNull(values[7]));
    }

    boolean isItem() {
        return id < FIRST_OWNER;
    }
}
