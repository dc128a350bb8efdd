package dev.sengi.serializable;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Consumer;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The committed transactions that a running one may still meet. However long that one runs, they take bounded memory:
 * the reads of the older ones merge into one set, and the oldest merge into one transaction. That can only fail more
 * transactions, and only those that have run for as long. Guarded by the {@link ConflictGraph}'s lock.
 */
final class CommittedTransactions {
    static final int MAX_READERS = 1024;
    static final int MAX_WRITER_IDS = 1 << 16;
    private static final long MAX_READ_BYTES = 16 * ReadSet.MAX_BYTES;
    private static final ReadSet MERGED = new ReadSet();

    /** Also holds the ids of the running transactions. */
    private final Long2ObjectHashMap<SerialTransaction> byXid = new Long2ObjectHashMap<>();

    private final Deque<Reader> readers = new ArrayDeque<>();
    private final Deque<SerialTransaction> writers = new ArrayDeque<>();
    private long readBytes;
    private int writerIds;
    private @Nullable SerialTransaction mergedReaders;
    private @Nullable SerialTransaction mergedWriters;

    /** With the farthest reach of it and all before it, by which a search from the newest knows where to stop. */
    private record Reader(SerialTransaction transaction, long farthestReach) {}

    void name(long xid, SerialTransaction writer) {
        writer.xids.addLong(xid);
        byXid.put(xid, writer);
    }

    void forgetIds(SerialTransaction writer) {
        for (int i = 0; i < writer.xids.size(); i++) byXid.remove(writer.xids.getLong(i));
    }

    /** Null if the id, which has that status, is not of a serializable transaction. */
    @Nullable
    SerialTransaction writerOf(long xid, long status) {
        SerialTransaction known = byXid.get(xid);
        return known == null && mergedWriters != null && status > 0 && status <= mergedWriters.commitCsn
                ? mergedWriters
                : known;
    }

    /** Gives those whose reach is past that CSN, and perhaps a few more. */
    void forEachReaderPast(long csn, Consumer<SerialTransaction> action) {
        for (Iterator<Reader> newestFirst = readers.descendingIterator(); newestFirst.hasNext(); ) {
            Reader reader = newestFirst.next();
            if (reader.farthestReach <= csn) break;
            action.accept(reader.transaction);
        }
        if (mergedReaders != null) action.accept(mergedReaders);
    }

    void add(SerialTransaction committed) {
        readers.add(new Reader(
                committed, Math.max(committed.reach(), readers.isEmpty() ? 0 : readers.getLast().farthestReach)));
        readBytes += committed.reads.bytes();
        if (committed.xids.isEmpty()) return;
        writers.add(committed);
        writerIds += committed.xids.size();
    }

    /** Forgets those that every running transaction sees, and merges the others down to the bounds. */
    void trim(long oldestSnapshotCsn) {
        while (!readers.isEmpty()) {
            SerialTransaction oldest = readers.getFirst().transaction;
            boolean needed = oldest.reach() > oldestSnapshotCsn;
            if (needed && readers.size() <= MAX_READERS && readBytes <= MAX_READ_BYTES) break;
            if (needed) mergeReads(oldest);
            readBytes -= oldest.reads.bytes();
            oldest.reads = MERGED;
            readers.removeFirst();
        }
        while (!writers.isEmpty()) {
            SerialTransaction oldest = writers.getFirst();
            boolean needed = oldest.commitCsn > oldestSnapshotCsn;
            if (needed && writerIds <= MAX_WRITER_IDS) break;
            if (needed) mergeWrites(oldest);
            forgetIds(oldest);
            writerIds -= oldest.xids.size();
            writers.removeFirst();
        }
        if (mergedReaders != null && mergedReaders.commitCsn <= oldestSnapshotCsn) mergedReaders = null;
        if (mergedWriters != null && mergedWriters.commitCsn <= oldestSnapshotCsn) mergedWriters = null;
    }

    private void mergeReads(SerialTransaction reader) {
        if (mergedReaders == null) mergedReaders = SerialTransaction.summary();
        mergedReaders.commitCsn = Math.max(mergedReaders.commitCsn, reader.reach());
        mergedReaders.reads.addAll(reader.reads);
    }

    private void mergeWrites(SerialTransaction writer) {
        if (mergedWriters == null) mergedWriters = SerialTransaction.summary();
        mergedWriters.commitCsn = Math.max(mergedWriters.commitCsn, writer.commitCsn);
        mergedWriters.preparedAfter = Math.min(mergedWriters.preparedAfter, writer.preparedAfter);
        if (writer.earliestSuccessor < writer.commitCsn)
            mergedWriters.earliestSuccessor = Math.min(mergedWriters.earliestSuccessor, writer.earliestSuccessor);
    }

    /** How many transactions are kept one by one. */
    int size() {
        return Math.max(readers.size(), writers.size());
    }
}
