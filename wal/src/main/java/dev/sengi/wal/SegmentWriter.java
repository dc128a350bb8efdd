package dev.sengi.wal;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/** The segments that the log's unwritten records will go into, kept open so that writing them needs nothing new. */
final class SegmentWriter implements Closeable {
    private final Segments segments;
    private final ReentrantLock reserving = new ReentrantLock();
    private final Map<Long, DiskFile> open = new ConcurrentHashMap<>();
    private long nextToOpen;
    private volatile long reservedLsn;

    SegmentWriter(Segments segments, long lsn) {
        this.segments = segments;
        this.nextToOpen = lsn / segments.segmentBytes();
    }

    boolean isReserved(long lsn) {
        return lsn < reservedLsn;
    }

    /** Makes and opens what writing up to that position takes. Thread-safe. */
    void reserve(long lsn) throws IOException {
        reserving.lock();
        try {
            while (!isReserved(lsn)) {
                long start = nextToOpen * segments.segmentBytes();
                segments.prepare(start, start);
                if (!open.containsKey(nextToOpen)) open.put(nextToOpen, segments.openToWrite(start));
                reservedLsn = ++nextToOpen * segments.segmentBytes();
            }
        } finally {
            reserving.unlock();
        }
    }

    /** The file that holds a reserved position. */
    DiskFile fileAt(long lsn) {
        return requireNonNull(open.get(lsn / segments.segmentBytes()));
    }

    /** Closes the segments that lie wholly between two positions, or end between them. */
    void finish(long fromLsn, long toLsn) throws IOException {
        for (long index = fromLsn / segments.segmentBytes(); index < toLsn / segments.segmentBytes(); index++)
            requireNonNull(open.remove(index)).close();
    }

    @Override
    public void close() throws IOException {
        for (Long index : List.copyOf(open.keySet()))
            requireNonNull(open.remove(index)).close();
    }
}
