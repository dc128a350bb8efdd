package dev.sengi.recovery;

import dev.sengi.disk.Disk;
import dev.sengi.wal.DamageException;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogEnd;
import dev.sengi.wal.LogReader;
import dev.sengi.wal.LogRecord;
import dev.sengi.wal.SegmentHeader;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.util.SplittableRandom;

/**
 * Brings a locked directory back to where its log ends: {@link #begin}, then {@link #redo}, then a checkpoint. Nothing
 * may be logged before that checkpoint, which records the new salt. A crash at any step leaves the same work to do.
 */
public final class Recovery {
    private final ControlFile control;
    private final Log log;
    private final Lineage lineage;

    private Recovery(ControlFile control, Log log, Lineage lineage) {
        this.lineage = lineage;
        this.control = control;
        this.log = log;
    }

    /** Makes an empty directory a database. */
    public static ControlFile create(Disk disk, int segmentBytes) throws IOException {
        ControlFile control = new ControlFile(segmentBytes, 0, 0, 0, true, new byte[0]);
        control.write(disk);
        return control;
    }

    /**
     * Finds the log's end, and makes durable all that redo will rely on.
     *
     * @param acceptDamage whether to end the log where it is damaged, losing later commits. For salvage only.
     */
    public static Recovery begin(Disk disk, ControlFile control, boolean acceptDamage) throws IOException {
        // A killed process may have left the control file, a segment or a data file under a name not yet synced.
        disk.syncDirectory();
        Segments segments = new Segments(disk, control.segmentBytes());
        control.lineage().identify(segments);
        long endLsn = control.redoLsn();
        if (!control.clean()) {
            LogEnd end = findEnd(segments, control);
            if (end.damage() != null && !acceptDamage) {
                throw new DamageException(end.damage() + ownerOf(segments, end.lsn(), control) + " Restore "
                        + disk.location() + " from a backup, or copy out what is left with `sengi salvage`.");
            }
            endLsn = end.lsn();
            // After a failed sync the kernel may show us bytes that it will never write unless they are written again.
            if (end.durableLsn() < endLsn) segments.copyFrom(segments, end.durableLsn(), endLsn);
        }
        segments.ignoreMisshapenOutside(control.redoLsn(), endLsn);
        // A follower goes on with its writer's epoch.
        if (control.lineage().following())
            return new Recovery(control, new Log(segments, control.salt(), endLsn), control.lineage());
        long salt = newSalt(control.salt());
        Lineage lineage = control.lineage().opened(salt, endLsn);
        lineage.identify(segments);
        return new Recovery(control, new Log(segments, salt, endLsn), lineage);
    }

    /** Where the log of a database ends that was not closed. */
    public static LogEnd findEnd(Segments segments, ControlFile control) throws IOException {
        LogEnd end = LogEnd.find(segments, control.salt(), control.redoLsn(), control.durableLsn());
        if (!control.lineage().following() || end.lsn() < control.durableLsn()) return end;
        // A follower's records say how far its writer's log was durable, not its own. What it lacks, it fetches again.
        return new LogEnd(end.lsn(), control.durableLsn(), null);
    }

    /** A sentence, if the segment at that position has come from elsewhere. */
    private static String ownerOf(Segments segments, long lsn, ControlFile control) throws IOException {
        SegmentHeader header = segments.headerAt(lsn);
        return header == null || header.databaseId() == control.lineage().databaseId()
                ? ""
                : " That file belongs to another database.";
    }

    private static long newSalt(long oldSalt) {
        return new SplittableRandom(oldSalt ^ System.nanoTime() ^ System.currentTimeMillis() << 24).nextLong();
    }

    public Log log() {
        return log;
    }

    /** With this opening's epoch. */
    public Lineage lineage() {
        return lineage;
    }

    public long bytesToRedo() {
        return log.endLsn() - control.redoLsn();
    }

    public void redo(Recoverable target) throws IOException {
        if (bytesToRedo() == 0) return;
        LogReader reader = new LogReader(log.segments(), control.salt(), control.redoLsn());
        while (reader.lsn() < log.endLsn()) {
            LogRecord record = reader.next();
            if (record == null)
                throw new DamageException("The log changed at LSN " + reader.lsn()
                        + " while it was being redone. Make sure that nothing else has the database open.");
            target.redo(record);
        }
    }
}
