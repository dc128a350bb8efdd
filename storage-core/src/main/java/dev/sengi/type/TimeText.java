package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes dates and timestamps as PostgreSQL does under its default date style. */
final class TimeText {
    private static final List<String> MONTHS = List.of(
            "january",
            "february",
            "march",
            "april",
            "may",
            "june",
            "july",
            "august",
            "september",
            "october",
            "november",
            "december");
    private static final Set<String> SPECIAL = Set.of("infinity", "-infinity", "now", "today", "tomorrow", "yesterday");
    private static final String WEEKDAY = "(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?[,\\s]+)?";
    /** The common abbreviations of zones, by their hours east of Greenwich. */
    private static final Map<Integer, String> ABBREVIATIONS = Map.ofEntries(
            Map.entry(-8, "pst"),
            Map.entry(-7, "pdt|mst"),
            Map.entry(-6, "mdt|cst"),
            Map.entry(-5, "cdt|est"),
            Map.entry(-4, "edt"),
            Map.entry(0, "z|zulu|utc|uct|ut|gmt|wet"),
            Map.entry(1, "cet|bst"),
            Map.entry(2, "cest|eet"),
            Map.entry(3, "eest|msk"),
            Map.entry(9, "jst|kst"),
            Map.entry(10, "aest"),
            Map.entry(11, "aedt"));

    private static final int MAX_CHARS = 128;
    private static final int MAX_ZONE_HOURS = 15;

    /** The ways to write the date, each followed by the rest. */
    private static final List<Pattern> DATES = Stream.of(
                    "(?<y>\\d{3,9})(?<s>[-/.])(?<m>\\d{1,2}|[a-z]{3,9})\\k<s>(?<d>\\d{1,2})",
                    "(?<y>\\d{4})(?<m>\\d{2})(?<d>\\d{2})",
                    "(?<m>\\d{1,2})(?<s>[-/.])(?<d>\\d{1,2})\\k<s>(?<y>\\d{1,9})",
                    "(?<m>[a-z]{3,9})[-\\s]+(?<d>\\d{1,2})[-,\\s]+(?<y>\\d{1,9})",
                    "(?<d>\\d{1,2})[-\\s]+(?<m>[a-z]{3,9})[-,\\s]+(?<y>\\d{1,9})")
            .map(date -> Pattern.compile(WEEKDAY + date + "(?!\\d)", Pattern.CASE_INSENSITIVE))
            .toList();

    private static final Pattern REST = Pattern.compile(
            "(?:(?:\\s*t\\s*|\\s+)(?:(?<h>\\d{1,9}):(?<m>\\d{1,2})(?::(?<s>\\d{1,2})(?<f>\\.\\d*)?)?"
                    + "|(?<hms>\\d{6})(?<hmsf>\\.\\d*)?)\\s*(?<half>[ap]m\\b)?)?"
                    + "\\s*(?<era>bc|ad)?"
                    + "\\s*(?:(?<sign>[+-])\\s*(?<zh>\\d{1,2}?)(?::?(?<zm>\\d{2})(?::(?<zs>\\d{2}))?)?"
                    + "|(?<zone>" + String.join("|", ABBREVIATIONS.values()) + "|[a-z]+(?:/[-+\\w]+)+))?"
                    + "\\s*(?<lateEra>bc|ad)?",
            Pattern.CASE_INSENSITIVE);

    private TimeText() {}

    /** The zone is for a {@code timestamptz} whose text names none. */
    static Temporal parse(CalendarType type, String text, ZoneId zone) {
        String bare = Texts.stripBlanks(text);
        if (bare.length() > MAX_CHARS) throw TypeErrors.invalidText(type, text);
        for (Pattern form : DATES) {
            Matcher date = form.matcher(bare);
            if (!date.lookingAt()) continue;
            Matcher rest = REST.matcher(bare).region(date.end(), bare.length());
            if (!rest.matches() || month(date.group("m")) < 0) break;
            try {
                return assemble(type, date, rest, zone);
            } catch (DateTimeException notOnTheCalendar) {
                throw new SengiException(
                        SqlState.DATETIME_FIELD_OVERFLOW,
                        "date/time field value out of range: " + TypeErrors.quoted(text));
            }
        }
        String word = bare.toLowerCase(Locale.ROOT);
        if (word.equals("epoch")) return type.convert(Instant.EPOCH, ZoneOffset.UTC);
        if (SPECIAL.contains(word)) {
            throw TypeErrors.unsupported("the special time " + TypeErrors.quoted(text)
                    + " is not supported; use now(), current_date or a date");
        }
        throw TypeErrors.invalidText(type, text);
    }

