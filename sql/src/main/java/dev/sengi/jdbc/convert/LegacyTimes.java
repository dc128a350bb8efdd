package dev.sengi.jdbc.convert;

import dev.sengi.expression.ZonedDate;
import dev.sengi.sql.UntypedText;
import dev.sengi.sql.exec.UntypedTime;
import dev.sengi.type.TimeType;
import dev.sengi.type.Times;
import dev.sengi.type.Values;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Converts to and from {@code java.sql}'s dates and times. These are instants that stand for a reading of the clock in
 * some zone: a given calendar's, or else the JVM's. They go through a calendar, not {@code java.time}, so that a date
 * before 1582 or before standard time keeps the fields that it shows.
 */
@SuppressWarnings("JavaUtilDate") // Those classes are this one's subject.
public final class LegacyTimes {
    private static final int NANOS_PER_MILLI = 1_000_000;

    /** The milliseconds by which PostgreSQL's driver means the infinities. */
    private static final long INFINITY = 9_223_372_036_825_200_000L;

    private static final long MINUS_INFINITY = -9_223_372_036_832_400_000L;

    private static final long DAY_MILLIS = 86_400_000;
    private static final int MINUTE_MILLIS = 60_000;

    /** From 1970 to about the year 9000, a calendar reads the clock as {@code java.time} does. */
    private static final long LAST_PLAIN_MILLIS = 7000 * 365 * DAY_MILLIS;

    private LegacyTimes() {}

    private static boolean isInfinite(java.util.Date time) {
        return time.getTime() == INFINITY || time.getTime() == MINUS_INFINITY;
    }

    private static long infiniteMillis(Object value) {
        return Times.inUtc(value).getYear() > 0 ? INFINITY : MINUS_INFINITY;
    }

    /** Text, which takes its type from where it stands. */
    public static UntypedText toTimeParameter(Time time, @Nullable Calendar zone) {
        return new UntypedText(Values.toText(toLocal(time, zone).toLocalTime()));
    }

    static LocalDateTime toLocal(java.util.Date time, @Nullable Calendar zone) {
        if (isInfinite(time)) return time.getTime() > 0 ? LocalDateTime.MAX : LocalDateTime.MIN;
        return readClock(calendarAt(time.getTime(), zone), time);
    }

    /** The day that the zone's clocks show, with the instant at which it begins there. */
    public static ZonedDate toDateParameter(java.util.Date time, @Nullable Calendar zone) {
        LocalDate date = toLocal(time, zone).toLocalDate();
        if (isInfinite(time)) return new ZonedDate(date, Times.instant(date, ZoneOffset.UTC));
        return new ZonedDate(date, date.atStartOfDay(zoneOf(zone).toZoneId()).toInstant());
    }

    /**
     * Text with both the clock's reading and its offset. The driver cannot know which kind of timestamp is wanted, and
     * this gives each what the caller means.
     */
    public static UntypedText toParameter(java.util.Date time, @Nullable Calendar zone) throws SQLException {
        if (isInfinite(time)) return new UntypedText(Values.toText(toLocal(time, zone)));
        Calendar calendar = calendarAt(time.getTime(), zone);
        int offsetMillis = calendar.get(Calendar.ZONE_OFFSET) + calendar.get(Calendar.DST_OFFSET);
        String offset = ZoneOffset.ofTotalSeconds(offsetMillis / 1000).getId();
        String clock = Values.toText(Conversions.fit(readClock(calendar, time)));
        return new UntypedText(clock.endsWith(" BC") ? clock.replace(" BC", offset + " BC") : clock + offset);
    }

    /** The same, but for an ordinary time as an {@link UntypedTime}, which costs far less. */
    public static Object toBoundParameter(Timestamp time, @Nullable Calendar zone) throws SQLException {
        long millis = time.getTime();
        if (!isPlain(millis) || time.getNanos() % 1000 != 0) return toParameter(time, zone);
        int offsetMillis = zoneOf(zone).getOffset(millis);
        if (offsetMillis % MINUTE_MILLIS != 0 || Math.abs(offsetMillis) > 15 * 60 * MINUTE_MILLIS)
            return toParameter(time, zone);
        ZoneOffset offset = ZoneOffset.ofTotalSeconds(offsetMillis / 1000);
        return new UntypedTime(LocalDateTime.ofEpochSecond(millis / 1000, time.getNanos(), offset), offset);
    }

