package dev.sengi.sql.batch;

import dev.sengi.expression.Scalar;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rows in batches, to be read once. Nothing is done until its first pipeline is asked for. */
public final class Flow {
    /** Counts for {@code explain analyze}. Any thread may call it. */
    @FunctionalInterface
    public interface Meter {
        void add(long rows, long nanos);
    }

    final BatchRun run;

    /** What each column is. */
    final List<Place> layout;

    private @Nullable Supplier<@Nullable Pipeline> pipelines;

    private Flow(BatchRun run, List<Place> layout, @Nullable Supplier<@Nullable Pipeline> pipelines) {
        this.run = run;
        this.layout = layout;
        this.pipelines = pipelines;
    }

    static Flow empty(BatchRun run, List<Place> layout) {
        return new Flow(run, layout, null);
    }

    static Flow of(BatchRun run, List<Place> layout, Pipeline only) {
        Queue<Pipeline> left = new ArrayDeque<>(List.of(only));
        return new Flow(run, layout, left::poll);
    }

    /** The rows of each flow that the supplier makes, until it gives null. It is asked when the last has been read. */
    static Flow series(BatchRun run, List<Place> layout, Supplier<@Nullable Flow> flows) {
        return new Flow(run, layout, new Supplier<@Nullable Pipeline>() {
            private @Nullable Flow current = empty(run, layout);

            @Override
            public @Nullable Pipeline get() {
                for (; current != null; current = flows.get()) {
                    Pipeline next = current.nextPipeline();
                    if (next != null) return next;
                }
                return null;
            }
        });
    }

    /** A flow that is made only when it is read. */
    static Flow deferred(BatchRun run, List<Place> layout, Supplier<Flow> maker) {
        return empty(run, layout).then(maker);
    }

    /** These rows, and then those of a flow that is made once these have been read. */
    Flow then(Supplier<Flow> maker) {
        Queue<Supplier<Flow>> left = new ArrayDeque<>(List.of(() -> this, maker));
        return series(run, layout, () -> left.isEmpty() ? null : left.remove().get());
    }

    /** Null at the end. The last pipeline must have been read to its end. */
    @Nullable
    Pipeline nextPipeline() {
        Pipeline next = pipelines == null ? null : pipelines.get();
        if (next == null) pipelines = null; // Lets go of the hash tables behind it.
        return next;
    }

    /** This flow with a further stage, which gives those columns. */
    Flow through(List<Place> columns, BiFunction<Lane, BatchSource, BatchSource> stage) {
        return new Flow(run, columns, () -> {
            Pipeline before = nextPipeline();
            return before == null
                    ? null
                    : new Pipeline(
                            before.morsels(),
                            lane -> stage.apply(lane, before.opener().apply(lane)));
        });
    }

    /** This flow with a stage that only drops rows. It is made for each lane, and narrows each batch's selection. */
    Flow narrowed(Function<Lane, Consumer<Batch>> narrowers) {
        return through(layout, (lane, source) -> new Stage(source) {
            private final Consumer<Batch> narrower = narrowers.apply(lane);

            @Override
            @Nullable
            Batch produce() {
                Batch batch = input.next();
                if (batch != null) narrower.accept(batch);
                return batch;
            }
        });
    }

    /** The rows for which every condition is true, tested in order. */
    public Flow filtered(List<Scalar> conditions) {
        return through(layout, (lane, source) -> new Stage(source) {
            private final Evaluator evaluator = new Evaluator(lane, layout);
            private final List<VectorExpression> tests = evaluator.compile(conditions);

            @Override
            @Nullable
            Batch produce() {
                evaluator.throwFailure();
                Batch batch = input.next();
                for (int i = 0; batch != null && i < tests.size(); i++) evaluator.keepTrue(tests.get(i), batch);
                return batch;
            }
        });
    }

    /**
     * Has its rows and time counted once it is read. The time is that of the session's own thread, which is busy for as long
     * as any helper is.
     */
    public Flow measured(Supplier<Meter> opener) {
        return deferred(run, layout, () -> measuredBy(opener.get()));
    }

    private Flow measuredBy(Meter meter) {
        Flow timed = new Flow(run, layout, () -> {
            long asked = System.nanoTime();
            Pipeline next = nextPipeline();
            meter.add(0, System.nanoTime() - asked);
            return next;
        });
        return timed.through(layout, (lane, source) -> new Stage(source) {
            @Override
            @Nullable
            Batch produce() {
                long asked = System.nanoTime();
                Batch batch = input.next();
                meter.add(batch == null ? 0 : batch.selection.count, lane.isFirst ? System.nanoTime() - asked : 0);
                return batch;
            }
        });
    }
}
