package dev.sengi.sql.batch;

import org.jspecify.annotations.Nullable;

/** A step of a pipeline, which makes batches from those of the step before. */
abstract class Stage implements BatchSource {
    final BatchSource input;

    Stage(BatchSource input) {
        this.input = input;
    }

    /** As {@link #next}, but the batch may select no row. */
    abstract @Nullable Batch produce();

    @Override
    public final void start(int morsel) {
        input.start(morsel);
    }

    @Override
    public final @Nullable Batch next() {
        Batch batch = produce();
        while (batch != null && batch.selection.count == 0) batch = produce();
        return batch;
    }
}
