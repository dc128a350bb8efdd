package dev.sengi.sql.batch;

import dev.sengi.type.ColumnVector;
import java.util.Arrays;

/** {@code count}, for each group. */
final class GroupCounts implements GroupStates {
    private long[] counts = {};

    @Override
    public void grow(int capacity) {
        counts = Arrays.copyOf(counts, capacity);
    }

    @Override
    public void add(ColumnVector[] arguments, int[] groups, SelectionVector rows) {
        ColumnVector values = arguments[0];
        if (counts.length == 1 && !values.hasNulls) {
            counts[0] += rows.count;
            return;
        }
        long[] all = counts;
        for (int i = 0; i < rows.count; i++) {
            if (!values.isNull(rows.rows[i])) all[groups[rows.rows[i]]]++;
        }
    }

    @Override
    public void merge(GroupStates other, int[] targets) {
        long[] more = ((GroupCounts) other).counts;
        for (int group = 0; group < targets.length; group++) counts[targets[group]] += more[group];
    }

    @Override
    public void results(int[] groups, SelectionVector rows, ColumnVector into) {
        long[] out = into.startLongs(0);
        for (int i = 0; i < rows.count; i++) out[rows.rows[i]] = counts[groups[rows.rows[i]]];
    }

    @Override
    public long bytes(int groups) {
        return (long) groups * Long.BYTES;
    }
}
