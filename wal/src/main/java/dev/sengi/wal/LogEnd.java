package dev.sengi.wal;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Where the records stop.
 *
 * @param durableLsn how far the log is known to have been synced; what follows may be only in the kernel's cache
 * @param damage why this cannot be the true end, or null if it is no more than a torn tail
 */
public record LogEnd(long lsn, long durableLsn, @Nullable String damage) {
    /** Reads from {@code fromLsn} to the end, knowing that the log was once durable up to {@code durableLsn}. */
    public static LogEnd find(Segments segments, long salt, long fromLsn, long durableLsn) throws IOException {
        LogReader reader = new LogReader(segments, salt, fromLsn);
        long durable = durableLsn;
        for (LogRecord record = reader.next(); record != null; record = reader.next()) {
            durable = Math.max(durable, record.durableLsn());
        }
        long end = reader.lsn();
        for (LogRecord later = reader.search(); later != null && durable <= end; later = reader.search()) {
            durable = Math.max(durable, later.durableLsn());
        }
        for (long needed : new long[] {end, end + segments.segmentBytes()}) {
            if (!segments.isWhole(needed)) {
                return new LogEnd(
                        end,
                        durable,
                        "Log segment %s is missing or cut short, so the log cannot be read past LSN %d."
                                .formatted(segments.nameAt(needed), end));
            }
        }
        if (durable <= end) return new LogEnd(end, durable, null);
        return new LogEnd(
                end,
                durable,
                "The log is damaged at LSN %d, in %s, although it had been synced up to LSN %d."
                        .formatted(end, segments.nameAt(end), durable));
    }
}
