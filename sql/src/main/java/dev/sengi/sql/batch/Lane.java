package dev.sengi.sql.batch;

import dev.sengi.expression.Context;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the stages of one copy of a pipeline evaluate with. One thread at a time uses it. */
final class Lane {
    final BatchRun run;
    final Context context;

    /** It has the rows of the enclosing queries, and is free to take this query's. */
    final @Nullable Object[] frame;

    final boolean isFirst;
    private final List<Invariant.Value> invariants = new ArrayList<>();
    private boolean needsSession;

    Lane(BatchRun run, boolean isFirst) {
        this.run = run;
        this.isFirst = isFirst;
        context = isFirst ? run.context : run.helperContext();
        frame = run.frame.clone();
    }

    void needSession() {
        needsSession = true;
    }

    void need(Invariant.Value value) {
        invariants.add(value);
    }

    /** Whether other threads could run these stages from here on. */
    boolean isShareable() {
        invariants.removeIf(Invariant.Value::isKnown);
        return !needsSession && invariants.isEmpty();
    }
}
