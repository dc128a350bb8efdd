package dev.sengi.tools.torture;

import dev.sengi.error.SengiException;
import dev.sengi.trace.PausePoint;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Gives each worker a thread, and maintenance another. */
final class ThreadedScheduler implements Scheduler {
    /** Some rounds open with a fight for one key, as the mixed work seldom meets within a microsecond. */
    private static final int ONE_CONTEST_IN = 4;

    private static final int CONTEST_INSERTS = 40;

    /** The other workers may all be waiting for the thread that is paused. */
    private static final long WAIT_FOR_WORKERS_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private static final long WAIT_FOR_MAINTENANCE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final long POLL_NANOS = TimeUnit.MICROSECONDS.toNanos(250);

    private final List<Worker> workers;
    private final Maintenance maintenance;

    private final Tally tally;
    private final int contests;
    private final Semaphore tasksDue;
    private final Thread maintainer;
    private final AtomicBoolean checkpointDue = new AtomicBoolean();
    private final CountDownLatch endingDue = new CountDownLatch(1);
    private final AtomicInteger contestHolders = new AtomicInteger();
    private final AtomicLong stepsTaken = new AtomicLong();
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();
    private volatile boolean over;

    ThreadedScheduler(List<Worker> workers, Maintenance maintenance, SplittableRandom random, Tally tally) {
        this.workers = workers;
        this.maintenance = maintenance;

        this.tally = tally;
        this.contests = random.nextInt(ONE_CONTEST_IN) == 0 ? CONTEST_INSERTS : 0;
        this.tasksDue = new Semaphore(random.nextInt(2));
        this.maintainer = newThread("maintenance", this::maintain);
    }

    @Override
    public void run(long steps, Runnable ending) {
        List<Thread> threads = new ArrayList<>();
        workers.forEach(worker -> threads.add(newThread("worker", () -> work(worker, steps))));
        threads.add(maintainer);
        threads.forEach(Thread::start);
        attempt(() -> {
            endingDue.await();
            ending.run();
        });
        over = true;
        tasksDue.release();
        threads.forEach(thread -> attempt(thread::join));
        throwWorstFailure();
    }

    private void work(Worker worker, long steps) {
        try {
            for (int i = 0; i < contests; i++) {
                worker.contest(contestHolders);
            }
            while (!over && failures.isEmpty()) {
                worker.step();
                long taken = stepsTaken.incrementAndGet();
                if (taken == steps) {
                    endingDue.countDown();
                } else if (taken % STEPS_PER_TASK == 0) {
                    tasksDue.release();
                }
            }
        } finally {
            worker.abandon();
        }
    }

    private void maintain() {
        for (tasksDue.acquireUninterruptibly(); !over; tasksDue.acquireUninterruptibly()) {
            if (checkpointDue.getAndSet(false)) {
                maintenance.checkpoint();
            } else {
                maintenance.step(() -> {});
            }
        }
    }

    /** Also calls for a maintenance task, and lets it run until it ends or has to wait. */
    @Override
    public void pause(PausePoint point, int steps) {
        if (steps == 0) {
            return;
        }
        tally.add(Tally.Count.PAUSES, 1);
        if (steps % 2 == 1) {
            checkpointDue.set(true);
        }
        tasksDue.release();
        long until = stepsTaken.get() + steps;
        long start = System.nanoTime();
        boolean waiting = true;
        while (waiting && !over) {
            LockSupport.parkNanos(POLL_NANOS);
            long waited = System.nanoTime() - start;
            waiting = (stepsTaken.get() < until && waited < WAIT_FOR_WORKERS_NANOS)
                    || (isMaintenanceAtWork() && waited < WAIT_FOR_MAINTENANCE_NANOS);
        }
    }

    /** An idle maintainer with a task due has been woken, and has not had a processor yet. */
    private boolean isMaintenanceAtWork() {
        return !maintainer.equals(Thread.currentThread())
                && (maintainer.getState() == Thread.State.RUNNABLE
                        || (tasksDue.hasQueuedThreads() && tasksDue.availablePermits() > 0));
    }

    private interface Task {
        void run() throws InterruptedException;
    }

    private Thread newThread(String role, Task task) {
        Thread thread = new Thread(
                PauseRouter.handOn(() -> {
                    attempt(task);
                    endingDue.countDown();
                }),
                Thread.currentThread().getName() + "-" + role);
        thread.setDaemon(true);

        return thread;
    }

    private void attempt(Task task) {
        try {
            task.run();
        } catch (InterruptedException | RuntimeException | Error e) {
            failures.add(e);
        }
    }

    private void throwWorstFailure() {
        for (Throwable failure : failures) {
            if (!Worker.isStorageFailure(failure)) {
                throw failure instanceof RuntimeException e ? e : new TortureFailure(failure.toString(), failure);
            }
        }
        if (!failures.isEmpty()) {
            throw (SengiException) failures.get(0);
        }
    }
}
