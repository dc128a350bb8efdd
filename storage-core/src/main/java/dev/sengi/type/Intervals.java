package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Interval;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.function.Supplier;

/** Arithmetic on intervals. A result that is out of range is refused with 22008. */
public final class Intervals {
    public static final long SECOND = 1_000_000;
    public static final long MINUTE = 60 * SECOND;
    public static final long HOUR = 60 * MINUTE;
    public static final long DAY = 24 * HOUR;
    public static final int DAYS_PER_MONTH = 30;
    public static final Interval ZERO = new Interval(0, 0, 0);

    private Intervals() {}

    public static Interval of(long months, long days, long micros) {
        if (months != (int) months || days != (int) days) throw outOfRange();
        return new Interval((int) months, (int) days, micros);
    }

    /** The result of a computation that throws {@link ArithmeticException} on overflow. */
    public static Interval exactly(Supplier<Interval> computation) {
        try {
            return computation.get();
        } catch (ArithmeticException overflow) {
            throw outOfRange();
        }
    }

    public static Interval plus(Interval a, Interval b) {
        return exactly(() ->
                of((long) a.months() + b.months(), (long) a.days() + b.days(), Math.addExact(a.micros(), b.micros())));
    }

    public static Interval minus(Interval a, Interval b) {
        return exactly(() -> of(
                (long) a.months() - b.months(),
                (long) a.days() - b.days(),
                Math.subtractExact(a.micros(), b.micros())));
    }

    public static Interval negate(Interval span) {
        return minus(ZERO, span);
    }

    public static Interval times(Interval span, double factor) {
        return spill(span.months() * factor, span.days() * factor, span.micros() * factor);
    }

    public static Interval dividedBy(Interval span, double divisor) {
        if (divisor == 0) throw TypeErrors.divisionByZero();
        return spill(span.months() / divisor, span.days() / divisor, span.micros() / divisor);
    }

    /** Months and days keep the reading of the zone's clocks, and the rest is time that passes. */
    public static Instant addTo(Instant start, Interval span, ZoneId zone) {
        if (Times.isInfinite(start)) return start;
        Instant time = start;
        if (span.months() != 0)
            time = Times.fit(Times.instant(Times.clock(time, zone).plusMonths(span.months()), zone));
        if (span.days() != 0)
            time = Times.fit(Times.instant(Times.clock(time, zone).plusDays(span.days()), zone));
        return Times.fit(time.plus(span.micros(), ChronoUnit.MICROS));
    }

    public static LocalDateTime addTo(LocalDateTime start, Interval span) {
        if (Times.isInfinite(start)) return start;
        LocalDateTime day = Times.fit(Times.fit(start.plusMonths(span.months())).plusDays(span.days()));
        return Times.fit(day.plus(span.micros(), ChronoUnit.MICROS));
    }

    /** The days and time from the second timestamp to the first. Both are of one class. */
    public static Interval between(Temporal end, Temporal start) {
        if (Times.isInfinite(end) || Times.isInfinite(start))
            throw new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "cannot subtract infinite timestamps");
        return exactly(() -> justifyHours(new Interval(
                0, 0, Math.subtractExact(EpochTimes.micros(Times.inUtc(end)), EpochTimes.micros(Times.inUtc(start))))));
    }

    /** Turns each 24 hours into a day, and gives days and time one sign. */
    public static Interval justifyHours(Interval span) {
        long days = span.days() + span.micros() / DAY;
        long micros = span.micros() % DAY;
        int borrowed = borrowed(days, micros);
        return of(span.months(), days - borrowed, micros + borrowed * DAY);
    }

    /** Turns each 30 days into a month, and gives months and days one sign. */
    public static Interval justifyDays(Interval span) {
        long months = (long) span.months() + span.days() / DAYS_PER_MONTH;
        long days = span.days() % DAYS_PER_MONTH;
        int borrowed = borrowed(months, days);
        return of(months - borrowed, days + (long) borrowed * DAYS_PER_MONTH, span.micros());
    }

    /** The equal interval whose parts have one sign, with under 30 days and under 24 hours. */
    public static Interval justify(Interval span) {
        long days = wholeDays(span);
        long micros = restOfDay(span);
        int borrowed = borrowed(days, micros);
        days -= borrowed;
        return of(days / DAYS_PER_MONTH, days % DAYS_PER_MONTH, micros + borrowed * DAY);
    }

    public static int compare(Interval a, Interval b) {
        int byDays = Long.compare(wholeDays(a), wholeDays(b));
        return byDays != 0 ? byDays : Long.compare(restOfDay(a), restOfDay(b));
    }

    /** The length by which intervals are compared, in days, rounded down. */
    static long wholeDays(Interval span) {
        return (long) span.months() * DAYS_PER_MONTH + span.days() + Math.floorDiv(span.micros(), DAY);
    }

    static long restOfDay(Interval span) {
        return Math.floorMod(span.micros(), DAY);
    }

    /** How many of the larger unit must go to the smaller, for the two to have one sign. */
    private static int borrowed(long larger, long smaller) {
        return Long.signum(larger) == -Long.signum(smaller) ? Long.signum(larger) : 0;
    }

    /** Moves the fraction of the months into days, and that of the days into time. */
    private static Interval spill(double months, double days, double micros) {
        if (!(Math.abs(months) <= 0x1p31 && Math.abs(days) <= 0x1p31)) throw outOfRange();
        double monthDays = Math.rint((months - (long) months) * DAYS_PER_MONTH * 1e6) / 1e6;
        double seconds = Math.rint((days - (long) days + monthDays - (long) monthDays) * 86_400 * 1e6) / 1e6;
        long moreDays = (long) (seconds / 86_400);
        double time = Math.rint(micros + (seconds - moreDays * 86_400.0) * 1e6);
        if (!(time >= -0x1p63 && time < 0x1p63)) throw outOfRange();
        return of((long) months, (long) days + (long) monthDays + moreDays, (long) time);
    }

    private static SengiException outOfRange() {
        return new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "interval out of range");
    }
}