    private static boolean isPlain(long millis) {
        return millis >= 0 && millis <= LAST_PLAIN_MILLIS;
    }

    /** Takes a {@link LocalDate}, a {@link LocalTime}, a {@link LocalDateTime} or an {@link Instant}, as do the next two. */
    public static Timestamp toTimestamp(Object value, @Nullable Calendar zone) {
        if (Times.isInfinite(value)) return new Timestamp(infiniteMillis(value));
        LocalDateTime clock = clockOf(value, ZoneOffset.UTC);
        Timestamp timestamp = new Timestamp(
                millisOf(clock, value instanceof Instant ? TimeZone.getTimeZone(ZoneOffset.UTC) : zoneOf(zone)));
        timestamp.setNanos(clock.get(ChronoField.NANO_OF_SECOND));
        return timestamp;
    }

    public static Date toDate(Object value, @Nullable Calendar zone) {
        if (Times.isInfinite(value)) return new Date(infiniteMillis(value));
        TimeZone timeZone = zoneOf(zone);
        return new Date(millisOf(clockOf(value, timeZone.toZoneId()).truncatedTo(ChronoUnit.DAYS), timeZone));
    }

    static Calendar toCalendar(Object value) {
        return calendarAt(toTimestamp(value, null).getTime(), null);
    }

    static Time toTime(Object value, @Nullable Calendar zone) {
        TimeZone timeZone = zoneOf(zone);
        if (value instanceof LocalTime) return new Time(millisOf(clockOf(value, ZoneOffset.UTC), timeZone));
        return new Time(millisOf(clockOf(value, timeZone.toZoneId()).with(LocalDate.EPOCH), timeZone));
    }

    private static LocalDateTime clockOf(Object value, ZoneId zone) {
        if (value instanceof LocalTime time)
            return LocalDate.EPOCH.atStartOfDay().plus(TimeType.micros(time), ChronoUnit.MICROS);
        return Times.clock(value, zone);
    }

    private static long millisOf(LocalDateTime clock, TimeZone zone) {
        int year = clock.getYear();
        if (year > 1970 && year < 9000) {
            long inUtc = clock.toInstant(ZoneOffset.UTC).toEpochMilli();
            int offset = zone.getOffset(inUtc - DAY_MILLIS);
            // Near a change of offset a reading may be skipped or repeated, and the calendar's choice must hold.
            if (offset == zone.getOffset(inUtc + DAY_MILLIS) && offset == zone.getOffset(inUtc - offset))
                return inUtc - offset;
        }
        Calendar calendar = new GregorianCalendar(zone, Locale.ROOT);
        calendar.clear();
        calendar.set(Calendar.ERA, year > 0 ? GregorianCalendar.AD : GregorianCalendar.BC);
        calendar.set(
                year > 0 ? year : 1 - year,
                clock.getMonthValue() - 1,
                clock.getDayOfMonth(),
                clock.getHour(),
                clock.getMinute(),
                clock.getSecond());
        return calendar.getTimeInMillis() + clock.getNano() / NANOS_PER_MILLI;
    }

    private static LocalDateTime readClock(Calendar calendar, java.util.Date time) {
        int year = calendar.get(Calendar.YEAR);
        int nanos = time instanceof Timestamp exact
                ? exact.getNanos()
                : calendar.get(Calendar.MILLISECOND) * NANOS_PER_MILLI;
        // The day is added, not set, because the Julian calendar has leap days that ours lacks.
        return LocalDate.of(
                        calendar.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
                        calendar.get(Calendar.MONTH) + 1,
                        1)
                .plusDays(calendar.get(Calendar.DAY_OF_MONTH) - 1L)
                .atTime(
                        calendar.get(Calendar.HOUR_OF_DAY),
                        calendar.get(Calendar.MINUTE),
                        calendar.get(Calendar.SECOND),
                        nanos);
    }

    private static Calendar calendarAt(long millis, @Nullable Calendar zone) {
        Calendar calendar = new GregorianCalendar(zoneOf(zone), Locale.ROOT);
        calendar.setTimeInMillis(millis);
        return calendar;
    }

    private static TimeZone zoneOf(@Nullable Calendar calendar) {
        return calendar == null ? TimeZone.getDefault() : calendar.getTimeZone();
    }
}
