package dev.sengi.sql.batch;

import org.jspecify.annotations.Nullable;

/** One thread's copy of a pipeline, up to some stage. */
interface BatchSource {
    /** Turns to a morsel. The last one must have been read to its end. */
    void start(int morsel);

    /** The morsel's next batch, which selects at least one row, or null after its last. */
    @Nullable
    Batch next();
}
