package dev.sengi.sql.batch;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.spi.Command;
import dev.sengi.sql.spill.Spillable;
import java.util.IdentityHashMap;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** One opening of a tree of batch operators, and what it needs of the statement around it. */
public abstract class BatchRun implements Spillable {
    /** Offsets into stored text are ints. */
    private static final long MOST_WORK_BYTES = 1L << 29;

    private static final long NANOS_BETWEEN_LOOKS = 1_000_000;

    /** What an expression reads of the frame, and whether it must run on the session's own thread. */
    public record Inputs(Set<Place> places, boolean needsSession) {}

    final Command command;
    final Context context;
    final @Nullable Object[] frame;
    final long workBytes;
    private final int mostHelpers;
    private final IdentityHashMap<Scalar, Invariant.Value> invariants = new IdentityHashMap<>();
    private final Queue<Spillable> files = new ConcurrentLinkedQueue<>();
    private volatile long lookedAtNanos = System.nanoTime() - NANOS_BETWEEN_LOOKS;
    private volatile int busyNeighbours;

    protected BatchRun(Command command, Context context, @Nullable Object[] frame, long workBytes, int mostHelpers) {
        this.command = command;
        this.context = context;
        this.frame = frame;
        this.workBytes = Math.min(workBytes, MOST_WORK_BYTES);
        this.mostHelpers = Math.min(mostHelpers, Helpers.CORES - 1);
    }

    /** For an expression that is not volatile. */
    protected abstract Inputs inputsOf(Scalar scalar);

    /** The place that the expression reads if it does nothing else; otherwise null. */
    protected abstract @Nullable Place placeOf(Scalar scalar);

    /** A context in which another thread can evaluate what does not need the session. */
    protected abstract Context helperContext();

    final int mostHelpers() {
        return mostHelpers;
    }

    /** How many cores neither shared work nor the database's other sessions are using; negative if they are too few. */
    final int idleCores() {
        long now = System.nanoTime();
        if (now - lookedAtNanos >= NANOS_BETWEEN_LOOKS) {
            lookedAtNanos = now;
            busyNeighbours = command.busyNeighbours();
        }
        return Helpers.CORES - Helpers.working() - busyNeighbours;
    }

    /** Runs work on the session's thread that may fork helpers, and must have joined them when it ends. */
    final void share(Runnable work) {
        command.share(() -> Helpers.counting(work));
    }

    final Invariant.Value invariant(Scalar scalar) {
        return invariants.computeIfAbsent(scalar, absent -> new Invariant.Value(this, scalar));
    }

    final <T extends Spillable> T closingAtEnd(T resource) {
        files.add(resource);
        return resource;
    }

    @Override
    public final void close() {
        for (Spillable file = files.poll(); file != null; file = files.poll()) file.close();
    }
}
