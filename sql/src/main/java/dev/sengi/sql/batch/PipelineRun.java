package dev.sengi.sql.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One pipeline in progress. Its morsels are claimed in order, by the session's thread and by any helpers. Where a sink
 * is full or a stage fails, all lanes stop after their present batch, and the session's thread resumes them in the order
 * of their morsels. So of several failures, the first in the table's order is thrown.
 */
final class PipelineRun {
    /** Takes one lane's batches. */
    @FunctionalInterface
    interface Sink {
        /** Returns false, having taken the batch, to stop all lanes. */
        boolean accept(Batch batch, int morsel);
    }

    private static final int IDLE = -1;
    private static final int FEWEST_MORSELS_TO_SHARE = 4;

    private final BatchRun run;
    private final Pipeline pipeline;
    private final List<Runner> runners = new ArrayList<>();
    private final AtomicInteger claimed = new AtomicInteger();
    private volatile boolean stopped;

    private final class Runner {
        final Lane lane = new Lane(run, runners.isEmpty());
        final BatchSource source = pipeline.opener().apply(lane);
        int morsel = IDLE;

        @Nullable
        Throwable failure;

        Helpers.@Nullable Task helper;

        boolean claim(int end) {
            int next = claimed.getAndUpdate(count -> count < end ? count + 1 : count);
            if (next >= end) return false;
            morsel = next;
            source.start(next);
            return true;
        }

        /** Returns whether it has read a whole morsel. */
        boolean runMorsel(Sink sink, int end) {
            try {
                if (stopped || !claim(end)) return false;
                for (Batch batch = source.next(); batch != null; batch = source.next()) {
                    if (!sink.accept(batch, morsel)) stopped = true;
                    if (stopped) return false;
                    lane.context.checkCancelled();
                }
                morsel = IDLE;
                return true;
            } catch (RuntimeException | Error e) {
                stopped = true;
                if (morsel == IDLE) throw e;
                failure = e;
                return false;
            }
        }
    }

    PipelineRun(BatchRun run, Pipeline pipeline) {
        this.run = run;
        this.pipeline = pipeline;
        runners.add(new Runner());
    }

    int morsels() {
        return pipeline.morsels();
    }

    int claimed() {
        return claimed.get();
    }

    /** Whether helpers could take some of the morsels before that one. */
    boolean isWorthSharing(int end) {
        return run.mostHelpers() > 0
                && end - claimed() >= FEWEST_MORSELS_TO_SHARE
                && runners.get(0).lane.isShareable()
                && run.idleCores() > 1;
    }

    /** Starts the next morsel, to be read through {@link #resume}. All before it must have been. */
    void claimNext() {
        runners.get(0).claim(morsels());
    }

    /** The next batch of a morsel that was claimed, or null if it has no more. */
    @Nullable
    Batch resume(int morsel) {
        for (Runner runner : runners) {
            if (runner.morsel != morsel) continue;
            Helpers.rethrow(runner.failure);
            run.context.checkCancelled();
            Batch batch = runner.source.next();
            if (batch == null) runner.morsel = IDLE;
            return batch;
        }
        return null;
    }

    /**
     * Gives the morsels before the end to sinks, and returns false if the lanes stopped early.
     *
     * @param sinks gives the sink for a lane's number; called on the session's thread
     */
    boolean drain(IntFunction<Sink> sinks, int end) {
        stopped = false;
        Sink own = sinks.apply(0);
        while (!isWorthSharing(end)) {
            if (!runners.get(0).runMorsel(own, end)) return !stopped;
        }
        run.share(() -> {
            try {
                do recruit(sinks, end);
                while (runners.get(0).runMorsel(own, end));
            } catch (RuntimeException | Error e) {
                stopped = true;
                throw e;
            } finally {
                for (int i = 1; i < runners.size(); i++) {
                    Helpers.Task helper = runners.get(i).helper;
                    if (helper != null) helper.join();
                }
            }
        });
        for (Runner runner : runners) {
            if (runner.helper != null) runner.helper.throwFailure();
        }
        return !stopped;
    }

    /** A helper leaves as soon as others want its core, and is called back once they do not. */
    private void recruit(IntFunction<Sink> sinks, int end) {
        for (int i = 1; i <= run.mostHelpers() && end - claimed() > i && run.idleCores() > 0; i++) {
            if (i == runners.size()) runners.add(new Runner());
            Runner runner = runners.get(i);
            if (stopped || (runner.helper != null && !runner.helper.hasEnded())) continue;
            Sink sink = sinks.apply(i);
            runner.helper = Helpers.fork(() -> {
                boolean more = true;
                while (more) more = run.idleCores() >= 0 && runner.runMorsel(sink, end);
            });
        }
    }
}
