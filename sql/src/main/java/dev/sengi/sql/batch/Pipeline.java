package dev.sengi.sql.batch;

import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stages that pass each batch on at once, over a source that is cut into morsels.
 *
 * @param opener makes a copy of the stages for a lane; called on the session's thread
 */
record Pipeline(int morsels, Function<Lane, BatchSource> opener) {
    /** Batches that only the session's thread can read, one after another. */
    static Pipeline serial(Supplier<@Nullable Batch> batches) {
        return new Pipeline(1, lane -> new BatchSource() {
            @Override
            public void start(int morsel) {}

            @Override
            public @Nullable Batch next() {
                return batches.get();
            }
        });
    }
}
