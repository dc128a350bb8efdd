package dev.sengi.engine;

import dev.sengi.trace.Activity;
import dev.sengi.wal.Log;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A daemon thread that does one job over and over, with a pause between, until it is stopped or the log halts. */
final class Chore {
    /** Also how long a commit that did not wait goes without a sync being started. */
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Thread thread;
    private volatile boolean stopping;

    /** The job is told whether it should go on. */
    Chore(String name, Log log, Consumer<BooleanSupplier> job) {
        this.thread = new Thread(() -> repeat(log, job), name);
        thread.setDaemon(true);
    }

    Chore start() {
        thread.start();
        return this;
    }

    /** Ends the present pause, or the next. */
    void wake() {
        LockSupport.unpark(thread);
    }

    private void repeat(Log log, Consumer<BooleanSupplier> job) {
        while (true) {
            LockSupport.parkNanos(PAUSE_NANOS);
            // Someone else's interrupt is no reason to stop, and would make every pause end at once.
            boolean unused = Thread.interrupted();
            if (stopping || log.isHalted()) return;
            try {
                job.accept(() -> !stopping);
            } catch (RuntimeException | Error e) {
                // Writers hear of a halt by themselves.
                if (!log.isHalted())
                    Activity.warn(
                            thread.getName() + " failed; the database takes no more writes until it is reopened", e);
                log.halt(e);
            }
        }
    }

    /** Waits for the thread to end, running {@code hurry} now and then. An interrupt is kept for the caller. */
    void stop(Runnable hurry) {
        stopping = true;
        boolean interrupted = false;
        while (thread.isAlive()) {
            hurry.run();
            wake();
            try {
                thread.join(10);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) Thread.currentThread().interrupt();
    }
}
