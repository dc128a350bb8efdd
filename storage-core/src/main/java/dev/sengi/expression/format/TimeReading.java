package dev.sengi.expression.format;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Times;
import dev.sengi.type.TypeErrors;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.JulianFields;
import java.util.EnumMap;
import java.util.Map;

/** The fields that a template has found in a text, and the date and time that they make. A field of zero is absent. */
public final class TimeReading {
    private static final int MAX_ZONE_HOURS = 15;

    enum Slot {
        CENTURY,
        YEAR,
        BEFORE_CHRIST,
        MONTH,
        WEEK,
        WEEK_OF_MONTH,
        DAY,
        DAY_OF_YEAR,
        WEEKDAY,
        JULIAN_DAY,
        HOUR,
        AFTERNOON,
        MINUTE,
        SECOND,
        SECOND_OF_DAY,
        MILLIS,
        MICROS,
        ZONE_HOUR,
        ZONE_MINUTE
    }

    private final String text;
    private final Map<Slot, Integer> fields = new EnumMap<>(Slot.class);

    boolean isoWeeks;
    boolean twelveHours;
    boolean yearOfCentury;
    int fractionDigits = 6;
    /** Zero if the text has no offset. */
    int zoneSign;

    TimeReading(String text) {
        this.text = text;
    }

    void set(Slot slot, int value) {
        if (has(slot) && get(slot) != value) throw invalid("it gives one field two values");
        fields.put(slot, value);
    }

    public LocalDate toDate() {
        return Times.fit(clock().toLocalDate());
    }

    public Instant toInstant(ZoneId sessionZone) {
        LocalDateTime clock = clock();
        int hours = get(Slot.ZONE_HOUR);
        int minutes = get(Slot.ZONE_MINUTE);
        if (hours < 0 || hours > MAX_ZONE_HOURS || minutes < 0 || minutes > 59)
            throw new SengiException(
                    SqlState.INVALID_TIME_ZONE_DISPLACEMENT_VALUE,
                    "time zone displacement out of range: " + TypeErrors.quoted(text));
        ZoneId zone = zoneSign == 0 ? sessionZone : ZoneOffset.ofHoursMinutes(zoneSign * hours, zoneSign * minutes);
        return (Instant) SqlTypes.TIMESTAMPTZ.fitExplicitly(
                Times.instant(clock, zone), DataType.TIMESTAMPTZ.withSecondsPrecision(fractionDigits));
    }

    private LocalDateTime clock() {
        try {
            LocalTime time = time();
            LocalDate date = date();
            if (Math.abs(date.getYear()) == Year.MAX_VALUE) throw outOfRange();
            return date.atTime(time);
        } catch (DateTimeException | ArithmeticException notOnTheCalendar) {
            throw outOfRange();
        }
    }

    private LocalTime time() {
        int ofDay = get(Slot.SECOND_OF_DAY);
        int hour = fieldOr(Slot.HOUR, ofDay / 3600);
        if (twelveHours) {
            if (hour < 1 || hour > 12) throw invalid("hour " + hour + " is invalid for the 12-hour clock; use HH24");
            hour = hour % 12 + 12 * get(Slot.AFTERNOON);
        }
        int nanos = Math.toIntExact((get(Slot.MILLIS) * 1000L + get(Slot.MICROS)) * 1000);
        return LocalTime.of(hour, fieldOr(Slot.MINUTE, ofDay / 60 % 60), fieldOr(Slot.SECOND, ofDay % 60), nanos);
    }

    private LocalDate date() {
        LocalDate base = has(Slot.JULIAN_DAY)
                ? LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, get(Slot.JULIAN_DAY))
                : LocalDate.of(year(), 1, 1);
        int dayOfYear = has(Slot.WEEK) && !isoWeeks ? firstDayOf(Slot.WEEK) : get(Slot.DAY_OF_YEAR);
        if (dayOfYear != 0 && base.getYear() == 0 && !has(Slot.BEFORE_CHRIST))
            throw invalid("a day of the year needs a year");
        if (isoWeeks) {
            LocalDate firstMonday = LocalDate.of(base.getYear(), 1, 4).with(DayOfWeek.MONDAY);
            if (dayOfYear != 0) return firstMonday.plusDays(dayOfYear - 1L);
            return has(Slot.WEEK) ? firstMonday.plusDays(firstDayOf(Slot.WEEK) + fieldOr(Slot.WEEKDAY, 1) - 2L) : base;
        }
        int month = fieldOr(Slot.MONTH, base.getMonthValue());
        int day = has(Slot.WEEK_OF_MONTH) ? firstDayOf(Slot.WEEK_OF_MONTH) : fieldOr(Slot.DAY, base.getDayOfMonth());
        if (dayOfYear != 0 && (month <= 1 || day <= 1)) {
            LocalDate counted = base.withDayOfYear(dayOfYear);
            if (month <= 1) month = counted.getMonthValue();
            if (day <= 1) day = counted.getDayOfMonth();
        }
        return LocalDate.of(base.getYear(), month, day);
    }

    private int firstDayOf(Slot week) {
        return Math.toIntExact(get(week) * 7L - 6);
    }

    /** With zero for 1 BC, which is also the year of a text that names none. */
    private int year() {
        int era = has(Slot.BEFORE_CHRIST) ? -1 : 1;
        long century = (long) era * get(Slot.CENTURY);
        long year = (long) era * get(Slot.YEAR);
        if (century != 0 && (year == 0 || yearOfCentury)) {
            int within = year == 0 ? (century > 0 ? 1 : 100) : Math.floorMod(get(Slot.YEAR) - 1, 100) + 1;
            year = Long.signum(century) * ((Math.abs(century) - 1) * 100 + within);
        }
        return Math.toIntExact(year < 0 ? year + 1 : year);
    }

    private boolean has(Slot slot) {
        return get(slot) != 0;
    }

    private int get(Slot slot) {
        return fields.getOrDefault(slot, 0);
    }

    private int fieldOr(Slot slot, int absent) {
        return has(slot) ? get(slot) : absent;
    }

    SengiException invalid(String why) {
        return new SengiException(
                SqlState.INVALID_DATETIME_FORMAT,
                "cannot read " + TypeErrors.quoted(text) + " by its template: " + why);
    }

    SengiException outOfRange() {
        return new SengiException(
                SqlState.DATETIME_FIELD_OVERFLOW, "date/time field value out of range: " + TypeErrors.quoted(text));
    }
}
