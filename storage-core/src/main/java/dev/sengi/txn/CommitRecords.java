package dev.sengi.txn;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.page.RecordKind;
import dev.sengi.wal.Log;
import dev.sengi.wal.LogRecord;
import java.util.HashMap;
import java.util.Map;
import org.agrona.collections.LongArrayList;

/**
 * Writes and redoes commits. The payload lists the ids of the transaction's surviving savepoints, each as a varint
 * distance from the transaction's own id, which is in the record's header. A commit ends with the
 * clock's time, in microseconds since 1970 (8 bytes).
 */
public final class CommitRecords {
    private static final int IDS_PER_RECORD = 8192;

    private final StatusTable statuses;
    private final Map<Long, LongArrayList> earlierParts = new HashMap<>();

    /** For redo. */
    public CommitRecords(Transactions transactions) {
        this.statuses = transactions.statuses;
    }

    /** Returns where the commit ends. The first id is the transaction's own. */
    static long append(Log log, LongArrayList xids, long micros, ByteWriter payload) {
        long top = xids.getLong(0);
        payload.reset();
        for (int i = 1; i < xids.size(); i++) {
            payload.varint(xids.getLong(i) - top);
            if (i % IDS_PER_RECORD == 0) {
                RecordKind.COMMIT_PART.append(log, top, payload);
                payload.reset();
            }
        }
        payload.i64(micros);
        return RecordKind.COMMIT.append(log, top, payload);
    }

    /** The time in a {@link RecordKind#COMMIT} record. */
    public static long micros(LogRecord record) {
        return record.payload().getLong(record.payload().limit() - Long.BYTES);
    }

    public static LongArrayList savepointIds(LogRecord record) {
        LongArrayList xids = new LongArrayList();
        int idBytes = record.payload().limit() - (record.kind() == RecordKind.COMMIT.code() ? Long.BYTES : 0);
        for (ByteReader in = new ByteReader(record.payload().slice(0, idBytes)); in.hasRemaining(); )
            xids.addLong(record.xid() + in.varint());
        return xids;
    }

    /** Takes every record, whatever its kind. Parts before the redo point are in the checkpoint, which waited for them. */
    public void redo(LogRecord record) {
        statuses.noteUsed(record.xid());
        RecordKind kind = RecordKind.of(record);
        if (kind == RecordKind.COMMIT_PART) {
            earlierParts
                    .computeIfAbsent(record.xid(), xid -> new LongArrayList())
                    .addAll(savepointIds(record));
        } else if (kind.isCommit()) {
            idsCommittedBy(record).forEachOrderedLong(statuses::noteCommitted);
        }
    }

    /** The transaction's own id, then those of its savepoints, with the parts that {@link #redo} was given before. */
    public LongArrayList idsCommittedBy(LogRecord commit) {
        LongArrayList xids = savepointIds(commit);
        xids.addLong(0, commit.xid());
        LongArrayList earlier = earlierParts.isEmpty() ? null : earlierParts.remove(commit.xid());
        if (earlier != null) xids.addAll(earlier);
        return xids;
    }
}
