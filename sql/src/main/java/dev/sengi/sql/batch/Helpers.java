package dev.sengi.sql.batch;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The threads that all statements of the process borrow to use idle cores. There is one fewer than there are cores, and
 * each ends after a second without work.
 */
final class Helpers {
    static final int CORES = Runtime.getRuntime().availableProcessors();

    private static final int SPINS_BEFORE_SLEEP = 2000;

    /** The helpers that are lent, and the sessions' threads that work beside them. */
    private static final AtomicInteger WORKING = new AtomicInteger();

    private static final ThreadPoolExecutor POOL = newPool();

    private Helpers() {}

    private static ThreadPoolExecutor newPool() {
        int threads = Math.max(1, CORES - 1);
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(threads, threads, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
                    Thread thread = new Thread(null, work, "sengi-query-helper", 0, false);
                    thread.setDaemon(true);
                    thread.setContextClassLoader(null);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    static int working() {
        return WORKING.get();
    }

    static void counting(Runnable work) {
        WORKING.incrementAndGet();
        try {
            work.run();
        } finally {
            WORKING.decrementAndGet();
        }
    }

    /** Offers work to a helper. It may never be done, so the caller must be ready to do without. */
    static Task fork(Runnable work) {
        Task task = new Task(work);
        WORKING.incrementAndGet();
        try {
            POOL.execute(task::run);
        } catch (OutOfMemoryError noThread) {
            task.join();
        }
        return task;
    }

    /** Work that has been offered. */
    static final class Task {
        private final AtomicReference<@Nullable Runnable> untaken;
        private final Semaphore ending = new Semaphore(0);
        private volatile boolean ended;
        private @Nullable Throwable failure;

        private Task(Runnable work) {
            untaken = new AtomicReference<>(work);
        }

        private void run() {
            Runnable work = untaken.getAndSet(null);
            if (work == null) return;
            try {
                work.run();
            } catch (RuntimeException | Error e) {
                failure = e;
            } finally {
                end();
            }
        }

        private void end() {
            WORKING.decrementAndGet();
            ended = true;
            ending.release();
        }

        boolean hasEnded() {
            return ended;
        }

        /** Withdraws the work if no helper has taken it, and else waits for its end. An interrupt is kept for later. */
        void join() {
            if (untaken.getAndSet(null) != null) end();
            for (int i = 0; i < SPINS_BEFORE_SLEEP && !ended; i++) Thread.onSpinWait();
            if (!ended) ending.acquireUninterruptibly();
        }

        /** For after {@link #join}. */
        void throwFailure() {
            rethrow(failure);
        }
    }

    static void rethrow(@Nullable Throwable failure) {
        if (failure instanceof RuntimeException exception) throw exception;
        if (failure instanceof Error error) throw error;
    }
}
