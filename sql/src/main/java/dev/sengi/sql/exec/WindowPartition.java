package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.spill.RowBuffer;
import dev.sengi.sql.spill.Spillable;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one partition in their order, and where each group of peers starts.
 *
 * <p>A row is the input's slots, the length of its partition's key, its group's number, its value for frames by range,
 * and then the arguments of each call, or null where an aggregate leaves the row out.
 */
final class WindowPartition implements Spillable {
    static final int INPUT = 0;
    static final int PARTITION_KEY_LENGTH = 1;
    static final int GROUP = 2;
    static final int RANGE_KEY = 3;
    static final int ARGUMENTS = 4;

    private final RowBuffer rows;
    private final RowBuffer groupStarts;

    WindowPartition(long budgetBytes) {
        rows = new RowBuffer(budgetBytes / 2);
        groupStarts = new RowBuffer(budgetBytes / 2);
    }

    void add(@Nullable Object[] row, boolean startsGroup) {
        if (startsGroup) groupStarts.add(new Object[] {rows.size()});
        row[GROUP] = groupStarts.size() - 1;
        rows.add(row);
    }

    long size() {
        return rows.size();
    }

    @Nullable
    Object[] input(long row) {
        return (Object[]) requireNonNull(rows.get(row)[INPUT]);
    }

    long groupOf(long row) {
        return (Long) requireNonNull(rows.get(row)[GROUP]);
    }

    /** A group before the first starts at 0, and one after the last at the end. */
    long startOfGroup(long group) {
        if (group >= groupStarts.size()) return size();
        return group <= 0 ? 0 : (Long) requireNonNull(groupStarts.get(group)[0]);
    }

    @Nullable
    Object rangeKey(long row) {
        return rows.get(row)[RANGE_KEY];
    }

    @Nullable
    Object @Nullable [] arguments(long row, int call) {
        return (Object[]) rows.get(row)[ARGUMENTS + call];
    }

    @Override
    public void close() {
        rows.close();
        groupStarts.close();
    }
}
