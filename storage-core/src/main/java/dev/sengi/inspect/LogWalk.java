package dev.sengi.inspect;

import static java.util.Objects.requireNonNull;

import dev.sengi.recovery.ControlFile;
import dev.sengi.wal.LogReader;
import dev.sengi.wal.LogRecord;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every record that the log's files still hold, also before the checkpoint and beyond damage. Each opening of a
 * database seals its records anew, so those of earlier openings look like bytes that were never written.
 */
public final class LogWalk {
    private final Segments segments;
    private final ControlFile control;
    private final List<RelationFile> relations;
    private LogReader reader;

    /** Starts at the first record from that position on. The database must have its control file. */
    public LogWalk(Inspection inspection, long fromLsn) throws IOException {
        this.segments = inspection.segments();
        this.control = requireNonNull(inspection.controlFile());
        this.relations = inspection.relations();
        // A stray file must not make us search a gap that the other files could never fill.
        long lowest = control.redoLsn() - inspection.logFileCount() * control.segmentBytes();
        long start = Math.max(Math.min(segments.firstLsn(), control.redoLsn()), lowest);
        this.reader = new LogReader(segments, control.salt(), Math.max(start, Math.min(fromLsn, Long.MAX_VALUE / 2)));
    }

    /** The next record, decoded; null at the end. */
    public @Nullable LogEntry next() throws IOException {
        LogRecord record = nextRecord();
        return record == null ? null : LogEntry.decode(record, relations);
    }

    /** The next record, whose payload is good until the next call; null at the end. */
    @Nullable
    LogRecord nextRecord() throws IOException {
        while (!control.clean() || reader.lsn() < control.redoLsn()) {
            LogRecord record = reader.search();
            if (record != null || reader.lsn() >= control.redoLsn()) return record;
            reader = new LogReader(
                    segments, control.salt(), Math.min(control.redoLsn(), reader.lsn() + 2L * control.segmentBytes()));
        }
        return null;
    }
}
