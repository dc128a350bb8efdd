package dev.sengi.tools.torture;

import dev.sengi.error.StorageException;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The workers and the janitor of one opening of a database. */
final class Workload {
    /** Gives each opening serial numbers above those of all before it. */
    private static final long SERIALS_PER_ROUND = 1_000_000_000;

    private static final int STEPS_PER_CHORE = 30;

    /** Some threaded rounds open with a fight for one key, as the mixed work seldom meets within a microsecond. */
    private static final int ONE_CONTEST_IN = 4;

    private static final int CONTEST_INSERTS = 40;

    private final Shape shape;
    private final SplittableRandom random;
    private final List<Worker> workers = new ArrayList<>();
    private final Janitor janitor;
    private final AtomicLong stepsLeft = new AtomicLong();
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();

    Workload(Store store, Shape shape, long seed, int round, Journal journal) {
        this.shape = shape;
        this.random = new SplittableRandom(seed);
        for (int id = 0; id < shape.workers(); id++) {
            workers.add(new Worker(id, sessionOf(store), shape, random.split(), journal, round * SERIALS_PER_ROUND));
        }
        this.janitor = new Janitor(store, sessionOf(store), random.split(), journal);
    }

    private Session sessionOf(Store store) {
        Session session = store.openSession();
        session.setLockTimeout(shape.lockTimeout());
        return session;
    }

    void proveWritable() {
        workers.get(0).proveWritable();
    }

    /**
     * Takes so many steps, or fewer if one fails, and then runs {@code ending} in the midst of the work. A failure of the
     * disk is thrown only if nothing worse happened.
     */
    void run(long steps, Runnable ending) {
        if (shape.threaded()) {
            runThreads(steps, ending);
            return;
        }
        for (long step = 0; step < steps; step++) {
            if (random.nextInt(STEPS_PER_CHORE) == 0) {
                janitor.step(() -> workers.forEach(Worker::finish));
            } else {
                workers.get(random.nextInt(workers.size())).step();
            }
        }
        ending.run();
    }

    private void runThreads(long steps, Runnable ending) {
        stepsLeft.set(steps);
        Semaphore choresDue = new Semaphore(random.nextInt(2));
        CountDownLatch due = new CountDownLatch(1);
        AtomicBoolean over = new AtomicBoolean();
        int contests = random.nextInt(ONE_CONTEST_IN) == 0 ? CONTEST_INSERTS : 0;
        AtomicInteger holders = new AtomicInteger();
        List<Thread> threads = new ArrayList<>();
        for (Worker worker : workers) {
            threads.add(start("worker", due, () -> {
                try {
                    for (int i = 0; i < contests; i++) {
                        worker.contest(holders);
                    }
                    while (!over.get() && failures.isEmpty()) {
                        worker.step();
                        long left = stepsLeft.decrementAndGet();
                        if (left == 0) {
                            due.countDown();
                        } else if (left % STEPS_PER_CHORE == 0) {
                            choresDue.release();
                        }
                    }
                } finally {
                    worker.abandon();
                }
            }));
        }
        threads.add(start("janitor", due, () -> {
            for (choresDue.acquireUninterruptibly(); !over.get(); choresDue.acquireUninterruptibly()) {
                janitor.step(() -> {});
            }
        }));
        attempt(() -> {
            due.await();
            ending.run();
        });
        over.set(true);
        choresDue.release();
        threads.forEach(thread -> attempt(thread::join));
        throwWorstFailure();
    }

    private interface Task {
        void run() throws InterruptedException;
    }

    private Thread start(String role, CountDownLatch due, Task task) {
        Thread thread = new Thread(
                () -> {
                    attempt(task);
                    due.countDown();
                },
                Thread.currentThread().getName() + "-" + role);
        thread.setDaemon(true);
        thread.start();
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
            if (!(failure instanceof StorageException)) {
                throw failure instanceof RuntimeException e ? e : new TortureFailure(failure.toString(), failure);
            }
        }
        if (!failures.isEmpty()) {
            throw (StorageException) failures.get(0);
        }
    }
}
