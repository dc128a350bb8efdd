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
    /** A transaction committed, with the savepoint ids listed. */
    COMMIT(2),
    /** More savepoint ids, for a commit that follows and has too many for one record. */
    COMMIT_PART(3),
    /** Only in format 1: an identity column may have handed out so many numbers. */
    IDENTITY(4),
    /** A file lost its empty tail. */
    CUT(5),
    /** A sequence may have got as far as the position given. */
    SEQUENCE(6);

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

    public int code() {
        return code;
    }

    /** Logs a record that changes no page, and returns where it ends. */
    public long append(Log log, long xid, ByteWriter payload) {
        return log.append(code, xid, payload.array(), payload.length(), Log.ANY_REDO_POINT);
    }
}
