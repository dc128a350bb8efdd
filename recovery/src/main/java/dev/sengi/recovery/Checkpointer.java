package dev.sengi.recovery;

import dev.sengi.disk.Disk;
import dev.sengi.wal.Log;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Takes checkpoints, one at a time, and recycles the log behind them. Thread-safe. */
public final class Checkpointer {
    private final Disk disk;
    private final Log log;
    private final Recoverable target;
    private final long intervalBytes;
    private final ReentrantLock running = new ReentrantLock();
    /** From where each running backup needs the log. */
    private final List<Long> heldFrom = new CopyOnWriteArrayList<>();

    private final AtomicLong completed = new AtomicLong();
    private volatile long completedRedoLsn;
    private volatile long completedWork;

    private final AtomicReference<Lineage> lineage;
    /** The most log that is kept for an archive; 0 if there is none. */
    private volatile long archiveBytes;

    private long restartLsn;

    public Checkpointer(Disk disk, Log log, Lineage lineage, Recoverable target, long intervalBytes) {
        this.lineage = new AtomicReference<>(lineage);
        this.disk = disk;
        this.log = log;
        this.target = target;
        this.intervalBytes = intervalBytes;
        this.completedRedoLsn = log.endLsn();
        this.completedWork = log.redoWork();
    }

    /**
     * Whether a crash now would leave more than so many intervals of work to redo. Were images to count in full, those
     * that follow each checkpoint of a large database would at once call for the next.
     */
    public boolean isBehind(int intervals) {
        return log.redoWork() - completedWork > intervals * intervalBytes;
    }

    /** Waits for a running checkpoint, and takes one if still behind. The caller holds no latch. */
    public void catchUp(int intervals) {
        if (!isBehind(intervals)) return;
        running.lock();
        try {
            if (isBehind(intervals)) checkpoint(false);
        } finally {
            running.unlock();
        }
    }

    /** Takes a checkpoint if one is due, at a pace that lets commits through until it falls behind or someone waits for it. */
    public void runInBackground(BooleanSupplier mayTakeTime) {
        running.lock();
        try {
            if (isBehind(1))
                checkpoint(
                        false,
                        () -> mayTakeTime.getAsBoolean()
                                && !running.hasQueuedThreads()
                                && 2 * (log.redoWork() - completedWork) < 3 * intervalBytes);
        } finally {
            running.unlock();
        }
    }

    /**
     * A failed sync halts the log, since only redo can mend that file. After any other failure the last checkpoint
     * stands, with all its log, and the pages that were not written stay dirty.
     *
     * @param closing whether all other work has ended for good
     */
    public ControlFile checkpoint(boolean closing) {
        return checkpoint(closing, () -> false);
    }

    private ControlFile checkpoint(boolean closing, BooleanSupplier unhurried) {
        running.lock();
        try {
            log.requireRunning();
            // A follower's redo points are its writer's.
            return lineage().following() ? ControlFile.read(disk) : run(closing, unhurried);
        } catch (IOException e) {
            throw log.failed(e);
        } finally {
            running.unlock();
        }
    }

    private ControlFile run(boolean closing, BooleanSupplier unhurried) throws IOException {
        long work = log.redoWork();
        long redoLsn = log.beginCheckpoint();
        long spareBytes = intervalBytes + Math.max(intervalBytes, redoLsn - completedRedoLsn);
        target.writeOut(unhurried);
        byte[] state = target.saveState(closing);
        // Nothing may be logged before an opening's first checkpoint is complete, or after its last has begun.
        if (archiveBytes > 0 && completed.get() > 0 && !closing) target.logCheckpoint(redoLsn);
        // The state may speak of records after the redo point, so they must be durable before it is.
        long durableLsn = log.endLsn();
        log.flush(durableLsn);
        log.requireRunning();
        Segments segments = log.segments();
        ControlFile control =
                new ControlFile(segments.segmentBytes(), log.salt(), redoLsn, durableLsn, closing, lineage(), state);
        control.write(disk);
        completedRedoLsn = redoLsn;
        completedWork = work;
        completed.incrementAndGet();
        long neededFrom = keptFrom(control);
        for (long held : heldFrom) neededFrom = Math.min(neededFrom, held);
        segments.recycleBefore(neededFrom, closing ? 0 : redoLsn + spareBytes);
        if (closing) segments.deleteSpares(redoLsn);
        return control;
    }

