package dev.sengi.engine;

import dev.sengi.buffer.BufferPool;
import dev.sengi.lock.Locker;
import dev.sengi.recovery.Checkpointer;
import dev.sengi.trace.Activity;
import dev.sengi.vacuum.AutoVacuum;
import dev.sengi.wal.Log;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** What one database does unasked: when each job is due, and what it is. */
final class BackgroundWork {
    private static final int MAX_SEGMENTS_AHEAD = 4;
    /** A database that has had no call for so long gives back its memory. */
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final SharedState shared;
    private final Log log;
    private final BufferPool pool;
    private final long checkpointBytes;
    private final AutoVacuum autoVacuum;
    private final Locker vacuumLocker;
    private final BackgroundTask vacuuming;
    private final List<BackgroundTask> tasks;
    private final BackgroundThreads scheduler;

    private volatile long lsnAtLastPreparing;
    private volatile long activityAtLastLook = -1;
    private volatile long activityWhenShrunk = -1;
    private volatile long lastLookNanos = System.nanoTime();

    BackgroundWork(SharedState shared, Checkpointer checkpointer, long checkpointBytes, String location) {
        this.shared = shared;
        this.log = shared.log;
        this.pool = shared.pool;
        this.checkpointBytes = checkpointBytes;
        this.lsnAtLastPreparing = log.endLsn();
        Backend vacuumBackend = new Backend(shared);
        this.vacuumLocker = vacuumBackend.locker;
        this.autoVacuum = vacuumBackend.autoVacuum();
        this.vacuuming = new BackgroundTask(
                BackgroundTask.Kind.VACUUM,
                log,
                autoVacuum::mayBeDue,
                mayGoOn -> autoVacuum.runDue(Duration.ZERO, mayGoOn));
        BackgroundTask syncing = new BackgroundTask(
                BackgroundTask.Kind.SYNC,
                log,
                () -> shared.commits.hasUnsyncedCommits() || log.hasBacklog(),
                mayGoOn -> {
                    shared.commits.syncCommits();
                    log.flushBacklog();
                });
        this.tasks = List.of(
                vacuuming,
                syncing,
                new BackgroundTask(
                        BackgroundTask.Kind.SEGMENTS, log, this::wantsSegments, mayGoOn -> prepareSegments()),
                new BackgroundTask(BackgroundTask.Kind.FRAMES, log, this::isMemoryDue, mayGoOn -> tendMemory()),
                new BackgroundTask(
                        BackgroundTask.Kind.CHECKPOINT,
                        log,
                        () -> checkpointer.isBehind(1),
                        mayGoOn -> Activity.run("checkpoint", location, () -> checkpointer.catchUp(1))));
        BackgroundThreads joined = BackgroundThreads.join(tasks);
        this.scheduler = joined;
        log.onBacklog(() -> joined.hurry(syncing));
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
        autoVacuum.runDue(limit, () -> !log.isHalted() && System.nanoTime() - deadline < 0);
    }

    private void stopVacuum() {
        vacuuming.stop(() -> vacuumLocker.cancel("the database being closed"));
    }

    void stop() {
        stopVacuum();
        for (BackgroundTask task : tasks) task.stop(() -> {});
        scheduler.leave(tasks);
    }
}
