package dev.sengi.sql.batch;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads a flow on the session's thread, in the order that one thread alone would give. Where helpers are to be had it
 * works in rounds: the lanes copy the batches of some morsels, which are then given in order.
 */
final class Gather {
    /** As a {@link PipelineRun.Sink}, with the morsels numbered through all of the flow's pipelines. */
    @FunctionalInterface
    interface Sink {
        boolean accept(Batch batch, long morsel);
    }

    private static final long MOST_ROUND_BYTES = 2 << 20;

    private final Flow flow;
    private final boolean sparing;
    private final Map<Integer, BatchStore> copies = new ConcurrentHashMap<>();
    private @Nullable PipelineRun current;
    private long earlierMorsels;
    private int morsel;
    private @Nullable BatchSource copy;

    private Gather(Flow flow, boolean sparing) {
        this.flow = flow;
        this.sparing = sparing;
    }

    /** For a reader that will take all the rows. */
    static Gather all(Flow flow) {
        return new Gather(flow, false);
    }

    /** For a reader that may stop at any row. No more is read ahead than has been read. */
    static Gather sparingly(Flow flow) {
        return new Gather(flow, true);
    }

    /**
     * Has each lane give its batches straight to a sink of its own, in no order between the lanes, until the flow ends,
     * a sink is full or a stage fails. It comes before {@link #next}, which must then be asked for what is left.
     */
    void feed(IntFunction<Sink> sinks) {
        for (PipelineRun pipeline = pipeline(); pipeline != null; pipeline = pipeline()) {
            long before = earlierMorsels;
            IntFunction<PipelineRun.Sink> numbering = lane -> {
                Sink sink = sinks.apply(lane);
                return (batch, number) -> sink.accept(batch, before + number);
            };
            if (!pipeline.drain(numbering, pipeline.morsels())) return;
            endPipeline(pipeline);
        }
    }

    /** The number of the morsel that the last batch came from. */
    long morsel() {
        return earlierMorsels + morsel;
    }

    /** The next batch, or null at the end. */
    @Nullable
    Batch next() {
        for (PipelineRun pipeline = pipeline(); pipeline != null; pipeline = pipeline()) {
            if (morsel == pipeline.morsels()) {
                endPipeline(pipeline);
                continue;
            }
            if (morsel == pipeline.claimed()) readAhead(pipeline);
            BatchStore copied = copies.remove(morsel);
            if (copied != null) copy = copied.reader();
            Batch batch = copy == null ? null : copy.next();
            if (batch != null) return batch;
            copy = null;
            batch = pipeline.resume(morsel);
            if (batch != null) return batch;
            morsel++;
        }
        return null;
    }

    private @Nullable PipelineRun pipeline() {
        if (current == null) {
            Pipeline next = flow.nextPipeline();
            if (next != null) current = new PipelineRun(flow.run, next);
        }
        return current;
    }

    private void endPipeline(PipelineRun ended) {
        earlierMorsels += ended.morsels();
        morsel = 0;
        current = null;
    }

    private void readAhead(PipelineRun pipeline) {
        int end = sparing ? (int) Math.min(pipeline.morsels(), morsel + morsel()) : pipeline.morsels();
        if (!pipeline.isWorthSharing(end)) {
            pipeline.claimNext();
            return;
        }
        AtomicLong room = new AtomicLong(Math.min(MOST_ROUND_BYTES, flow.run.workBytes / 2));
        PipelineRun.Sink copier = (batch, number) -> {
            BatchStore store = copies.computeIfAbsent(number, absent -> new BatchStore(flow.layout));
            long before = store.bytes();
            store.append(batch, batch.selection);
            return room.addAndGet(before - store.bytes()) > 0;
        };
        pipeline.drain(lane -> copier, end);
    }
}
