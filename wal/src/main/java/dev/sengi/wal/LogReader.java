package dev.sengi.wal;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads records in order. A record's payload is good until the next call. Not thread-safe. */
@SuppressWarnings("ByteBufferBackingArray") // Its buffer is a whole array.
public final class LogReader {
    private final Segments segments;
    private final Seal seal;
    private final ByteBuffer window;
    private long windowLsn;
    private long lsn;

    public LogReader(Segments segments, long salt, long fromLsn) {
        this.segments = segments;
        this.seal = new Seal(salt);
        this.window = ByteBuffer.allocate(LogRecord.MAX_BYTES + Math.min(1 << 20, segments.segmentBytes()))
                .limit(0);
        this.lsn = fromLsn;
    }

    /** Where the next record would start. */
    public long lsn() {
        return lsn;
    }

    /** The record at {@link #lsn}, or null if there is none. */
    public @Nullable LogRecord next() throws IOException {
        LogRecord record = recordAt(lsn);
        if (record != null) lsn = record.endLsn();
        return record;
    }

    /** The first record at or after {@link #lsn}, searching past up to two segments of bytes that are not records. */
    public @Nullable LogRecord search() throws IOException {
        long limit = lsn + 2L * segments.segmentBytes() + LogRecord.MAX_BYTES;
        for (long at = lsn; at < limit; at = nextCandidate(at + 1)) {
            LogRecord record = recordAt(at);
            if (record != null) {
                lsn = record.endLsn();
                return record;
            }
        }
        return null;
    }

    /** Passes over the places in the window that lack a record's tag. */
    private long nextCandidate(long from) {
        byte[] bytes = window.array();
        int at = (int) (from - windowLsn);
        int end = window.limit() - LogRecord.MAX_BYTES;
        while (at < end && bytes[at + LogRecord.TAG_OFFSET + 1] != (byte) seal.tag(windowLsn + at)) at++;
        return windowLsn + at;
    }

    private @Nullable LogRecord recordAt(long at) throws IOException {
        if (at < windowLsn || at + LogRecord.MAX_BYTES > windowLsn + window.limit()) {
            segments.read(at, window.clear().array(), window.capacity());
            windowLsn = at;
        }
        return LogRecord.parse(window, (int) (at - windowLsn), seal, at);
    }
}