    /**
     * A follower's checkpoint, at a redo point of its writer that it has replayed. One that is out of date does nothing.
     *
     * @param next the lineage from here on, if it changes
     */
    public void restartAt(long redoLsn, @Nullable Lineage next) {
        running.lock();
        try {
            log.requireRunning();
            if (next == null && redoLsn <= restartLsn) return;
            Lineage saved = next == null ? lineage() : next;
            target.writeOut();
            byte[] state = target.saveState(false);
            log.requireRunning();
            Segments segments = log.segments();
            new ControlFile(segments.segmentBytes(), saved.salt(), redoLsn, log.endLsn(), false, saved, state)
                    .write(disk);
            restartLsn = redoLsn;
            lineage.set(saved);
            saved.identify(segments);
            completed.incrementAndGet();
            segments.recycleBefore(redoLsn, redoLsn + 2 * intervalBytes);
        } catch (IOException e) {
            throw log.failed(e);
        } finally {
            running.unlock();
        }
    }

    /** An archive that is too far behind loses its log, rather than the database its disk. */
    private long keptFrom(ControlFile control) {
        long archivedLsn = control.lineage().archivedLsn();
        long owedBytes = control.redoLsn() - archivedLsn;
        boolean kept = owedBytes > 0
                && owedBytes <= archiveBytes
                && archivedLsn >= log.segments().firstLsn()
                && owedBytes <= disk.freeBytes();
        return kept ? archivedLsn : control.redoLsn();
    }

    /** Keeps the log that an archive has not confirmed, while that is no more than so much, nor than is free on the disk. */
    public void keepForArchive(long maxBytes) {
        archiveBytes = maxBytes;
    }

    /** Says that the archive needs the log only from that position on, which follows the piece of that number. */
    public void noteArchived(long lsn, long piece) {
        lineage.updateAndGet(known -> known.archivedTo(lsn, piece));
    }

    public Lineage lineage() {
        return lineage.get();
    }

    /**
     * Copies the running database into an empty directory. Pages may be caught half-written, but any such page has an
     * image in the log that is copied with them. The control file comes last, so an unfinished copy does not open.
     */
    public void backUp(Disk copy, Runnable checkCancelled) throws IOException {
        Long held = completedRedoLsn;
        heldFrom.add(held);
        // A follower's log has one salt, and stays, only until its next restart point.
        boolean following = lineage().following();
        if (following) running.lock();
        try {
            ControlFile control = checkpoint(false);
            for (String name : disk.list()) {
                if (target.owns(name)) FileCopy.copyIfPresent(disk, copy, name, checkCancelled);
            }
            copy.syncDirectory();
            long endLsn = log.endLsn();
            log.flush(endLsn);
            // A follower's copy is free to write, so it is a history of its own.
            Lineage copied = following ? lineage().forked(0) : lineage();
            Segments segments = new Segments(copy, control.segmentBytes());
            copied.identify(segments);
            segments.copyFrom(log.segments(), control.redoLsn(), endLsn);
            new ControlFile(
                            control.segmentBytes(),
                            control.salt(),
                            control.redoLsn(),
                            endLsn,
                            false,
                            copied,
                            control.state())
                    .write(copy);
        } finally {
            if (following) running.unlock();
            heldFrom.remove(held);
        }
    }

    /** Tries a small write and a sync. */
    public boolean isDiskWritable() {
        running.lock();
        try {
            ControlFile.probe(disk);
            return true;
        } catch (IOException stillFailing) {
            return false;
        } finally {
            running.unlock();
        }
    }

    public long completed() {
        return completed.get();
    }
}
