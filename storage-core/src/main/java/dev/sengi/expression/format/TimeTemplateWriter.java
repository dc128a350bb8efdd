package dev.sengi.expression.format;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Interval;
import dev.sengi.type.Intervals;
import dev.sengi.type.TimeType;
import dev.sengi.type.Times;
import dev.sengi.type.Zones;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.IsoFields;
import java.time.temporal.JulianFields;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** {@code to_char} of a timestamp or an interval. */
public final class TimeTemplateWriter {
    private static final int NAME_WIDTH = 9;
    private static final int ROMAN_WIDTH = 4;

    private final Object value;
    private final ZoneId zone;
    /** Null for an interval. */
    private final @Nullable LocalDate date;

    private final int year;
    private final int month;
    private final int day;
    private final long dayOfYear;
    private final long micros;

    private TimeTemplateWriter(Object value, ZoneId zone) {
        this.value = value;
        this.zone = zone;
        if (value instanceof Interval span) {
            date = null;
            year = span.months() / 12;
            month = span.months() % 12;
            day = span.days();
            dayOfYear = (long) span.months() * Intervals.DAYS_PER_MONTH + day;
            micros = span.micros();
        } else {
            LocalDateTime clock = Times.clock(value, zone);
            date = clock.toLocalDate();
            year = clock.getYear();
            month = clock.getMonthValue();
            day = clock.getDayOfMonth();
            dayOfYear = clock.getDayOfYear();
            micros = TimeType.micros(clock.toLocalTime());
        }
    }

    /** Null for an infinite time or an empty template. */
    public static @Nullable String write(Object value, String template, ZoneId zone) {
        if (template.isEmpty() || Times.isInfinite(value)) return null;
        TimeTemplateWriter writer = new TimeTemplateWriter(value, zone);
        StringBuilder out = new StringBuilder();
        for (TemplatePart part : TemplatePart.ofTimes(template))
            out.append(part.isCharacter() ? part.written() : writer.ofClock(part));
        return out.toString();
    }

    private String ofClock(TemplatePart part) {
        long hour = micros / Intervals.HOUR;
        long fraction = micros % Intervals.SECOND;
        return switch (part.key()) {
            case "FX" -> "";
            case "HH24" -> number(part, hour, 2);
            case "HH", "HH12" ->
                ordinal(part, padded(hour % 12 == 0 ? 12 : hour % 12, part.unpadded() ? 0 : hour < 0 ? 3 : 2));
            case "MI" -> number(part, micros / Intervals.MINUTE % 60, 2);
            case "SS" -> number(part, micros / Intervals.SECOND % 60, 2);
            case "SSSS", "SSSSS" -> number(part, micros / Intervals.SECOND, 0);
            case "MS" -> fraction(part, fraction, 3);
            case "US" -> fraction(part, fraction, 6);
            case "FF1", "FF2", "FF3", "FF4", "FF5", "FF6" ->
                fraction(part, fraction, part.key().charAt(2) - '0');
            case "AM", "PM" -> part.inItsCase(hour % 24 >= 12 ? "PM" : "AM");
            case "A.M.", "P.M." -> part.inItsCase(hour % 24 >= 12 ? "P.M." : "A.M.");
            default -> ofCounts(part);
        };
    }

    /** The patterns for years, months and days that an interval has too. */
    private String ofCounts(TemplatePart part) {
        int shownYear = date == null ? year : inItsEra(year);
        return switch (part.key()) {
            case "YYYY", "YYY", "YY", "Y" -> year(part, shownYear);
            case "Y,YYY" -> ordinal(part, shownYear / 1000 + "," + padded(shownYear % 1000, 3));
            case "CC" -> number(part, date == null ? year / 100 : year > 0 ? (year + 99) / 100 : year / 100 - 1, 2);
            case "Q" -> month == 0 ? "" : number(part, (month - 1) / 3 + 1, 0);
            case "MM" -> number(part, month, 2);
            case "RM" ->
                month == 0 && year == 0
                        ? ""
                        : word(
                                part,
                                TemplatePart.roman(month > 0 ? month : month < 0 ? 13 + month : year > 0 ? 12 : 1),
                                ROMAN_WIDTH);
            case "WW" -> ordinal(part, padded((dayOfYear - 1) / 7 + 1, part.unpadded() ? 0 : 2));
            case "W" -> number(part, (day - 1L) / 7 + 1, 0);
            case "DDD" -> ordinal(part, padded(dayOfYear, part.unpadded() ? 0 : 3));
            case "DD" -> ordinal(part, padded(day, part.unpadded() ? 0 : 2));
            default -> {
                if (date == null)
                    throw new SengiException(
                            SqlState.INVALID_DATETIME_FORMAT,
                            "the pattern " + part.written() + " needs a date, which an interval does not have");
                yield ofDate(part, date);
            }
        };
    }

