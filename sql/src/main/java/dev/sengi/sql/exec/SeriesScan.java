package dev.sengi.sql.exec;

import dev.sengi.expression.ResolvedCall;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs one or more set-returning functions side by side, giving null for those that end early. */
public final class SeriesScan extends Node {
    private final int slot;
    private final List<ResolvedCall> calls;

    public SeriesScan(Execution run, int slot, List<ResolvedCall> calls) {
        super(run);
        this.slot = slot;
        this.calls = calls;
    }

    @Override
    public RowSource open() {
        Iterator<?>[] sets = new Iterator<?>[calls.size()];
        for (int i = 0; i < sets.length; i++) sets[i] = calls.get(i).open(run.frame, run);
        return () -> {
            run.session().checkCancelled();
            @Nullable Object[] row = new Object[sets.length];
            boolean any = false;
            for (int i = 0; i < row.length; i++) {
                if (!sets[i].hasNext()) continue;
                row[i] = sets[i].next();
                any = true;
            }
            run.frame[slot] = row;
            return any;
        };
    }
}
