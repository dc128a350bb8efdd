package dev.sengi.sql.batch;

import dev.sengi.expression.Context;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.RowAccumulator;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.LongForm;
import dev.sengi.type.SqlTypes;

/** The running states of one aggregate, for all the groups of a table. */
interface GroupStates {
    /** What a {@link RowAccumulator} is taken to weigh. */
    int ACCUMULATOR_BYTES = 64;

    /** Arrays of longs for the commonest aggregates, and the aggregate's own accumulators for any other. */
    static GroupStates of(ResolvedCall call, Context context) {
        String name = call.signature().name();
        LongForm form = call.arguments().size() == 1
                ? LongForm.of(SqlTypes.of(call.arguments().get(0).type()))
                : null;
        if (name.equals("count")) return new GroupCounts();
        if (call.start() instanceof RowAccumulator.Summing) return new GroupSums(call, name.equals("sum"));
        GroupAccumulators general = new GroupAccumulators(call, context);
        boolean extreme = name.equals("min") || name.equals("max");
        return extreme && form != null && form != LongForm.DOUBLE
                ? new GroupExtremes(call, name.equals("max"), general)
                : general;
    }

    /** Makes room for so many groups. */
    void grow(int capacity);

    /** Adds each selected row to the group that stands in its place. */
    void add(ColumnVector[] arguments, int[] groups, SelectionVector rows);

    /** Adds each group of another lane's states to the group here that the array has for it. */
    void merge(GroupStates other, int[] targets);

    /** Gives each selected row the result of the group that stands in its place. Lanes may call it at once. */
    void results(int[] groups, SelectionVector rows, ColumnVector into);

    /** About how much heap so many groups take. */
    long bytes(int groups);
}
