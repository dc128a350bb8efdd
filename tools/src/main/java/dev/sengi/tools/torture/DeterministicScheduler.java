package dev.sengi.tools.torture;

import dev.sengi.trace.PausePoint;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Interleaves all work on the calling thread. To pause a call, it runs the others' steps from inside that call. */
final class DeterministicScheduler implements Scheduler {
    /** At the other points the caller holds a latch or keeps a checkpoint waiting, and would wait for itself. */
    private static final Set<PausePoint> REENTRANT = EnumSet.of(
            PausePoint.COMMIT_VISIBLE,
            PausePoint.ROW_BEFORE_INDEX,
            PausePoint.INDEX_READ,
            PausePoint.VACUUM_PRUNED,
            PausePoint.VACUUM_INDEXES_CLEANED,
            PausePoint.ONLINE_BUILD_STEP);

    /** Those who are not in the midst of a call. */
    private final List<Worker> ready;

    private final Maintenance maintenance;
    private final SplittableRandom random;
    private final Tally tally;
    private boolean stepping;
    private boolean maintaining;
    private @Nullable OvertakingCheckpoint overtaking;

    /** What a step threw inside a paused call, which is not that call's to handle. */
    private @Nullable RuntimeException failure;

    DeterministicScheduler(List<Worker> workers, Maintenance maintenance, SplittableRandom random, Tally tally) {
        this.ready = new ArrayList<>(workers);
        this.maintenance = maintenance;
        this.random = random;
        this.tally = tally;
    }

    @Override
    public void run(long steps, Runnable ending) {
        stepping = true;
        take(steps, STEPS_PER_TASK);
        stepping = false;
        if (failure != null) {
            throw failure;
        }
        ending.run();
    }

    @Override
    public void pause(PausePoint point, int steps) {
        boolean inCommit = point == PausePoint.COMMIT_LOGGED || point == PausePoint.COMMIT_SYNCED;
        if (REENTRANT.contains(point)) {
            finishCheckpoint();
        }
        if (steps == 0 || !stepping) {
            return;
        }
        if (inCommit && overtaking == null) {
            tally.add(Tally.Count.PAUSES, 1);
            overtaking = OvertakingCheckpoint.start(maintenance::checkpoint);
        } else if (REENTRANT.contains(point)) {
            tally.add(Tally.Count.PAUSES, 1);
            take(steps, Math.min(2 * steps, STEPS_PER_TASK));
        }
    }

    private void finishCheckpoint() {
        Throwable cause = overtaking == null ? null : overtaking.finish();
        overtaking = null;
        if (cause != null) {
            fail(cause);
        }
    }

    private void take(long steps, int stepsPerTask) {
        try {
            for (long step = 0; step < steps && failure == null; step++) {
                if (random.nextInt(stepsPerTask) == 0 && !maintaining) {
                    maintain();
                } else if (!ready.isEmpty()) {
                    advance(ready.get(random.nextInt(ready.size())), Worker::step);
                }
            }
        } catch (RuntimeException | Error e) {
            fail(e);
        } finally {
            finishCheckpoint();
        }
    }

    private void fail(Throwable cause) {
        if (failure == null || Worker.isStorageFailure(failure)) {
            failure = cause instanceof RuntimeException e ? e : new TortureFailure(cause.toString(), cause);
        }
    }

    private void maintain() {
        maintaining = true;
        maintenance.step(() -> List.copyOf(ready).forEach(worker -> advance(worker, Worker::finish)));
        finishCheckpoint();
        maintaining = false;
    }

    private void advance(Worker worker, Consumer<Worker> step) {
        ready.remove(worker);
        step.accept(worker);
        finishCheckpoint();
        ready.add(worker);
    }
}
