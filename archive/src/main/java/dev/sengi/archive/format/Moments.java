package dev.sengi.archive.format;

import dev.sengi.engine.OfflineReplay;
import dev.sengi.wal.LogRecord;
import java.time.Instant;

/**
 * The archive's time, in microseconds since 1970. It never runs backwards: a commit's moment is the time in its record,
 * or a microsecond after the moment before if that is later. So each moment names one state of the database.
 */
public final class Moments {
    /** The end of the year 9999. */
    private static final long LATEST = 253_402_300_799_999_999L;

    private static final long PER_SECOND = 1_000_000;

    private Moments() {}

    /** The moment after a record, which only a commit moves on. */
    public static long after(LogRecord record, long before) {
        return OfflineReplay.isCommit(record)
                ? Math.max(before + 1, Math.min(LATEST, OfflineReplay.commitMicros(record)))
                : before;
    }

    public static long of(Instant time) {
        long seconds = Math.max(0, Math.min(LATEST / PER_SECOND, time.getEpochSecond()));
        return seconds * PER_SECOND + time.getNano() / 1000;
    }

    public static Instant toInstant(long micros) {
        return Instant.ofEpochSecond(micros / PER_SECOND, micros % PER_SECOND * 1000);
    }
}
