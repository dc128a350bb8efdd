package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A value of the setting {@code timezone}: the zone, and the name by which PostgreSQL shows it. */
public record NamedZone(String name, ZoneId zone) {
    public static final NamedZone UTC = new NamedZone("UTC", ZoneOffset.UTC);

    private static final int MAX_SECONDS = 16 * 3600 - 1;
    private static final Pattern HOURS_EAST = Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)");
    private static final Pattern INTERVAL = Pattern.compile("INTERVAL\\s*'([^']*)'");
    /** POSIX's form counts hours to the west, so {@code UTC+3} is three hours behind UTC. */
    private static final Pattern POSIX =
            Pattern.compile("(?:[A-Z]*|<[^>]*>)([+-]?)(\\d{1,2})(?::([0-5]?\\d)(?::([0-5]?\\d))?)?");
    /** Zones of the time zone database that Java leaves out. */
    private static final Map<String, Integer> FIXED_HOURS = Map.of("EST", -5, "MST", -7, "HST", -10);

    /** Reads a name such as {@code Europe/Paris}, a number of hours, an interval or POSIX's form; else 22023. */
    public static NamedZone parse(String text) {
        String upper = text.toUpperCase(Locale.ROOT);
        if (HOURS_EAST.matcher(text).matches()) return east((long) (Double.parseDouble(text) * 3600), text);
        Matcher interval = INTERVAL.matcher(upper);
        if (interval.matches()) {
            Interval span = Interval.parse(interval.group(1));
            if (span.months() != 0 || span.days() != 0) throw invalid(text);
            return east(span.micros() / 1_000_000, text);
        }
        Integer hours = FIXED_HOURS.get(upper);
        if (hours != null) return new NamedZone(upper, ZoneOffset.ofHours(hours));
        ZoneId region = region(text);
        if (region != null) return new NamedZone(region.getId(), region.normalized());
        Matcher posix = POSIX.matcher(upper);
        if (!posix.matches()) throw invalid(text);
        int west = 0;
        for (int i = 2; i <= 4; i++) west = 60 * west + (posix.group(i) == null ? 0 : Integer.parseInt(posix.group(i)));
        return new NamedZone(upper, offset(posix.group(1).equals("-") ? west : -west, text));
    }

    /** The time zone database's zone of that name, in any case. */
    static @Nullable ZoneId region(String name) {
        for (String known : ZoneId.getAvailableZoneIds()) {
            if (known.equalsIgnoreCase(name)) return ZoneId.of(known);
        }
        return null;
    }

    private static NamedZone east(long seconds, String text) {
        ZoneOffset offset = offset(seconds, text);
        String shown = TimeText.format(offset);
        return new NamedZone("<" + shown + ">" + (seconds < 0 ? "+" : "-") + shown.substring(1), offset);
    }

    private static ZoneOffset offset(long secondsEast, String text) {
        if (secondsEast < -MAX_SECONDS || secondsEast > MAX_SECONDS) throw invalid(text);
        return ZoneOffset.ofTotalSeconds((int) secondsEast);
    }

    private static SengiException invalid(String text) {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "invalid value for timezone: " + TypeErrors.quoted(text)
                        + "; it takes a name such as Europe/Paris, or an offset of under 16 hours");
    }
}
