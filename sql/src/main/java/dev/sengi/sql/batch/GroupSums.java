package dev.sengi.sql.batch;

import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.RowAccumulator;
import dev.sengi.type.ColumnVector;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@code sum} or {@code avg} of exact numbers, for each group. It adds longs of one scale. Any other value, and any sum
 * that would overflow, goes to the aggregate's own accumulator, which also makes the result from the two parts.
 */
final class GroupSums implements GroupStates {
    private static final int NO_SCALE = -1;

    private final ResolvedCall call;
    private final boolean isSum;

    /** For each group, the sum and then how many values are in it. */
    private long[] parts = {};

    private int scale = NO_SCALE;
    private RowAccumulator.@Nullable Summing[] rest = {};
    private int restCount;

    GroupSums(ResolvedCall call, boolean isSum) {
        this.call = call;
        this.isSum = isSum;
    }

    @Override
    public void grow(int capacity) {
        parts = Arrays.copyOf(parts, 2 * capacity);
    }

    @Override
    public void add(ColumnVector[] arguments, int[] groups, SelectionVector rows) {
        ColumnVector values = arguments[0];
        boolean longs = values.storage == ColumnVector.Storage.LONGS;
        if (longs && scale == NO_SCALE && rows.hasValueIn(values)) scale = values.scale;
        if (longs && scale == values.scale) {
            long[] digits = values.longs;
            for (int i = 0; i < rows.count; i++) {
                int row = rows.rows[i];
                if (!values.isNull(row)) add(groups[row], digits[row], 1);
            }
            return;
        }
        for (int i = 0; i < rows.count; i++) {
            if (values.get(rows.rows[i]) instanceof Number value)
                restOf(groups[rows.rows[i]]).addSum(value, 1);
        }
    }

    private void add(int group, long digits, long count) {
        long before = parts[2 * group];
        long sum = before + digits;
        if (((before ^ sum) & (digits ^ sum)) < 0) {
            restOf(group).addSum(BigDecimal.valueOf(before, scale), parts[2 * group + 1]);
            parts[2 * group + 1] = 0;
            sum = digits;
        }
        parts[2 * group] = sum;
        parts[2 * group + 1] += count;
    }

    private RowAccumulator.Summing restOf(int group) {
        if (group >= rest.length) rest = Arrays.copyOf(rest, parts.length / 2);
        RowAccumulator.Summing known = rest[group];
        if (known != null) return known;
        restCount++;
        RowAccumulator.Summing started = (RowAccumulator.Summing) call.start();
        rest[group] = started;
        return started;
    }

    private RowAccumulator.@Nullable Summing restIfAny(int group) {
        return group < rest.length ? rest[group] : null;
    }

    @Override
    public void merge(GroupStates states, int[] targets) {
        GroupSums other = (GroupSums) states;
        if (scale == NO_SCALE) scale = other.scale;
        for (int group = 0; group < targets.length; group++) {
            long sum = other.parts[2 * group];
            long count = other.parts[2 * group + 1];
            if (scale == other.scale) add(targets[group], sum, count);
            else if (count > 0) restOf(targets[group]).addSum(BigDecimal.valueOf(sum, other.scale), count);
            RowAccumulator.Summing more = other.restIfAny(group);
            if (more != null) restOf(targets[group]).merge(more);
        }
    }

    @Override
    public void results(int[] groups, SelectionVector rows, ColumnVector into) {
        if (isSum && restCount == 0) {
            long[] out = into.startLongs(Math.max(scale, 0));
            for (int i = 0; i < rows.count; i++) {
                int row = rows.rows[i];
                out[row] = parts[2 * groups[row]];
                if (parts[2 * groups[row] + 1] == 0) into.setNull(row);
            }
            return;
        }
        @Nullable Object[] out = into.startObjects();
        for (int i = 0; i < rows.count; i++) out[rows.rows[i]] = resultOf(groups[rows.rows[i]]);
        into.finishObjects(rows.rows, rows.count);
    }

    private @Nullable Object resultOf(int group) {
        RowAccumulator.Summing whole = (RowAccumulator.Summing) call.start();
        if (parts[2 * group + 1] > 0) whole.addSum(BigDecimal.valueOf(parts[2 * group], scale), parts[2 * group + 1]);
        RowAccumulator.Summing more = restIfAny(group);
        if (more != null) whole.merge(more);
        return whole.result();
    }

    @Override
    public long bytes(int groups) {
        return 2L * groups * Long.BYTES + 2L * restCount * ACCUMULATOR_BYTES;
    }
}
