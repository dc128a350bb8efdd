package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Keeps the rows for which every condition is true, testing them in order. */
public final class Filter extends Node {
    /** A scan that is to give few rows turns to batches once it has dropped so many. */
    private static final int MOST_DROPPED_SINGLY = 500;

    final Node input;
    final List<Scalar> conditions;

    public Filter(Node input, List<Scalar> conditions) {
        super(input.run, input);
        this.input = input;
        this.conditions = List.copyOf(conditions);
    }

    @Override
    public RowSource open() {
        int batched = conditionsForBatches();
        return batched == 0 ? keep(input.open(), 0) : keep(BatchOpening.filtered(this, batched), batched);
    }

    @Override
    RowSource openFirst(long wanted) {
        TableScan scan = input.asTableScan();
        if (scan == null || wanted == Long.MAX_VALUE) return open();
        RowSource singly = input.open();
        return new RowSource() {
            private @Nullable RowSource rest;
            private long dropped;

            @Override
            public boolean next() {
                while (rest == null) {
                    if (!singly.next()) return false;
                    if (passes(0)) return true;
                    run.checkCancelled();
                    int batched = ++dropped == MOST_DROPPED_SINGLY ? conditionsForBatches() : 0;
                    if (batched > 0)
                        rest = keep(BatchOpening.filtered(Filter.this, batched, scan.lastRowId()), batched);
                }
                return rest.next();
            }
        };
    }

    /** How many of the first conditions are tested on batches. The others are tested on the rows that those leave. */
    private int conditionsForBatches() {
        if (!input.givesBatches()) return 0;
        int count = 0;
        while (count < conditions.size() && ExpressionReads.suitBatches(List.of(conditions.get(count)))) count++;
        return count;
    }

    private RowSource keep(RowSource rows, int firstCondition) {
        return () -> {
            while (rows.next()) {
                if (passes(firstCondition)) return true;
                run.checkCancelled();
            }
            return false;
        };
    }

    private boolean passes(int firstCondition) {
        for (int i = firstCondition; i < conditions.size(); i++) {
            if (!run.holds(conditions.get(i))) return false;
        }
        return true;
    }

    @Override
    boolean givesBatches() {
        return input.givesBatches() && ExpressionReads.suitBatches(conditions);
    }

    @Override
    void forEachSlot(IntConsumer slots) {
        input.forEachSlot(slots);
    }

    @Override
    boolean streamsTable() {
        return input.streamsTable();
    }
}
