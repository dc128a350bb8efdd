package dev.sengi.tools.torture;

import dev.sengi.tools.torture.SerialTally.Figure;
import dev.sengi.trace.CommitWitness;
import dev.sengi.trace.PausePoint;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Interleaves the workers of one round of the serializable workload, and lets each finish its last transaction. */
final class SerialRound {
    /** The points that a transaction passes with no latch held, and with nobody polling for its commit. */
    private static final Set<PausePoint> REENTRANT = EnumSet.of(
            PausePoint.COMMIT_CHECKED, PausePoint.COMMIT_VISIBLE, PausePoint.ROW_BEFORE_INDEX, PausePoint.INDEX_READ);

    private static final Set<PausePoint> IN_COMMIT =
            EnumSet.range(PausePoint.COMMIT_CHECKED, PausePoint.COMMIT_VISIBLE);
    private static final int MAX_STEPS_PER_PAUSE = 12;
    private static final int MAX_PAUSE_NANOS = 200_000;

    private final List<SerialWorker> workers;
    private final CommitOrder order;
    private final SplittableRandom random;
    private final SerialTally tally;
    private final AtomicInteger stepsLeft;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** On one thread: the workers that are not in the midst of a call, and the one whose call is innermost. */
    private final List<SerialWorker> ready;

    private @Nullable SerialWorker current;

    SerialRound(List<SerialWorker> workers, CommitOrder order, int steps, SplittableRandom random, SerialTally tally) {
        this.workers = workers;
        this.order = order;
        this.random = random;
        this.tally = tally;
        this.stepsLeft = new AtomicInteger(steps);
        this.ready = new ArrayList<>(workers);
    }

    /**
     * Runs on this thread. To pause a call, it takes the others' steps from inside that call.
     *
     * @param idleSteps for how many steps the first worker stands idle after its first one
     */
    void runInterleaved(int idleSteps) {
        PauseRouter.runWith((point, own) -> takeStepsAt(point), () -> {
            SerialWorker idler = ready.get(0);
            advance(idler);
            ready.remove(idler);
            takeSteps(idleSteps);
            ready.add(idler);
            takeSteps(Integer.MAX_VALUE);
        });
        rethrow();
    }

    private void takeSteps(int count) {
        for (int step = 0; step < count && !ready.isEmpty() && failure.get() == null; step++) {
            SerialWorker worker = ready.get(random.nextInt(ready.size()));
            if (hasWork(worker)) advance(worker);
            else ready.remove(worker);
        }
    }

    private void advance(SerialWorker worker) {
        SerialWorker paused = current;
        current = worker;
        ready.remove(worker);
        try {
            worker.step();
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e); // Not for a paused call to handle.
        }
        ready.add(worker);
        current = paused;
    }

    private void takeStepsAt(PausePoint point) {
        if (current == null || !current.session.isInTransaction()) return;
        noteOrder(current, point);
        if (REENTRANT.contains(point) && drawPause(point, random)) takeSteps(random.nextInt(1, MAX_STEPS_PER_PAUSE));
    }

    /** Gives each worker a thread, which sleeps at its pauses. */
    void runThreaded() throws InterruptedException {
        List<Thread> threads = new ArrayList<>();
        for (SerialWorker worker : workers) {
            SplittableRandom pauses = random.split();
            Thread thread = new Thread(
                    () -> PauseRouter.runWith((point, own) -> sleepAt(point, worker, pauses), () -> work(worker)),
                    "torture-serial-" + threads.size());
            thread.setDaemon(true);
            thread.start();
            threads.add(thread);
        }
        for (Thread thread : threads) thread.join();
        rethrow();
    }

    private void work(SerialWorker worker) {
        CommitWitness.appoint(
                () -> {
                    if (worker.session.isInTransaction()) order.beforeVisible(worker.session.record());
                },
                order::afterVisible);
        try {
            while (failure.get() == null && hasWork(worker)) worker.step();
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
        } finally {
            worker.session.rollback(); // After a failure, others may be waiting for its locks.
        }
    }

    private void sleepAt(PausePoint point, SerialWorker worker, SplittableRandom pauses) {
        if (!worker.session.isInTransaction()) return;
        if (drawPause(point, pauses)) LockSupport.parkNanos(pauses.nextInt(MAX_PAUSE_NANOS));
    }

    private void noteOrder(SerialWorker worker, PausePoint point) {
        if (point == PausePoint.COMMIT_SYNCED) order.beforeVisible(worker.session.record());
        if (point == PausePoint.COMMIT_VISIBLE) order.afterVisible();
    }

    private boolean drawPause(PausePoint point, SplittableRandom pauses) {
        boolean pause = pauses.nextInt(IN_COMMIT.contains(point) ? 6 : 24) == 0;
        if (pause) tally.add(Figure.PAUSES, 1);
        return pause;
    }

    private boolean hasWork(SerialWorker worker) {
        return stepsLeft.getAndDecrement() > 0 || worker.session.isInTransaction();
    }

    private void rethrow() {
        Throwable cause = failure.get();
        if (cause != null) throw cause instanceof RuntimeException e ? e : new TortureFailure(cause.toString(), cause);
    }
}