    static String format(LocalDate date) {
        return era(appendDate(date), date);
    }

    static String format(Instant time, ZoneId zone) {
        ZoneOffset offset = zone.getRules().getOffset(time);
        return format(Times.clock(time, offset), format(offset));
    }

    /** As in {@code +00}, {@code +05:30} and {@code -04:56:02}. */
    static String format(ZoneOffset offset) {
        if (offset.getTotalSeconds() == 0) return "+00";
        return offset.getTotalSeconds() % 3600 == 0 ? offset.getId().substring(0, 3) : offset.getId();
    }

    static String format(LocalDateTime time, String zone) {
        StringBuilder out = appendDate(time.toLocalDate());
        pad(out.append(' '), time.getHour(), 2);
        pad(out.append(':'), time.getMinute(), 2);
        pad(out.append(':'), time.getSecond(), 2);
        int nanos = time.getNano();
        if (nanos != 0) {
            pad(out.append('.'), nanos, 9);
            while (out.charAt(out.length() - 1) == '0') out.setLength(out.length() - 1);
        }
        return era(out.append(zone), time.toLocalDate());
    }

    private static Temporal assemble(CalendarType type, Matcher date, Matcher rest, ZoneId unnamed) {
        boolean beforeChrist = "bc".equalsIgnoreCase(rest.group("era")) || "bc".equalsIgnoreCase(rest.group("lateEra"));
        int year = number(date.group("y"));
        if (date.group("y").length() <= 2 && !beforeChrist) year += year < 70 ? 2000 : 1900;
        if (year == 0) throw new DateTimeException("There is no year zero.");
        LocalDate day = LocalDate.of(beforeChrist ? 1 - year : year, month(date.group("m")), number(date.group("d")));
        return type.of(day, timeOfDay(rest), zone(rest, unnamed));
    }

    private static Duration timeOfDay(Matcher rest) {
        String packed = rest.group("hms");
        int hour = number(packed == null ? rest.group("h") : packed.substring(0, 2));
        int minute = number(packed == null ? rest.group("m") : packed.substring(2, 4));
        int second = number(packed == null ? rest.group("s") : packed.substring(4));
        String fraction = rest.group(packed == null ? "f" : "hmsf");
        long micros = fraction == null ? 0 : (long) Math.rint(Double.parseDouble("0" + fraction) * 1e6);
        String half = rest.group("half");
        if (half != null) {
            if (hour > 12) throw new DateTimeException("Not an hour of a half day.");
            hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
        }
        Duration time = Duration.ofSeconds(hour * 3600L + minute * 60L + second, micros * 1000);
        if (minute > 59 || second > 60 || time.compareTo(Duration.ofDays(1)) > 0) {
            throw new DateTimeException("Not a time of day.");
        }
        return time;
    }

    private static ZoneId zone(Matcher rest, ZoneId unnamed) {
        String name = rest.group("zone");
        if (name != null) return namedZone(name);
        if (rest.group("sign") == null) return unnamed;
        int hours = number(rest.group("zh"));
        int minutes = number(rest.group("zm"));
        int seconds = number(rest.group("zs"));
        if (hours > MAX_ZONE_HOURS || minutes > 59 || seconds > 59) {
            throw new SengiException(
                    SqlState.INVALID_TIME_ZONE_DISPLACEMENT_VALUE,
                    "time zone displacement out of range: " + TypeErrors.quoted(rest.group()));
        }
        int sign = "-".equals(rest.group("sign")) ? -1 : 1;
        return ZoneOffset.ofTotalSeconds(sign * (hours * 3600 + minutes * 60 + seconds));
    }

    private static ZoneId namedZone(String name) {
        for (Map.Entry<Integer, String> zone : ABBREVIATIONS.entrySet()) {
            if (name.toLowerCase(Locale.ROOT).matches(zone.getValue())) return ZoneOffset.ofHours(zone.getKey());
        }
        ZoneId region = NamedZone.region(name);
        if (region != null) return region;
        throw new SengiException(
                SqlState.INVALID_PARAMETER_VALUE, "time zone " + TypeErrors.quoted(name) + " not recognized");
    }

    /** The month's number, or -1 for a word that is no month. */
    private static int month(String field) {
        if (NumberText.isInteger(field)) return number(field);
        String word = field.toLowerCase(Locale.ROOT);
        for (int i = 0; i < MONTHS.size(); i++) {
            String name = MONTHS.get(i);
            if (name.startsWith(word) && (word.length() == 3 || word.equals(name) || word.equals("sept"))) return i + 1;
        }
        return -1;
    }

    private static int number(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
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