    private String ofDate(TemplatePart part, LocalDate date) {
        int weekday = date.getDayOfWeek().getValue();
        return switch (part.key()) {
            case "AD", "BC" -> part.inItsCase(year > 0 ? "AD" : "BC");
            case "A.D.", "B.C." -> part.inItsCase(year > 0 ? "A.D." : "B.C.");
            case "MONTH" -> word(part, date.getMonth().name(), NAME_WIDTH);
            case "MON" -> part.inItsCase(date.getMonth().name().substring(0, 3));
            case "DAY" -> word(part, date.getDayOfWeek().name(), NAME_WIDTH);
            case "DY" -> part.inItsCase(date.getDayOfWeek().name().substring(0, 3));
            case "D" -> number(part, weekday % 7 + 1, 0);
            case "ID" -> number(part, weekday, 0);
            case "IW" -> number(part, date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR), 2);
            case "IDDD" -> number(part, (date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR) - 1L) * 7 + weekday, 3);
            case "IYYY", "IYY", "IY", "I" -> year(part, inItsEra(date.get(IsoFields.WEEK_BASED_YEAR)));
            case "J" -> number(part, date.getLong(JulianFields.JULIAN_DAY), 0);
            default -> ofZone(part);
        };
    }

    private String ofZone(TemplatePart part) {
        int east = value instanceof Instant instant
                ? zone.getRules().getOffset(instant).getTotalSeconds()
                : 0;
        String sign = east < 0 ? "-" : "+";
        int hours = Math.abs(east) / 3600;
        String minutes = padded(Math.abs(east) / 60 % 60, 2);
        return switch (part.key()) {
            case "TZH" -> sign + padded(hours, 2);
            case "TZM" -> minutes;
            case "OF" -> sign + padded(hours, part.unpadded() ? 0 : 2) + (east % 3600 == 0 ? "" : ":" + minutes);
            default -> value instanceof Instant instant ? part.inItsCase(Zones.abbreviationAt(instant, zone)) : "";
        };
    }

    private static int inItsEra(int year) {
        return year > 0 ? year : 1 - year;
    }

    /** As many of the last digits as the pattern has letters, or all for four. */
    private static String year(TemplatePart part, int year) {
        int digits = part.key().length();
        int shown = digits == 4 ? year : year % (int) Math.pow(10, digits);
        return ordinal(part, padded(shown, part.unpadded() || digits == 1 ? 0 : year < 0 ? digits + 1 : digits));
    }

    private static String fraction(TemplatePart part, long micros, int digits) {
        return ordinal(part, padded(micros / (long) Math.pow(10, 6 - digits), digits));
    }

    private static String number(TemplatePart part, long number, int digits) {
        return ordinal(part, padded(number, part.unpadded() ? 0 : number < 0 ? digits + 1 : digits));
    }

    private static String ordinal(TemplatePart part, String digits) {
        if (part.ordinal().isEmpty()) return digits;
        String ending = TemplatePart.ordinalEnding(digits);
        return digits + (part.ordinal().equals("th") ? ending.toLowerCase(Locale.ROOT) : ending);
    }

    /** The width counts the sign. */
    private static String padded(long number, int width) {
        String digits = Long.toString(Math.abs(number));
        String sign = number < 0 ? "-" : "";
        return sign + "0".repeat(Math.max(0, width - digits.length() - sign.length())) + digits;
    }

    private static String word(TemplatePart part, String upper, int width) {
        return part.inItsCase(upper) + (part.unpadded() ? "" : " ".repeat(width - upper.length()));
    }
}
