package dev.sengi.expression.time;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval;
import dev.sengi.type.Intervals;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TimeType;
import dev.sengi.type.Times;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Values;
import dev.sengi.type.Zones;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.regex.Pattern;

/** Makes dates, times and intervals from numbers, and zones from what SQL gives for one. */
public final class TimeMakers {
    private static final long SECONDS_BEFORE_2000 = 946_684_800;
    private static final Pattern OFFSET = Pattern.compile("[+-]\\d+(?::\\d+){0,2}");

    private TimeMakers() {}

    /** A negative year is before Christ. */
    public static LocalDate date(int year, int month, int day) {
        if (year != 0
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).length(Year.isLeap(year < 0 ? year + 1 : year))) {
            if (year <= Year.MIN_VALUE || year >= Year.MAX_VALUE) throw TypeErrors.outOfRange(SqlTypes.DATE);
            return Times.fit(LocalDate.of(year < 0 ? year + 1 : year, month, day));
        }
        throw TimeErrors.overflow("date field value out of range: " + year + "-" + month + "-" + day);
    }

    public static LocalTime time(int hour, int minute, double seconds) {
        double micros = Math.rint(seconds * Intervals.SECOND);
        if (hour >= 0 && hour <= 24 && minute >= 0 && minute < 60 && micros >= 0 && micros <= Intervals.MINUTE) {
            long total = hour * Intervals.HOUR + minute * Intervals.MINUTE + (long) micros;
            if (total <= Intervals.DAY) return TimeType.ofMicros(total);
        }
        throw TimeErrors.overflow("time field value out of range: " + hour + ":" + minute + ":" + seconds);
    }

    public static LocalDateTime timestamp(LocalDate date, LocalTime time) {
        if (Times.isInfinite(date)) return Times.inUtc(date);
        return Times.fit(date.atStartOfDay().plus(TimeType.micros(time), ChronoUnit.MICROS));
    }

    /** From years, months, weeks, days, hours and minutes. */
    public static Interval interval(int[] parts, double seconds) {
        double micros = Math.rint(seconds * Intervals.SECOND);
        return Intervals.exactly(() -> {
            if (!(Math.abs(micros) < 0x1p63)) throw new ArithmeticException();
            long clock = Math.multiplyExact(parts[4] * 60L + parts[5], Intervals.MINUTE);
            return Intervals.of(
                    parts[0] * 12L + parts[1], parts[2] * 7L + parts[3], Math.addExact(clock, (long) micros));
        });
    }

    public static Instant ofEpochSeconds(double seconds) {
        if (Double.isInfinite(seconds)) return seconds > 0 ? Instant.MAX : Instant.MIN;
        double micros = Math.rint((seconds - SECONDS_BEFORE_2000) * Intervals.SECOND);
        if (!(Math.abs(micros) < 0x1p63)) throw TimeErrors.overflow("timestamp out of range: " + seconds);
        return Times.fit(Instant.ofEpochSecond(SECONDS_BEFORE_2000).plus((long) micros, ChronoUnit.MICROS));
    }

    /** A zone for {@code make_timestamptz}, where a bare offset counts to the east as it does in a timestamp. */
    public static ZoneId zoneOrOffset(String name, LocalDateTime when) {
        if (!name.isEmpty() && Character.isDigit(name.charAt(0)))
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "the numeric time zone " + TypeErrors.quoted(name) + " must begin with + or -");
        if (!OFFSET.matcher(name).matches()) return Zones.find(name, when);
        try {
            return Zones.east(
                    -((Instant) Values.parse(DataType.TIMESTAMPTZ, "1970-01-01 00:00" + name)).getEpochSecond());
        } catch (SengiException tooFar) {
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "numeric time zone " + TypeErrors.quoted(name) + " out of range",
                    tooFar);
        }
    }

    /** {@code at time zone}: an instant as the zone's clocks show it, or the other way. The zone is a text or an interval. */
    public static Temporal atZone(Object zone, Temporal time) {
        boolean toClock = time instanceof Instant;
        ZoneId meant = ZoneOffset.UTC;
        if (!Times.isInfinite(time))
            meant = zone instanceof Interval east ? offset(east) : Zones.find((String) zone, Times.inUtc(time));
        return toClock ? Times.fit(Times.clock(time, meant)) : Times.fit(Times.instant(time, meant));
    }

    private static ZoneOffset offset(Interval east) {
        if (east.months() == 0 && east.days() == 0) return Zones.east(east.micros() / Intervals.SECOND);
        throw new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "interval time zone \"" + east + "\" must not include months or days");
    }
}
