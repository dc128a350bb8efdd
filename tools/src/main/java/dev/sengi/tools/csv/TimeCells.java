package dev.sengi.tools.csv;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.tools.csv.CellOptions.DateOrder;
import dev.sengi.type.Values;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads dates, times and timestamps. It settles which part is the day, the month and the year, and leaves the calendar and
 * the time of day to {@link Values#parse}. Unlike PostgreSQL it never picks an order or a century, and never drops a
 * time or an offset that the column cannot hold.
 */
final class TimeCells {
    private static final String PART = "(\\d{1,7}|[a-z]{3,9})(?:st|nd|rd|th)?";
    private static final String GAP = "(?:[-/]|[.,] ?| )";
    private static final Pattern THREE_PARTS = Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?" + PART + GAP + PART + GAP + PART + ",?((?:[ t].*)?)");
    private static final Pattern PACKED = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)((?:[ t].*)?)");
    private static final Pattern SERIAL = Pattern.compile("\\d{5}([.,]\\d+)?");
    private static final Pattern ZONE = Pattern.compile("[-+z/]|utc?\\b|uct|gmt");
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d{1,2}:\\d\\d(?::\\d\\d(?:\\.\\d+)?)? ?(?:[ap]m)?");
    private static final int MAX_CHARS = 100;

    private final CellOptions options;
    private final Consumer<String> notes;
    private boolean notedUtc;

    TimeCells(CellOptions options, Consumer<String> notes) {
        this.options = options;
        this.notes = notes;
    }

    Object parse(DataType type, String cell) {
        String text = cell.toLowerCase(Locale.ROOT);
        if (type.kind() == DataType.Kind.TIME) return timeOfDay(text);
        if (text.equals("infinity") || text.equals("-infinity")) return Values.parse(type, text);
        Matcher parts = THREE_PARTS.matcher(text);
        boolean packed = text.length() > MAX_CHARS || !parts.matches();
        if (packed && !parts.usePattern(PACKED).matches()) {
            if (!SERIAL.matcher(text).matches()) throw notADate();
            throw new BadCellException("may be a spreadsheet's count of days, whose start differs from program to"
                    + " program. Format the column as dates, and save the file again");
        }
        String rest = parts.group(4);
        String standard = date(parts.group(1), parts.group(2), parts.group(3)) + rest;
        try {
            return convert(type.kind(), standard, ZONE.matcher(rest).find());
        } catch (SengiException e) {
            throw notADate();
        }
    }

    private static Object timeOfDay(String text) {
        if (!TIME_OF_DAY.matcher(text).matches())
            throw BadCellException.isNot("a time of day without a date or a zone, such as 17:30 or 5:30:00 pm");
        return Values.parse(DataType.TIME, text);
    }

    private static BadCellException notADate() {
        return BadCellException.isNot("a date or time on the calendar, such as 2026-03-04 or 2026-03-04 17:30:00");
    }

    private String date(String first, String second, String third) {
        if (isName(first)) return iso(third, first, second);
        if (first.length() > 2) return iso(first, second, third);
        DateOrder order = options.dateOrder;
        if (third.length() <= 2) {
            if (order == DateOrder.YMD) return iso(first, second, third);
            if (order == null && !isName(second)) {
                throw new BadCellException("does not show which part is the year. Give --date-order and --first-year");
            }
        }
        if (isName(second) || isName(third) || order == DateOrder.DMY) return iso(third, second, first);
        if (order == DateOrder.MDY) return iso(third, first, second);
        int a = Integer.parseInt(first);
        int b = Integer.parseInt(second);
        if (a > 12 || a == b) return iso(third, second, first);
        if (b > 12) return iso(third, first, second);
        if (a == 0 || b == 0) throw notADate();
        throw new BadCellException("could be %s or %s. Give --date-order dmy or --date-order mdy"
                .formatted(iso(third, second, first), iso(third, first, second)));
    }

    private String iso(String year, String month, String day) {
        if (isName(year) || isName(day)) throw notADate();
        return fullYear(year) + "-" + twoDigits(isName(month) ? monthNumber(month) : month) + "-" + twoDigits(day);
    }

    private static String twoDigits(String number) {
        return number.length() == 1 ? "0" + number : number;
    }

    private String fullYear(String year) {
        if (year.length() >= 4) return year;
        if (year.length() != 2) throw notADate();
        Integer firstYear = options.firstYear;
        if (firstYear == null) {
            throw new BadCellException("has no century. Give --first-year, as in --first-year 1950 for 1950 to 2049");
        }
        return String.format(Locale.ROOT, "%04d", firstYear + Math.floorMod(Integer.parseInt(year) - firstYear, 100));
    }

    private static String monthNumber(String name) {
        for (Month month : Month.values()) {
            if (month.name().regionMatches(true, 0, name, 0, name.length())) return Integer.toString(month.getValue());
        }
        throw notADate();
    }

    private static boolean isName(String part) {
        return part.charAt(0) > '9';
    }

    private Object convert(Kind kind, String text, boolean namesZone) {
        if (kind == Kind.TIMESTAMPTZ && namesZone) return Values.parse(DataType.TIMESTAMPTZ, text);
        if (kind == Kind.DATE && !text.contains(":") && !text.contains("t")) return Values.parse(DataType.DATE, text);
        LocalDateTime local = (LocalDateTime) Values.parse(DataType.TIMESTAMP, text);
        if (kind == Kind.TIMESTAMPTZ) return inZone(local);
        if (kind == Kind.DATE) {
            if (local.toLocalTime().equals(LocalTime.MIDNIGHT)) return local.toLocalDate();
            throw new BadCellException("has a time of day, which a date would lose. Make the column a timestamp");
        }
        if (!namesZone) return local;
        Instant instant = (Instant) Values.parse(DataType.TIMESTAMPTZ, text);
        if (options.timeZone != null) return LocalDateTime.ofInstant(instant, options.timeZone);
        if (instant.equals(local.toInstant(ZoneOffset.UTC))) return local;
        throw new BadCellException(
                "has an offset, which a timestamp would lose. Make the column a timestamptz, or give --time-zone");
    }

    private Instant inZone(LocalDateTime local) {
        ZoneId zone = options.timeZone;
        if (zone == null) {
            if (!notedUtc) notes.accept("Times that name no zone are read as UTC. If that is wrong, give --time-zone.");
            notedUtc = true;
            return local.toInstant(ZoneOffset.UTC);
        }
        List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
        if (offsets.size() == 1) return local.toInstant(offsets.get(0));
        throw new BadCellException("%s in %s, whose clocks change then. Write its offset after it"
                .formatted(offsets.isEmpty() ? "never happens" : "happens twice", zone));
    }
}
