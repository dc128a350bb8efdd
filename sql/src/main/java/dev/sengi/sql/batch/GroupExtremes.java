package dev.sengi.sql.batch;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.ResolvedCall;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.LongForm;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.Arrays;

/** {@code min} or {@code max}, for each group, while the values are longs of one scale. After that it hands all over. */
final class GroupExtremes implements GroupStates {
    private static final int NO_SCALE = -1;

    private final SqlType<?> type;
    private final boolean highest;
    private final GroupAccumulators general;
    private long[] best = {};
    private boolean[] any = {};
    private int scale = NO_SCALE;
    private boolean handedOver;

    GroupExtremes(ResolvedCall call, boolean highest, GroupAccumulators general) {
        this.highest = highest;
        this.general = general;
        type = SqlTypes.of(call.type());
    }

    @Override
    public void grow(int capacity) {
        if (handedOver) {
            general.grow(capacity);
        } else {
            best = Arrays.copyOf(best, capacity);
            any = Arrays.copyOf(any, capacity);
        }
    }

    @Override
    public void add(ColumnVector[] arguments, int[] groups, SelectionVector rows) {
        ColumnVector values = arguments[0];
        if (!rows.hasValueIn(values)) return;
        if (values.storage != ColumnVector.Storage.LONGS || !takes(values.scale)) handOver();
        if (handedOver) {
            general.add(arguments, groups, rows);
            return;
        }
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            if (!values.isNull(row)) add(groups[row], values.longs[row]);
        }
    }

    private boolean takes(int given) {
        if (scale == NO_SCALE) scale = given;
        return given == scale || given == NO_SCALE;
    }

    private void add(int group, long value) {
        if (any[group] && (highest ? value <= best[group] : value >= best[group])) return;
        best[group] = value;
        any[group] = true;
    }

    private void handOver() {
        if (handedOver) return;
        handedOver = true;
        general.grow(best.length);
        for (int group = 0; group < best.length; group++) {
            if (any[group]) general.add(group, requireNonNull(LongForm.of(type)).toValue(type, best[group], scale));
        }
    }

    @Override
    public void merge(GroupStates states, int[] targets) {
        GroupExtremes other = (GroupExtremes) states;
        if (handedOver || other.handedOver || !takes(other.scale)) {
            handOver();
            other.handOver();
            general.merge(other.general, targets);
            return;
        }
        for (int group = 0; group < targets.length; group++) {
            if (other.any[group]) add(targets[group], other.best[group]);
        }
    }

    @Override
    public void results(int[] groups, SelectionVector rows, ColumnVector into) {
        if (handedOver) {
            general.results(groups, rows, into);
            return;
        }
        long[] out = into.startLongs(Math.max(scale, 0));
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            out[row] = best[groups[row]];
            if (!any[groups[row]]) into.setNull(row);
        }
    }

    @Override
    public long bytes(int groups) {
        return handedOver ? general.bytes(groups) : groups * (Long.BYTES + 1L);
    }
}
