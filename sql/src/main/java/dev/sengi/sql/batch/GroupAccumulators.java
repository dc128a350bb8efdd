package dev.sengi.sql.batch;

import dev.sengi.expression.Context;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.RowAccumulator;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.StreamedValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Any aggregate, with an accumulator of its own for each group. */
final class GroupAccumulators implements GroupStates {
    private final ResolvedCall call;
    private final Context context;
    private final @Nullable Object[] values;
    private @Nullable RowAccumulator[] accumulators = {};

    GroupAccumulators(ResolvedCall call, Context context) {
        this.call = call;
        this.context = context;
        values = new Object[call.arguments().size()];
    }

    @Override
    public void grow(int capacity) {
        accumulators = Arrays.copyOf(accumulators, capacity);
    }

    private RowAccumulator of(int group) {
        RowAccumulator known = accumulators[group];
        if (known == null) accumulators[group] = known = call.start();
        return known;
    }

    /** For an aggregate of one argument. */
    void add(int group, Object value) {
        values[0] = value;
        of(group).add(values, context);
    }

    @Override
    public void add(ColumnVector[] arguments, int[] groups, SelectionVector rows) {
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            for (int argument = 0; argument < values.length; argument++)
                values[argument] = StreamedValue.whole(arguments[argument].get(row));
            of(groups[row]).add(values, context);
        }
    }

    @Override
    public void merge(GroupStates other, int[] targets) {
        for (int group = 0; group < targets.length; group++) {
            RowAccumulator more = ((GroupAccumulators) other).accumulators[group];
            if (more != null) ((RowAccumulator.Mergeable) of(targets[group])).merge(more);
        }
    }

    @Override
    public void results(int[] groups, SelectionVector rows, ColumnVector into) {
        @Nullable Object[] out = into.startObjects();
        for (int i = 0; i < rows.count; i++)
            out[rows.rows[i]] = of(groups[rows.rows[i]]).result();
        into.finishObjects(rows.rows, rows.count);
    }

    @Override
    public long bytes(int groups) {
        return 2L * groups * ACCUMULATOR_BYTES;
    }
}
