package dev.sengi.archive.work;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A thread that does a step of work, rests for as long as that asks, and does the next. A step that throws is repeated. */
public final class WorkLoop {
    private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long LAST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final String name;
    private final LongSupplier step;
    private final Runnable last;
    private final Signal signal = new Signal();
    private final AtomicBoolean woken = new AtomicBoolean();
    private volatile @Nullable Thread thread;
    private volatile boolean stopping;
    private volatile boolean ended;
    private long retryNanos;

    /**
     * @param step returns how many nanoseconds to rest
     * @param last runs on the thread once it has been stopped
     */
    public WorkLoop(String name, LongSupplier step, Runnable last) {
        this.name = name;
        this.step = step;
        this.last = last;
    }

    /** A thread that keeps neither the JVM alive, nor its starter's locals and class loader. */
    public static Thread daemon(String name, Runnable work) {
        Thread made = new Thread(null, work, name, 0, false);
        made.setDaemon(true);
        made.setContextClassLoader(WorkLoop.class.getClassLoader());
        return made;
    }

    public void start() {
        Thread made = daemon(name, this::loop);
        made.start();
        thread = made;
    }

    private void loop() {
        try {
            while (!stopping) {
                woken.set(false);
                long nanos = stepOnce();
                // Those who wake it cannot make it hammer a failing store.
                if (nanos > 0) signal.await(() -> stopping || (woken.get() && retryNanos == 0), nanos);
            }
            last.run();
        } finally {
            ended = true;
            signal.raise();
        }
    }

    private long stepOnce() {
        try {
            return step.getAsLong();
        } catch (RuntimeException | Error e) {
            if (retryNanos == 0) Alarm.warn(name + " failed, and will try again: " + e);
            return backOff();
        }
    }

    /** For a step that has failed: how long to rest. */
    public long backOff() {
        retryNanos = Math.min(LAST_RETRY_NANOS, Math.max(FIRST_RETRY_NANOS, 2 * retryNanos));
        return retryNanos;
    }

    /** For a step that has not. */
    public void noteSuccess() {
        retryNanos = 0;
    }

    public void wake() {
        if (!woken.getAndSet(true)) signal.raise();
    }

    public void stop() {
        stopping = true;
        signal.raise();
    }

    /** Waits at most that long. One that was never started has ended. */
    public boolean hasEnded(long nanos) {
        return thread == null || signal.await(() -> ended, nanos);
    }

    /** For one that is stuck in a request. */
    public void interrupt() {
        Thread running = thread;
        if (running != null && !ended) running.interrupt();
    }
}
