package dev.sengi.value;

import dev.sengi.schema.DataType.Kind;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** The ranges of dates and timestamps, and the ways between them. */
final class Times {
    private static final LocalDate FIRST_DAY = LocalDate.of(-4713, 11, 24);
    private static final LocalDate LAST_DAY = LocalDate.of(5_874_897, 12, 31);
    private static final int LAST_TIMESTAMP_YEAR = 294_276;
    private static final long FIRST_SECOND = FIRST_DAY.atStartOfDay().toEpochSecond(ZoneOffset.UTC);
    private static final long END_SECOND =
            LocalDateTime.of(LAST_TIMESTAMP_YEAR + 1, 1, 1, 0, 0).toEpochSecond(ZoneOffset.UTC);
    private static final int NANOS_PER_MICRO = 1000;

    private Times() {}

    static LocalDate fit(LocalDate date) {
        if (date.isBefore(FIRST_DAY) || date.isAfter(LAST_DAY)) throw Errors.outOfRange(Kind.DATE);
        return date;
    }

    @SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds come from toEpochSecond.
    static LocalDateTime fit(LocalDateTime time) {
        int rounding = rounding(time.toEpochSecond(ZoneOffset.UTC), time.getNano(), Kind.TIMESTAMP);
        return rounding == 0 ? time : fit(time.plusNanos(rounding));
    }

    static Instant fit(Instant time) {
        int rounding = rounding(time.getEpochSecond(), time.getNano(), Kind.TIMESTAMPTZ);
        return rounding == 0 ? time : fit(time.plusNanos(rounding));
    }

    /** A value of any of the three kinds as a timestamp, which must be in range. */
    static LocalDateTime toTimestamp(Object value) {
        return fit(inUtc(value));
    }

    /** A value of any of the three kinds on one scale, for comparing. */
    static LocalDateTime inUtc(Object value) {
        if (value instanceof LocalDate date) return date.atStartOfDay();
        if (value instanceof Instant instant) return LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
        return (LocalDateTime) value;
    }

    /** Checks the range, and returns the nanoseconds to add to reach the nearest microsecond. */
    private static int rounding(long second, int nano, Kind kind) {
        if (second < FIRST_SECOND || second >= END_SECOND) throw Errors.outOfRange(kind);
        int excess = nano % NANOS_PER_MICRO;
        return excess < NANOS_PER_MICRO / 2 ? -excess : NANOS_PER_MICRO - excess;
    }
}
