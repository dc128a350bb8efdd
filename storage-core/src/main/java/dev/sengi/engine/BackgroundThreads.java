package dev.sengi.engine;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The background threads that all databases of the process share. One timer looks for tasks that are due, and wakes or
 * starts a worker for them. A worker ends when it has had nothing to do for a while, and one that has died is replaced
 * in the same way. All of them end when the last database closes. Thread-safe.
 */
final class BackgroundThreads {
    /** Also how long a commit that did not wait goes without a sync being started. */
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final ReentrantLock JOINING = new ReentrantLock();
    private static @Nullable BackgroundThreads shared;

    private final Map<BackgroundTask.Kind, Lane> byKind = new EnumMap<>(BackgroundTask.Kind.class);
    /** Arrays throughout, so that the timer allocates nothing and goes on while the heap is full. */
    private final Lane[] lanes;

    private final Thread timer = newThread("sengi-timer", this::tick);
    private int users;
    private volatile boolean stopping;

    private BackgroundThreads() {
        for (BackgroundTask.Kind kind : BackgroundTask.Kind.values()) byKind.put(kind, new Lane(kind));
        lanes = byKind.values().toArray(new Lane[0]);
    }

    /** Starts running one database's tasks. */
    static BackgroundThreads join(List<BackgroundTask> tasks) {
        JOINING.lock();
        try {
            BackgroundThreads scheduler = shared;
            if (scheduler == null) {
                scheduler = new BackgroundThreads();
                scheduler.timer.start();
                shared = scheduler;
            }
            scheduler.users++;
            try {
                for (BackgroundTask task : tasks) scheduler.laneOf(task).add(task);
            } catch (OutOfMemoryError e) {
                for (BackgroundTask task : tasks) task.stop(() -> {});
                scheduler.leave(tasks);
                throw e;
            }
            return scheduler;
        } finally {
            JOINING.unlock();
        }
    }

    /** Forgets one database's tasks, which have been stopped. */
    void leave(List<BackgroundTask> tasks) {
        JOINING.lock();
        try {
            for (BackgroundTask task : tasks) laneOf(task).remove(task);
            if (--users > 0) return;
            shared = null;
            stopping = true;
        } finally {
            JOINING.unlock();
        }
        awaitEnd(timer);
        for (Lane lane : lanes) {
            for (Worker worker : lane.workers) awaitEnd(worker.thread);
        }
    }

    /** Has a resting worker look at the task now rather than at the next tick. Neither waits nor fails. */
    void hurry(BackgroundTask task) {
        laneOf(task).wakeWorker();
    }

    private Lane laneOf(BackgroundTask task) {
        return requireNonNull(byKind.get(task.kind));
    }

    private void tick() {
        while (!stopping) {
            try {
                rest(TICK_NANOS);
                for (Lane lane : lanes) {
                    if (lane.hasDueTask() && !lane.wakeWorker()) lane.startWorker();
                }
            } catch (RuntimeException | Error noMemoryOrThread) {
                // The next tick tries again.
            }
        }
    }

    private static void rest(long nanos) {
        LockSupport.parkNanos(nanos);
        // Someone else's interrupt is no reason to stop, and would make every pause end at once.
        boolean unused = Thread.interrupted();
    }

    /** It outlives the call that starts it, so it keeps neither that thread's locals nor its class loader. */
    private static Thread newThread(String name, Runnable work) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(BackgroundThreads.class.getClassLoader());
        return thread;
    }

    private static void awaitEnd(@Nullable Thread thread) {
        boolean interrupted = false;
        while (thread != null && thread.isAlive()) {
            LockSupport.unpark(thread);
            try {
                thread.join(10);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) Thread.currentThread().interrupt();
    }

    private static final class Worker {
        volatile @Nullable Thread thread;
        volatile boolean resting;
    }

    /** The tasks of one kind, and their workers. */
    private final class Lane {
        private final String threadName;
        private final Worker[] workers;
        private volatile BackgroundTask[] tasks = {};

        Lane(BackgroundTask.Kind kind) {
            threadName = kind.threadName();
            workers = new Worker[kind.maxThreads];
            for (int i = 0; i < workers.length; i++) workers[i] = new Worker();
        }

        void add(BackgroundTask task) {
            BackgroundTask[] more = Arrays.copyOf(tasks, tasks.length + 1);
            more[more.length - 1] = task;
            tasks = more;
        }

        void remove(BackgroundTask task) {
            tasks = Arrays.stream(tasks).filter(other -> other != task).toArray(BackgroundTask[]::new);
        }

        boolean hasDueTask() {
            for (BackgroundTask task : tasks) {
                if (task.isDue()) return true;
            }
            return false;
        }

        boolean wakeWorker() {
            for (Worker worker : workers) {
                if (!worker.resting) continue;
                LockSupport.unpark(worker.thread);
                return true;
            }
            return false;
        }

        void startWorker() {
            for (Worker worker : workers) {
                Thread old = worker.thread;
                if (old != null && old.isAlive()) continue;
                Thread thread = newThread(threadName, () -> work(worker));
                worker.thread = thread;
                thread.start();
                return;
            }
        }

        private void work(Worker worker) {
            try {
                for (long rested = 0; !stopping && rested < LINGER_NANOS; ) {
                    for (BackgroundTask task : tasks) task.runIfDue();
                    long start = System.nanoTime();
                    worker.resting = true;
                    rest(LINGER_NANOS);
                    worker.resting = false;
                    rested = System.nanoTime() - start;
                }
            } catch (OutOfMemoryError whileReportingAFailure) {
                // The timer starts another worker.
            } finally {
                worker.resting = false;
            }
        }
    }
}
