package dev.sengi.type;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers with colons between them, as a time of day and an interval both have them. */
record ClockText(long hours, long minutes, long seconds, long micros) {
    private static final Pattern FORM = Pattern.compile("(\\d+):(\\d*)(?::(\\d*))?(\\.\\d*)?");

    /**
     * Null if the text has another form. Two numbers are hours and minutes, unless a fraction follows.
     *
     * @param endsInSeconds whether two numbers are minutes and seconds even without a fraction
     * @throws ArithmeticException if the minutes or seconds are too many
     */
    static @Nullable ClockText parse(String text, boolean endsInSeconds) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) return null;
        long first = number(parts.group(1));
        long second = number(parts.group(2));
        long micros = parts.group(4) == null ? 0 : micros(parts.group(4));
        ClockText clock;
        if (parts.group(3) != null) clock = new ClockText(first, second, number(parts.group(3)), micros);
        else if (endsInSeconds || parts.group(4) != null) clock = new ClockText(0, first, second, micros);
        else clock = new ClockText(first, second, 0, 0);
        if (clock.minutes > 59 || clock.seconds > 60) throw new ArithmeticException();
        return clock;
    }

    /** A fraction of a second, which begins with its point. */
    static long micros(String fraction) {
        return (long) Math.rint(Double.parseDouble("0" + fraction) * 1e6);
    }

    /** The value of digits, of which there may be none; {@link ArithmeticException} if there are too many. */
    static long number(String digits) {
        long value = 0;
        for (int i = 0; i < digits.length(); i++)
            value = Math.addExact(Math.multiplyExact(value, 10), digits.charAt(i) - '0');
        return value;
    }

    long totalMicros() {
        return Math.addExact(
                Math.multiplyExact(hours, Intervals.HOUR),
                minutes * Intervals.MINUTE + seconds * Intervals.SECOND + micros);
    }
}
