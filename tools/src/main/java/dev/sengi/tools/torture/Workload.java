package dev.sengi.tools.torture;

import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.trace.PausePoint;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The workers and the maintenance of one round. */
final class Workload implements PauseRouter.Listener {
    /** Gives each round serial numbers above those of all before it. */
    private static final long SERIALS_PER_ROUND = 1_000_000_000;

    private final Shape shape;
    private final SplittableRandom random;
    private final Tally tally;
    private final Journal journal;
    private final List<Worker> workers = new ArrayList<>();
    private final Maintenance maintenance;

    /** Which failures the workers are to take in their stride. */
    private volatile Predicate<Throwable> excused = failure -> false;

    /** What is running now, if anything. */
    private volatile @Nullable Run run;

    private record Run(Scheduler scheduler, PauseSchedule pauses) {}

    Workload(Store store, Shape shape, long seed, int round, Journal journal, Tally tally) {
        this.shape = shape;
        this.random = new SplittableRandom(seed);
        this.tally = tally;
        this.journal = journal;
        for (int id = 0; id < shape.workers(); id++) {
            workers.add(new Worker(
                    id, sessionOf(store), shape, random.split(), journal, round * SERIALS_PER_ROUND, this::isExcused));
        }
        this.maintenance = new Maintenance(store, sessionOf(store), random.split(), journal, this::isExcused);
    }

    private Session sessionOf(Store store) {
        Session session = store.openSession();
        session.setLockTimeout(shape.lockTimeout());
        return session;
    }

    void proveWritable() {
        workers.get(0).proveWritable();
    }

    private boolean isExcused(Throwable failure) {
        return excused.test(failure);
    }

    /** Takes so many steps, going on after each failure that is excused, and leaves no transaction open. */
    void runThrough(long steps, Predicate<Throwable> failures) {
        excused = failures;
        run(steps, () -> {});
        workers.forEach(Worker::abandon);
        excused = failure -> false;
    }

    /** See {@link Scheduler#run}. The thread's pause points must be routed to {@link #reached}. */
    void run(long steps, Runnable ending) {
        Scheduler scheduler = shape.threaded()
                ? new ThreadedScheduler(workers, maintenance, random, tally)
                : new DeterministicScheduler(workers, maintenance, random, tally);
        run = new Run(scheduler, new PauseSchedule(random.split()));
        try {
            scheduler.run(steps, ending);
        } finally {
            run = null;
        }
    }

    @Override
    public void reached(PausePoint point, boolean own) {
        if (point == PausePoint.REOPENING) {
            journal.add(new Event.Reopening());
        }
        Run present = run;
        if (present != null) {
            present.scheduler.pause(point, present.pauses.stepsToWaitAt(point));
        }
    }
}
