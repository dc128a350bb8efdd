package dev.sengi.expression.time;

import dev.sengi.schema.Interval;
import dev.sengi.type.Intervals;
import dev.sengi.type.Numerics;
import dev.sengi.type.TimeField;
import dev.sengi.type.TimeType;
import dev.sengi.type.Times;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.time.temporal.JulianFields;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code extract}, which gives a {@link BigDecimal}, and {@code date_part}, which gives a {@link Double}. */
public enum Extraction {
    EXACT,
    APPROXIMATE;

    private static final Set<TimeField> GROWING = EnumSet.of(
            TimeField.YEAR,
            TimeField.DECADE,
            TimeField.CENTURY,
            TimeField.MILLENNIUM,
            TimeField.ISOYEAR,
            TimeField.JULIAN,
            TimeField.EPOCH);
    private static final Set<TimeField> OF_ZONE = EnumSet.range(TimeField.TIMEZONE, TimeField.TIMEZONE_MINUTE);
    private static final long SECONDS_PER_DAY = 86_400;
    private static final long SECONDS_PER_YEAR = 31_557_600;

    /** Of an infinite time, a field that grows for ever is infinite, as a {@link Double}, and any other is null. */
    public @Nullable Number of(String name, Object value, ZoneId zone) {
        TimeField field = TimeField.named(name);
        if (field == null) throw TimeErrors.unknownUnit(name, value);
        if (!has(value, field)) throw TimeErrors.unsupportedUnit(name, value);
        if (value instanceof Interval span) return ofInterval(field, span);
        if (value instanceof LocalTime time)
            return field == TimeField.EPOCH ? seconds(0, TimeType.micros(time)) : ofClock(field, TimeType.micros(time));
        if (Times.isInfinite(value)) {
            if (!GROWING.contains(field)) return null;
            return Times.inUtc(value).getYear() * Double.POSITIVE_INFINITY;
        }
        if (OF_ZONE.contains(field) && value instanceof Instant instant) {
            int east = zone.getRules().getOffset(instant).getTotalSeconds();
            return whole(
                    field == TimeField.TIMEZONE
                            ? east
                            : field == TimeField.TIMEZONE_HOUR ? east / 3600 : east / 60 % 60);
        }
        LocalDateTime clock = Times.clock(value, zone);
        long sinceMidnight = TimeType.micros(clock.toLocalTime());
        if (field.micros() > 0) return ofClock(field, sinceMidnight);
        if (field == TimeField.EPOCH) {
            long second = Times.inUtc(value).toEpochSecond(ZoneOffset.UTC);
            return value instanceof LocalDate ? whole(second) : seconds(second, sinceMidnight % Intervals.SECOND);
        }
        long ofDay = ofDate(field, clock.toLocalDate());
        if (field != TimeField.JULIAN || value instanceof LocalDate) return whole(ofDay);
        if (this == APPROXIMATE) return ofDay + sinceMidnight / 1e6 / SECONDS_PER_DAY;
        return BigDecimal.valueOf(ofDay)
                .add(Numerics.divide(BigDecimal.valueOf(sinceMidnight), BigDecimal.valueOf(Intervals.DAY)));
    }

    private boolean has(Object value, TimeField field) {
        if (field == TimeField.EPOCH || value instanceof Instant) return true;
        if (value instanceof LocalTime) return field.micros() > 0;
        if (value instanceof Interval) return field != TimeField.WEEK && field.compareTo(TimeField.MILLENNIUM) <= 0;
        if (value instanceof LocalDate) return field.micros() == 0 && !OF_ZONE.contains(field);
        return !OF_ZONE.contains(field) || Times.isInfinite(value);
    }

    private static long ofDate(TimeField field, LocalDate date) {
        return switch (field) {
            case DAY -> date.getDayOfMonth();
            case WEEK -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            case MONTH -> date.getMonthValue();
            case QUARTER -> date.get(IsoFields.QUARTER_OF_YEAR);
            case DECADE -> Math.floorDiv(date.getYear(), 10);
            case ISOYEAR -> withoutZero(date.get(IsoFields.WEEK_BASED_YEAR));
            case DOW -> date.getDayOfWeek().getValue() % 7;
            case ISODOW -> date.getDayOfWeek().getValue();
            case DOY -> date.getDayOfYear();
            case JULIAN -> date.getLong(JulianFields.JULIAN_DAY);
            default -> withoutZero(Math.floorDiv(date.getYear() - 1, field.years()) + 1);
        };
    }

    /** No year, century or millennium is the zeroth: the one before the first is the first before Christ. */
    private static int withoutZero(int number) {
        return number > 0 ? number : number - 1;
    }

    private Number ofInterval(TimeField field, Interval span) {
        if (field.micros() > 0) return ofClock(field, span.micros());
        int years = span.months() / 12;
        int months = span.months() % 12;
        if (field == TimeField.EPOCH) {
            long ofMonths = (long) months * Intervals.DAYS_PER_MONTH * SECONDS_PER_DAY;
            if (this == EXACT)
                return seconds(years * SECONDS_PER_YEAR + ofMonths + span.days() * SECONDS_PER_DAY, span.micros());
            return span.micros() / 1e6
                    + (double) (years * SECONDS_PER_YEAR)
                    + (double) ofMonths
                    + (double) (span.days() * SECONDS_PER_DAY);
        }
        return whole(
                switch (field) {
                    case DAY -> span.days();
                    case MONTH -> months;
                    case QUARTER -> months / 3 + 1;
                    default -> years / field.years();
                });
    }

    private Number ofClock(TimeField field, long micros) {
        if (field == TimeField.HOUR) return whole(micros / Intervals.HOUR);
        if (field == TimeField.MINUTE) return whole(micros / Intervals.MINUTE % 60);
        long ofMinute = micros % Intervals.MINUTE;
        if (this == EXACT)
            return BigDecimal.valueOf(ofMinute, field == TimeField.SECOND ? 6 : field == TimeField.MILLISECOND ? 3 : 0);
        long fraction = ofMinute % Intervals.SECOND;
        return (double) (ofMinute - fraction) / field.micros() + (double) fraction / field.micros();
    }

    private Number seconds(long seconds, long micros) {
        BigDecimal sum = BigDecimal.valueOf(seconds).add(BigDecimal.valueOf(micros, 6));
        if (this == EXACT) return sum;
        return sum.unscaledValue().doubleValue() / 1e6;
    }

    private Number whole(long number) {
        if (this == EXACT) return BigDecimal.valueOf(number);
        return (double) number;
    }
}
