package dev.sengi.expression.time;

import dev.sengi.schema.Interval;
import dev.sengi.type.IntervalType;
import dev.sengi.type.Intervals;
import dev.sengi.type.TimeField;
import dev.sengi.type.TimeType;
import dev.sengi.type.Times;
import dev.sengi.type.TypeErrors;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;

/** {@code date_trunc} and {@code date_bin}. */
public final class Truncation {
    private Truncation() {}

    public static LocalDateTime truncate(String name, LocalDateTime time) {
        return Times.isInfinite(time) ? time : Times.fit(startOf(unit(name, time), time));
    }

    /** Within a day the offset is kept, so that an hour which the clocks repeat stays two hours. */
    public static Instant truncate(String name, Instant time, ZoneId zone) {
        if (Times.isInfinite(time)) return time;
        TimeField unit = unit(name, time);
        ZoneOffset offset = zone.getRules().getOffset(time);
        return Times.fit(Times.instant(startOf(unit, Times.clock(time, offset)), unit.micros() > 0 ? offset : zone));
    }

    public static Interval truncate(String name, Interval span) {
        TimeField unit = unit(name, span);
        if (unit == TimeField.WEEK) throw TimeErrors.unsupportedUnit(name, span);
        return IntervalType.truncate(span, unit);
    }

    /** The last time at or before the given one that is a whole number of strides from the origin. */
    public static Temporal bin(Interval stride, Temporal time, Temporal origin) {
        if (Times.isInfinite(time)) return time;
        if (Times.isInfinite(origin)) throw TimeErrors.overflow("origin out of range");
        if (stride.months() != 0)
            throw TypeErrors.unsupported("timestamps cannot be binned into intervals containing months or years");
        long step = totalMicros(stride);
        if (step <= 0) throw TimeErrors.overflow("stride must be greater than zero");
        Temporal start =
                time.minus(Math.floorMod(totalMicros(Intervals.between(time, origin)), step), ChronoUnit.MICROS);
        return start instanceof Instant instant ? Times.fit(instant) : Times.fit((LocalDateTime) start);
    }

    private static long totalMicros(Interval span) {
        return Intervals.exactly(() -> new Interval(
                        0, 0, Math.addExact(Math.multiplyExact(Intervals.DAY, span.days()), span.micros())))
                .micros();
    }

    private static TimeField unit(String name, Object value) {
        TimeField unit = TimeField.ofUnit(name);
        if (unit == null) throw TimeErrors.unknownUnit(name, value);
        if (unit.compareTo(TimeField.MILLENNIUM) > 0) throw TimeErrors.unsupportedUnit(name, value);
        return unit;
    }

    private static LocalDateTime startOf(TimeField unit, LocalDateTime time) {
        if (unit.micros() > 0)
            return time.minus(TimeType.micros(time.toLocalTime()) % unit.micros(), ChronoUnit.MICROS);
        LocalDate date = time.toLocalDate();
        LocalDate first = switch (unit) {
            case DAY -> date;
            case WEEK -> date.with(DayOfWeek.MONDAY);
            case MONTH -> date.withDayOfMonth(1);
            case QUARTER -> date.with(IsoFields.DAY_OF_QUARTER, 1);
            case DECADE -> LocalDate.of(Math.floorDiv(date.getYear(), 10) * 10, 1, 1);
            default -> LocalDate.of(Math.floorDiv(date.getYear() - 1, unit.years()) * unit.years() + 1, 1, 1);
        };
        return first.atStartOfDay();
    }
}
