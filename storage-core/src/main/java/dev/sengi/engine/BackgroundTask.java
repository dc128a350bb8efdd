package dev.sengi.engine;

import dev.sengi.error.StorageException;
import dev.sengi.trace.Activity;
import dev.sengi.wal.Log;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One database's recurring job, which the threads of {@link BackgroundThreads} run whenever it is due, one at a time. */
final class BackgroundTask {
    private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long LAST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long POLL_NANOS = 200_000;

    /** The kinds of job. Each has threads of its own, so that a long vacuum never holds up a sync. */
    enum Kind {
        SYNC(4),
        SEGMENTS(1),
        FRAMES(1),
        CHECKPOINT(2),
        SCRUB(1),
        VACUUM(2);

        final int maxThreads;

        Kind(int maxThreads) {
            this.maxThreads = maxThreads;
        }

        String threadName() {
            return "sengi-" + name().toLowerCase(Locale.ROOT);
        }
    }

    final Kind kind;
    private final Log log;
    private final BooleanSupplier due;
    private final Consumer<BooleanSupplier> job;
    private final AtomicBoolean taken = new AtomicBoolean();
    private volatile boolean stopping;
    /** Zero unless the last run failed. */
    private volatile long retryNanos;

    private volatile long failedAtNanos;

    /** The test must be cheap and must not wait. The job is told whether it should go on. */
    BackgroundTask(Kind kind, Log log, BooleanSupplier due, Consumer<BooleanSupplier> job) {
        this.kind = kind;
        this.log = log;
        this.due = due;
        this.job = job;
    }

    boolean isDue() {
        if (taken.get() || (log.isHalted() && kind != Kind.SYNC)) return false;
        return (retryNanos == 0 || System.nanoTime() - failedAtNanos > retryNanos) && due.getAsBoolean();
    }

    void runIfDue() {
        if (stopping || !isDue() || !taken.compareAndSet(false, true)) return;
        try {
            job.accept(() -> !stopping);
            retryNanos = 0;
        } catch (UncheckedIOException | StorageException | OutOfMemoryError e) {
            boolean wasBrief = retryNanos < LAST_RETRY_NANOS;
            failedAtNanos = System.nanoTime();
            retryNanos = Math.min(LAST_RETRY_NANOS, Math.max(FIRST_RETRY_NANOS, 2 * retryNanos));
            boolean firstLong = wasBrief && retryNanos == LAST_RETRY_NANOS;
            // A shortage that passes at once is no news, and writers hear of a halt by themselves.
            if (firstLong && !log.isHalted())
                Activity.warn(kind.threadName() + " keeps failing, and will try again", e);
        } catch (RuntimeException | Error e) {
            boolean wasRunning = !log.isHalted();
            log.halt(e);
            if (wasRunning)
                Activity.warn(kind.threadName() + " failed; the database is halted until it has been recovered", e);
        } finally {
            taken.set(false);
        }
    }

    /** Waits for a run to end, calling {@code hurry} meanwhile, and allows no other. An interrupt is kept for the caller. */
    void stop(Runnable hurry) {
        if (stopping) return;
        stopping = true;
        boolean interrupted = false;
        while (!taken.compareAndSet(false, true)) {
            hurry.run();
            LockSupport.parkNanos(POLL_NANOS);
            interrupted |= Thread.interrupted();
        }
        if (interrupted) Thread.currentThread().interrupt();
    }
}
