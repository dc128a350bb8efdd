package dev.sengi.type;

import dev.sengi.codec.CodecErrors;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;

/**
 * Dates as days and timestamps as microseconds, both from 2000-01-01: counted from 1970, the last of PostgreSQL's years
 * would not fit a long. The {@code MIN} and {@code MAX} of the timestamp classes take the two ends of the long range.
 */
final class EpochTimes {
    private static final long EPOCH_DAY = 10_957;
    private static final long EPOCH_SECOND = EPOCH_DAY * 86_400;
    private static final int MICROS_PER_SECOND = 1_000_000;
    private static final long MAX_SECONDS = Long.MAX_VALUE / MICROS_PER_SECOND - 1;
    private static final long MIN_DAYS = days(LocalDate.MIN);
    private static final long MAX_DAYS = days(LocalDate.MAX);

    private EpochTimes() {}

    static long days(LocalDate date) {
        return date.toEpochDay() - EPOCH_DAY;
    }

    static LocalDate date(long days) {
        if (days < MIN_DAYS || days > MAX_DAYS) throw CodecErrors.malformed("day " + days + " is in no calendar");
        return LocalDate.ofEpochDay(days + EPOCH_DAY);
    }

    static long micros(LocalDateTime time) {
        if (time.equals(LocalDateTime.MAX)) return Long.MAX_VALUE;
        if (time.equals(LocalDateTime.MIN)) return Long.MIN_VALUE;
        return micros(time.toEpochSecond(ZoneOffset.UTC), time.get(ChronoField.NANO_OF_SECOND), time);
    }

    static long micros(Instant time) {
        if (time.equals(Instant.MAX)) return Long.MAX_VALUE;
        if (time.equals(Instant.MIN)) return Long.MIN_VALUE;
        return micros(time.getEpochSecond(), time.getNano(), time);
    }

    private static long micros(long epochSecond, int nanos, Object time) {
        long seconds = epochSecond - EPOCH_SECOND;
        if (Math.abs(seconds) > MAX_SECONDS) {
            throw new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "The timestamp " + time + " is out of range.");
        }
        return seconds * MICROS_PER_SECOND + nanos / 1000;
    }

    static LocalDateTime timestamp(long micros) {
        if (micros == Long.MAX_VALUE) return LocalDateTime.MAX;
        if (micros == Long.MIN_VALUE) return LocalDateTime.MIN;
        return LocalDateTime.ofEpochSecond(epochSecond(micros), nanos(micros), ZoneOffset.UTC);
    }

    static Instant instant(long micros) {
        if (micros == Long.MAX_VALUE) return Instant.MAX;
        if (micros == Long.MIN_VALUE) return Instant.MIN;
        return Instant.ofEpochSecond(epochSecond(micros), nanos(micros));
    }

    private static long epochSecond(long micros) {
        return Math.floorDiv(micros, MICROS_PER_SECOND) + EPOCH_SECOND;
    }

    private static int nanos(long micros) {
        return Math.floorMod(micros, MICROS_PER_SECOND) * 1000;
    }
}
