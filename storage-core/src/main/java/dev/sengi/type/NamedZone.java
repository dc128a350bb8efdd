package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Interval;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A value of the setting {@code timezone}: the zone, and the name by which PostgreSQL shows it. */
public record NamedZone(String name, ZoneId zone) {
    public static final NamedZone UTC = new NamedZone("UTC", ZoneOffset.UTC);

    private static final int MAX_SECONDS = 16 * 3600 - 1;
    private static final String HOURS_EAST = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)";
    private static final String INTERVAL = "INTERVAL\\s*'([^']*)'";

    /** Reads a name such as {@code Europe/Paris}, a number of hours, an interval or POSIX's form; else 22023. */
    public static NamedZone parse(String text) {
        if (isUtc(text)) return new NamedZone(text, ZoneOffset.UTC);
        String upper = text.toUpperCase(Locale.ROOT);
        if (text.matches(HOURS_EAST)) return east((long) (Double.parseDouble(text) * 3600), text);
        Matcher interval = Pattern.compile(INTERVAL).matcher(upper);
        if (interval.matches()) {
            Interval span = IntervalReader.read(interval.group(1), Interval.Fields.ALL);
            if (span.months() != 0 || span.days() != 0) throw invalid(text);
            return east(span.micros() / 1_000_000, text);
        }
        String lower = text.toLowerCase(Locale.ROOT);
        ZoneId zone = Zones.named(lower);
        if (zone == null) throw invalid(text);
        if (zone instanceof ZoneOffset fixed) return new NamedZone(upper, offset(fixed.getTotalSeconds(), text));
        return new NamedZone(zone.getId(), zone.normalized());
    }

    /** The usual names of UTC in the time zone database, which is slow to load. */
    public static boolean isUtc(String name) {
        return name.equals("UTC") || name.equals("Etc/UTC") || name.equals("GMT");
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
