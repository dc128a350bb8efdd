package dev.sengi.engine;

import dev.sengi.buffer.BufferPool;
import dev.sengi.buffer.PageFiles;
import dev.sengi.disk.Disk;
import dev.sengi.memory.MemoryDisk;
import dev.sengi.page.RecordKind;
import dev.sengi.recovery.ControlFile;
import dev.sengi.recovery.Lineage;
import dev.sengi.txn.CommitRecords;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogRecord;
import dev.sengi.wal.Segments;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * A restore's redo: the records of an archive applied to the pages of a base, with no log of its own. Until {@link
 * #finish} the directory has no control file, and is no database. Not thread-safe.
 */
public final class OfflineReplay implements Closeable {
    private final Disk disk;
    private final ControlFile base;
    private final Deque<Closeable> resources = new ArrayDeque<>();
    private final Log log;
    private final DurableState state;

    /** Takes a directory that holds a base's page files, and that base's checkpoint. */
    public OfflineReplay(Disk disk, ControlFile base, long poolBytes) throws IOException {
        this.disk = disk;
        this.base = base;
        try {
            // It takes no records, and only tells the pool which pages may be written.
            Segments unused =
                    new Segments(new MemoryDisk(disk.location(), Long.MAX_VALUE), ControlFile.MIN_SEGMENT_BYTES);
            log = new Log(unused, base.salt(), base.redoLsn());
            resources.push(log);
            BufferPool pool = new BufferPool(log, poolBytes);
            resources.push(pool);
            PageFiles files = new PageFiles(disk, log, pool);
            resources.push(files);
            state = new DurableState(log, files, base, true);
        } catch (IOException | RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    /** Whether the record commits a transaction, and says when. */
    public static boolean isCommit(LogRecord record) {
        return record.kind() == RecordKind.COMMIT.code();
    }

    /** What the writer's clock said at that commit, in microseconds since 1970. */
    public static long commitMicros(LogRecord record) {
        return CommitRecords.micros(record);
    }

    /** Says that the records up to there are about to be applied. */
    public void expect(long toLsn) {
        log.advanceTo(toLsn);
    }

    public void apply(LogRecord record) {
        state.redo(record);
    }

    /** Makes the directory a database that crashed at that position, where the last record applied ends, on a new timeline. */
    public void finish(long endLsn, long timelineId) throws IOException {
        Lineage lineage = new Lineage(base.lineage().databaseId(), timelineId, false, 0, 0, List.of());
        state.writeOut();
        new Segments(disk, base.segmentBytes()).prepare(endLsn, endLsn);
        new ControlFile(base.segmentBytes(), base.salt(), endLsn, endLsn, false, lineage, state.saveState(false))
                .write(disk);
    }

    @Override
    public void close() {
        Opening.release(resources);
    }
}
