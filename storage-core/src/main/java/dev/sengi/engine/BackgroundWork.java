package dev.sengi.engine;

import dev.sengi.buffer.BufferPool;
import dev.sengi.lock.Locker;
import dev.sengi.recovery.Checkpointer;
import dev.sengi.statistics.AutoAnalyze;
import dev.sengi.trace.Activity;
import dev.sengi.vacuum.AutoVacuum;
import dev.sengi.wal.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What one database does unasked: when each job is due, and what it is. */
final class BackgroundWork {
    private static final int MAX_SEGMENTS_AHEAD = 4;
    /** A database that has had no call for so long gives back its memory. */
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final SharedState shared;
    private final Log log;
    private final BufferPool pool;
    private final Checkpointer checkpointer;
    private final long checkpointBytes;
    private final String location;

    private final ScrubSchedule scrub;
    private final BackgroundTask vacuuming;
    private final List<BackgroundTask> tasks;
    private final BackgroundThreads scheduler;

    /** Made by the first pass of vacuum, so that opening does not wait for it. */
    private volatile @Nullable VacuumSession vacuum;

    private volatile long lsnAtLastPreparing;
    private volatile long activityAtLastLook = -1;
    private volatile long activityWhenShrunk = -1;
    private volatile long lastLookNanos = System.nanoTime();

    private record VacuumSession(AutoVacuum auto, AutoAnalyze analyze, Locker locker) {}

    BackgroundWork(SharedState shared, Checkpointer checkpointer, long checkpointBytes, String location) {
        this.shared = shared;
        this.log = shared.log;
        this.pool = shared.pool;
        this.checkpointer = checkpointer;
        this.checkpointBytes = checkpointBytes;
        this.location = location;
        this.lsnAtLastPreparing = log.endLsn();
        this.scrub = new ScrubSchedule(shared.files, pool.reclaimer());

        this.vacuuming = task(BackgroundTask.Kind.VACUUM);
        BackgroundTask syncing = task(BackgroundTask.Kind.SYNC);
        this.tasks = List.of(
                vacuuming,
                syncing,
                task(BackgroundTask.Kind.SEGMENTS),
                task(BackgroundTask.Kind.FRAMES),
                task(BackgroundTask.Kind.SCRUB),
                task(BackgroundTask.Kind.CHECKPOINT));
        BackgroundThreads joined = BackgroundThreads.join(tasks);
        this.scheduler = joined;
        log.onBacklog(() -> joined.hurry(syncing));
    }

    private BackgroundTask task(BackgroundTask.Kind kind) {
        return new BackgroundTask(kind, log, () -> isDue(kind), mayGoOn -> run(kind, mayGoOn));
    }

    private boolean isDue(BackgroundTask.Kind kind) {
        return switch (kind) {
            case VACUUM -> {
                VacuumSession session = vacuum;
                yield session == null || session.auto.mayBeDue() || session.analyze.isDue();
            }
            case SYNC -> shared.commits.hasUnsyncedCommits() || log.hasBacklog();
            case SEGMENTS -> wantsSegments();
            case FRAMES -> isMemoryDue();
            case SCRUB -> scrub.isDue();
            case CHECKPOINT -> checkpointer.isBehind(1);
        };
    }

    private void run(BackgroundTask.Kind kind, BooleanSupplier mayGoOn) {
        switch (kind) {
            case VACUUM -> {
                VacuumSession session = vacuumSession();
                session.auto.runDue(Duration.ZERO, mayGoOn);
                if (session.analyze.isDue()) session.analyze.runRound(mayGoOn);
            }
            case SYNC -> {
                shared.commits.syncCommits();
                log.flushBacklog();
            }
            case SEGMENTS -> prepareSegments();
            case FRAMES -> tendMemory();
            case SCRUB -> scrub.step();
            case CHECKPOINT -> Activity.run("checkpoint", location, () -> checkpointer.runInBackground(mayGoOn));
        }
    }

    /** For whoever runs the task of vacuum, or has stopped it. */
    private VacuumSession vacuumSession() {
        VacuumSession session = vacuum;
        if (session == null) {
            Backend backend = new Backend(shared);
            session = new VacuumSession(backend.autoVacuum(), backend.autoAnalyze(), backend.locker);
            vacuum = session;
        }
        return session;
    }

    private boolean wantsSegments() {
        return log.endLsn() != lsnAtLastPreparing
                && bytesAhead() > log.segments().segmentBytes() / 2;
    }

    private long bytesAhead() {
        long segmentBytes = log.segments().segmentBytes();
        // Any further, and a checkpoint would find no place for the segments that it recycles.
        long roomBytes = Math.max(segmentBytes, checkpointBytes / 2);
        return Math.min(log.bytesAppended(), Math.min(roomBytes, MAX_SEGMENTS_AHEAD * segmentBytes));
    }

    /** Makes segments ahead of a busy log, so that no commit has to. */
    private void prepareSegments() {
        long lsn = log.endLsn();
        try {
            log.segments().prepare(lsn, lsn + bytesAhead());
        } catch (IOException e) {
            throw log.failed(e);
        }
        lsnAtLastPreparing = lsn;
    }

    private boolean isMemoryDue() {
        return pool.needsRestocking()
                || pool.isOverItsShare()
                || pool.reclaimer().hasRetired()
                || isIdle();
    }

    private synchronized boolean isIdle() {
        long now = System.nanoTime();
        if (now - lastLookNanos < IDLE_NANOS) return false;
        long activity = pool.reclaimer().activity();
        if (activity == activityAtLastLook && activity != activityWhenShrunk) return true;
        activityAtLastLook = activity;
        lastLookNanos = now;
        return false;
    }

    private void tendMemory() {
        pool.reclaimer().freeUnreachable();
        if (isIdle()) {
            long activity = activityAtLastLook;
            shared.shrinkMemory();
            activityWhenShrunk = activity;
        } else if (pool.isOverItsShare()) {
            pool.shrink();
        } else {
            pool.restock();
        }
        pool.reclaimer().freeUnreachable();
    }

    /** Stops vacuum, and then does on this thread what is due and fits the time. */
    void finishVacuum(Duration limit) {
        stopVacuum();
        long deadline = System.nanoTime() + limit.toNanos();
        vacuumSession().auto.runDue(limit, () -> !log.isHalted() && System.nanoTime() - deadline < 0);
    }

    private void stopVacuum() {
        vacuuming.stop(() -> {
            VacuumSession session = vacuum;
            if (session != null) session.locker.cancel("the database being closed");
        });
    }

    void stop() {
        stopVacuum();
        for (BackgroundTask task : tasks) task.stop(() -> {});
        scheduler.leave(tasks);
    }
}
