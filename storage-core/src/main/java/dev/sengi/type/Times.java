package dev.sengi.type;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The ranges of dates and timestamps, and the ways between them. The {@code MIN} and {@code MAX} of each class are its infinities. */
public final class Times {
    private static final LocalDate FIRST_DAY = LocalDate.of(-4713, 11, 24);
    private static final LocalDate LAST_DAY = LocalDate.of(5_874_897, 12, 31);
    private static final int LAST_TIMESTAMP_YEAR = 294_276;
    private static final long FIRST_SECOND = FIRST_DAY.atStartOfDay().toEpochSecond(ZoneOffset.UTC);
    private static final long END_SECOND =
            LocalDateTime.of(LAST_TIMESTAMP_YEAR + 1, 1, 1, 0, 0).toEpochSecond(ZoneOffset.UTC);
    private static final int NANOS_PER_MICRO = 1000;
    /** Some zones have crossed the date line. */
    private static final Duration LONGEST_CHANGE = Duration.ofHours(25);

    private Times() {}

    public static boolean isInfinite(Object value) {
        if (value instanceof Instant time) return time.equals(Instant.MAX) || time.equals(Instant.MIN);
        if (value instanceof LocalDateTime time)
            return time.equals(LocalDateTime.MAX) || time.equals(LocalDateTime.MIN);
        return value.equals(LocalDate.MAX) || value.equals(LocalDate.MIN);
    }

    public static LocalDate fit(LocalDate date) {
        if ((date.isBefore(FIRST_DAY) || date.isAfter(LAST_DAY)) && !isInfinite(date))
            throw TypeErrors.outOfRange(SqlTypes.DATE);
        return date;
    }

    @SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds come from toEpochSecond.
    public static LocalDateTime fit(LocalDateTime time) {
        if (isInfinite(time)) return time;
        int rounding = rounding(time.toEpochSecond(ZoneOffset.UTC), time.getNano(), SqlTypes.TIMESTAMP);
        return rounding == 0 ? time : fit(time.plusNanos(rounding));
    }

    public static Instant fit(Instant time) {
        if (isInfinite(time)) return time;
        int rounding = rounding(time.getEpochSecond(), time.getNano(), SqlTypes.TIMESTAMPTZ);
        return rounding == 0 ? time : fit(time.plusNanos(rounding));
    }

    /** What the zone's clocks show at a value of any of the three kinds. The range is not checked. */
    public static LocalDateTime clock(Object value, ZoneId zone) {
        if (value instanceof LocalDate date)
            return date.equals(LocalDate.MAX) ? LocalDateTime.MAX : date.atStartOfDay();
        if (!(value instanceof Instant instant)) return (LocalDateTime) value;
        if (isInfinite(instant)) return instant.equals(Instant.MAX) ? LocalDateTime.MAX : LocalDateTime.MIN;
        return LocalDateTime.ofInstant(instant, zone);
    }

    /**
     * When the zone's clocks show a value of any of the three kinds. As in PostgreSQL, a reading that they skip or
     * repeat is the later of the two instants that it could be. The range is not checked.
     */
    public static Instant instant(Object value, ZoneId zone) {
        if (value instanceof Instant instant) return instant;
        if (isInfinite(value)) return inUtc(value).equals(LocalDateTime.MAX) ? Instant.MAX : Instant.MIN;
        return clock(value, zone).atZone(zone).withLaterOffsetAtOverlap().toInstant();
    }

    /**
     * A reading of the clock such that all before it (or all after it) stand for instants before (or after) the given
     * one. Near a change of the clocks, readings and instants are not in the same order.
     */
    public static LocalDateTime clockBound(Instant time, ZoneId zone, boolean upper) {
        if (isInfinite(time)) return inUtc(time);
        int before = zone.getRules().getOffset(time.minus(LONGEST_CHANGE)).getTotalSeconds();
        int after = zone.getRules().getOffset(time.plus(LONGEST_CHANGE)).getTotalSeconds();
        return inUtc(time).plusSeconds(upper ? Math.max(before, after) : Math.min(before, after));
    }

    /** A value of any of the three kinds on one scale, for comparing. */
    public static LocalDateTime inUtc(Object value) {
        return clock(value, ZoneOffset.UTC);
    }

    /** Checks the range, and returns the nanoseconds to add to reach the nearest microsecond. */
    private static int rounding(long second, int nano, SqlType<?> type) {
        if (second < FIRST_SECOND || second >= END_SECOND) throw TypeErrors.outOfRange(type);
        int excess = nano % NANOS_PER_MICRO;
        return excess < NANOS_PER_MICRO / 2 ? -excess : NANOS_PER_MICRO - excess;
    }

    /** The instant in UTC, with the ends of that class for the infinities. */
    public static OffsetDateTime withOffset(Instant time) {
        if (isInfinite(time)) return time.equals(Instant.MAX) ? OffsetDateTime.MAX : OffsetDateTime.MIN;
        return time.atOffset(ZoneOffset.UTC);
    }
}
