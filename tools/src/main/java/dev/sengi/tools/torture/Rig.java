package dev.sengi.tools.torture;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs lives with consecutive seeds, on several threads, until one fails or enough has been done. */
final class Rig {
    static final int ROUNDS_PER_LIFE = 40;

    /** A round takes milliseconds, or in kill mode a second. */
    private static final Duration HANG = Duration.ofMinutes(2);

    private static final long WATCH_MILLIS = 200;

    /**
     * The first thing that went wrong.
     *
     * @param evidence where the database's files were kept
     */
    record Failure(long seed, int round, Throwable cause, Optional<Path> evidence) {}

    private final LongFunction<Life> lives;
    private final Tally tally;
    private final BooleanSupplier enough;
    private final AtomicLong nextSeed;
    private final AtomicReference<@Nullable Failure> failure = new AtomicReference<>();

    Rig(long firstSeed, LongFunction<Life> lives, Tally tally, BooleanSupplier enough) {
        this.lives = lives;
        this.tally = tally;
        this.enough = enough;
        this.nextSeed = new AtomicLong(firstSeed);
    }

    /** Calls {@code heartbeat} several times a second. */
    Optional<Failure> run(int jobCount, Runnable heartbeat) throws InterruptedException {
        List<Job> jobs = IntStream.range(0, jobCount).mapToObj(Job::new).toList();
        jobs.forEach(job -> job.thread.start());
        for (Job job : jobs) {
            while (job.thread.isAlive() && !job.hung) {
                job.thread.join(WATCH_MILLIS);
                jobs.forEach(Job::checkForHang);
                heartbeat.run();
            }
        }
        return Optional.ofNullable(failure.get());
    }

    private boolean isOver() {
        return failure.get() != null || enough.getAsBoolean();
    }

    private final class Job {
        final Thread thread;
        boolean hung;
        private volatile long seed;
        private volatile int round;
        private volatile long roundStartNanos = System.nanoTime();

        Job(int number) {
            thread = new Thread(this::work, "torture-" + number);
            thread.setDaemon(true);
        }

        private void work() {
            while (!isOver()) {
                seed = nextSeed.getAndIncrement();
                Life life = lives.apply(seed);
                try {
                    live(life);
                } catch (IOException | InterruptedException | RuntimeException | Error e) {
                    failure.compareAndSet(null, new Failure(seed, round, e, evidenceOf(life, e)));
                }
            }
        }

        private void live(Life life) throws IOException, InterruptedException {
            tally.add(Tally.Count.LIVES, 1);
            for (int number = 0; number < ROUNDS_PER_LIFE && !isOver(); number++) {
                round = number;
                roundStartNanos = System.nanoTime();
                life.round(number);
            }
            life.end();
        }

        private Optional<Path> evidenceOf(Life life, Throwable cause) {
            try {
                return life.keepEvidence();
            } catch (IOException e) {
                cause.addSuppressed(e);
                return Optional.empty();
            }
        }

        void checkForHang() {
            if (hung || !thread.isAlive() || System.nanoTime() - roundStartNanos < HANG.toNanos()) {
                return;
            }
            hung = true;
            TortureFailure hang = new TortureFailure("nothing has moved for " + HANG.toSeconds() + " seconds");
            Thread.getAllStackTraces().forEach((other, frames) -> {
                TortureFailure stack = new TortureFailure("thread " + other.getName());
                stack.setStackTrace(frames);
                hang.addSuppressed(stack);
            });
            failure.compareAndSet(null, new Failure(seed, round, hang, Optional.empty()));
        }
    }
}
