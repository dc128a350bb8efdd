package dev.sengi.page;

import dev.sengi.codec.ByteWriter;
import dev.sengi.error.CorruptionException;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogRecord;
import java.util.List;

/** The kinds of log record. Their codes are part of the file format. */
public enum RecordKind {
    /** Says only, as every record does, how far the log was durable. */
    MARK(Log.MARK),
    /** Changes to one or more pages, which happen together or not at all. */
    PAGES(1),
    /** Only in format 1: a {@link #COMMIT} without its time. */
    UNTIMED_COMMIT(2),
    /** More savepoint ids, for a commit that follows and has too many for one record. */
    COMMIT_PART(3),
    /** Only in format 1: an identity column may have handed out so many numbers. */
    IDENTITY(4),
    /** A file lost its empty tail. */
    CUT(5),
    /** A sequence may have got as far as the position given. */
    SEQUENCE(6),
    /** A transaction committed, at the time and with the savepoint ids given. */
    COMMIT(7),
    /** A file was made. The payload is its id, as a varint. */
    CREATE(8),
    /** A file was deleted. The payload is its id, as a varint. */
    DROP(9),
    /** Only while the log is archived: a checkpoint is about to complete. */
    CHECKPOINT(10);

    private static final List<RecordKind> ALL = List.of(values());

    private final int code;

    RecordKind(int code) {
        this.code = code;
    }

    public static RecordKind of(LogRecord record) {
        for (RecordKind kind : ALL) {
            if (kind.code == record.kind()) return kind;
        }
        throw new CorruptionException(
                "The log record at LSN " + record.lsn() + " is of no known kind. Restore the database from a backup.",
                null);
    }

    public boolean isCommit() {
        return this == COMMIT || this == UNTIMED_COMMIT;
    }

    public int code() {
        return code;
    }

    /** Logs a record that changes no page, and returns where it ends. */
    public long append(Log log, long xid, ByteWriter payload) {
        return log.append(code, xid, payload.array(), payload.length(), Log.ANY_REDO_POINT);
    }
}
