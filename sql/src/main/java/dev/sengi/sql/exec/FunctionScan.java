package dev.sengi.sql.exec;

import dev.sengi.expression.SetFunction;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the rows of set-returning functions side by side, each in its own slot, which is empty once it has ended. */
public final class FunctionScan extends Node {
    public record Call(SetFunction function, int slot) {}

    private final List<Call> calls;
    private final int ordinalitySlot;

    /** The rows are numbered from 1 in the given slot, unless that is {@link StoredTable#NO_SLOT}. */
    public FunctionScan(Execution run, List<Call> calls, int ordinalitySlot) {
        super(run);
        this.calls = calls;
        this.ordinalitySlot = ordinalitySlot;
    }

    @Override
    public RowSource open() {
        List<Iterator<@Nullable Object[]>> results = new ArrayList<>(calls.size());
        for (Call call : calls) results.add(call.function.body().rows(run.frame, run));
        return new RowSource() {
            private long count;

            @Override
            public boolean next() {
                run.session().checkCancelled();
                boolean any = false;
                for (int i = 0; i < results.size(); i++) {
                    boolean more = results.get(i).hasNext();
                    run.frame[calls.get(i).slot] = more ? results.get(i).next() : null;
                    any |= more;
                }
                if (ordinalitySlot != StoredTable.NO_SLOT) run.frame[ordinalitySlot] = new Object[] {++count};
                return any;
            }
        };
    }
}
