package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.type.ColumnVector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One aggregate in one table of groups: its states, and the rows that its {@code filter} and {@code distinct} let in. */
final class GroupCall {
    static final int UNFILTERED = -1;

    /** A call with the columns that hold its arguments and its filter. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Placed(BatchAggregate.Call call, int[] arguments, int filter) {}

    final GroupStates states;
    private final Placed placed;
    private final ColumnVector[] arguments;
    private final @Nullable DistinctRows distinct;

    /** For a call that is filtered or distinct: each row's group, and then its arguments. */
    private final @Nullable Batch admitted;

    GroupCall(BatchRun run, Placed placed) {
        this.placed = placed;
        ResolvedCall function = placed.call.function();
        states = GroupStates.of(function, run.context);
        arguments = new ColumnVector[placed.arguments.length];
        List<Place> layout = new ArrayList<>(List.of(Place.temporary(DataType.INTEGER)));
        for (Scalar argument : function.arguments()) layout.add(Place.temporary(argument.type()));
        distinct = placed.call.distinct() ? new DistinctRows(run, layout, 0) : null;
        admitted = distinct == null && placed.filter == UNFILTERED
                ? null
                : new Batch(layout) {
                    @Override
                    ColumnVector load(int column) {
                        return column == 0 ? own(0) : arguments[column - 1];
                    }
                };
    }

    void add(Batch batch, int[] groups) {
        for (int i = 0; i < arguments.length; i++) arguments[i] = batch.column(placed.arguments[i]);
        if (admitted == null) {
            states.add(arguments, groups, batch.selection);
            return;
        }
        SelectionVector rows = admitted.selection;
        rows.copy(batch.selection);
        if (placed.filter != UNFILTERED) rows.keepTrue(batch.column(placed.filter));
        if (distinct != null) {
            long[] numbers = admitted.own(0).startLongs(0);
            for (int i = 0; i < rows.count; i++) numbers[rows.rows[i]] = groups[rows.rows[i]];
            admitted.forgetColumns();
            distinct.narrow(admitted);
        }
        states.add(arguments, groups, rows);
    }

    /** Adds the distinct values that did not fit in memory. */
    void finish() {
        if (distinct == null) return;
        int[] groups = new int[BATCH_ROWS];
        Gather rest = Gather.all(distinct.rest());
        for (Batch batch = rest.next(); batch != null; batch = rest.next()) {
            SelectionVector rows = batch.selection;
            for (int i = 0; i < rows.count; i++) groups[rows.rows[i]] = (int) batch.column(0).longs[rows.rows[i]];
            for (int i = 0; i < arguments.length; i++) arguments[i] = batch.column(i + 1);
            states.add(arguments, groups, rows);
        }
    }
}
