package dev.sengi.sql.batch;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives the rows of a flow one at a time, in the frame. */
public final class Unbatcher {
    private final @Nullable Object[] frame;
    private final Gather batches;
    private final RowBuilder builder;
    private SelectionVector rows = new SelectionVector();
    private int given;

    public Unbatcher(Flow flow, Set<Place> needed) {
        Flow kept = Projection.only(flow, needed);
        frame = flow.run.frame;
        batches = Gather.sparingly(kept);
        builder = new RowBuilder(kept.layout, needed);
    }

    /** Puts the next row in the frame, or returns false. */
    public boolean next() {
        if (given == rows.count) {
            Batch batch = batches.next();
            if (batch == null) return false;
            builder.load(batch);
            rows = batch.selection;
            given = 0;
        }
        builder.put(rows.rows[given++], frame);
        return true;
    }
}
