package dev.sengi.type;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Writes dates, times and timestamps as PostgreSQL does under its default date style. */
final class TimeText {
    private TimeText() {}

    static String format(LocalDate date) {
        if (Times.isInfinite(date)) return infinity(date);
        return era(appendDate(date), date);
    }

    static String format(Instant time, ZoneId zone) {
        if (Times.isInfinite(time)) return infinity(time);
        ZoneOffset offset = zone.getRules().getOffset(time);
        return format(Times.clock(time, offset), format(offset));
    }

    /** As in {@code +00}, {@code +05:30} and {@code -04:56:02}. */
    static String format(ZoneOffset offset) {
        if (offset.getTotalSeconds() == 0) return "+00";
        return offset.getTotalSeconds() % 3600 == 0 ? offset.getId().substring(0, 3) : offset.getId();
    }

    static String format(LocalDateTime time, String zone) {
        if (Times.isInfinite(time)) return infinity(time);
        return era(
                appendTime(appendDate(time.toLocalDate()).append(' '), time.toLocalTime())
                        .append(zone),
                time.toLocalDate());
    }

    static String format(LocalTime time) {
        return time.equals(LocalTime.MAX)
                ? "24:00:00"
                : appendTime(new StringBuilder(), time).toString();
    }

    private static String infinity(Object value) {
        return Times.inUtc(value).getYear() > 0 ? "infinity" : "-infinity";
    }

    private static StringBuilder appendTime(StringBuilder out, LocalTime time) {
        pad(out, time.getHour(), 2);
        pad(out.append(':'), time.getMinute(), 2);
        pad(out.append(':'), time.getSecond(), 2);
        int nanos = time.getNano();
        if (nanos != 0) {
            pad(out.append('.'), nanos, 9);
            while (out.charAt(out.length() - 1) == '0') out.setLength(out.length() - 1);
        }
        return out;
    }

    private static StringBuilder appendDate(LocalDate date) {
        StringBuilder out = new StringBuilder(32);
        pad(out, date.getYear() > 0 ? date.getYear() : 1 - date.getYear(), 4);
        pad(out.append('-'), date.getMonthValue(), 2);
        pad(out.append('-'), date.getDayOfMonth(), 2);
        return out;
    }

    private static String era(StringBuilder out, LocalDate date) {
        return (date.getYear() > 0 ? out : out.append(" BC")).toString();
    }

    private static void pad(StringBuilder out, int value, int width) {
        String digits = Integer.toString(value);
        out.append("0".repeat(Math.max(0, width - digits.length()))).append(digits);
    }
}
