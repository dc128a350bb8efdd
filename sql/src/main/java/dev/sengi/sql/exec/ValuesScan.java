package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import java.util.List;

/** Computes rows that were written out. */
public final class ValuesScan extends Node {
    private final int slot;
    private final Scalar[][] rows;

    public ValuesScan(Execution run, int slot, List<List<Scalar>> rows) {
        super(run);
        this.slot = slot;
        this.rows = rows.stream().map(Leaves::carried).toArray(Scalar[][]::new);
    }

    /** One row with no columns: what a select without {@code from} reads. */
    public static Node oneRow(Execution run) {
        return new ValuesScan(run, run.newSlot(), List.of(List.of()));
    }

    @Override
    public RowSource open() {
        return new RowSource() {
            private int next;

            @Override
            public boolean next() {
                if (next == rows.length) return false;
                run.frame[slot] = run.values(rows[next++]);
                return true;
            }
        };
    }
}
