package dev.sengi.type;

import dev.sengi.error.SengiException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The spellings that release 1.0.0 read and PostgreSQL does not, such as {@code 14-Aug-2025T10:00} and {@code -.5 days}.
 * Programs and stored defaults may hold them, so a text that cannot be read is respelled and tried once more.
 */
final class LooseTimeSpellings {
    private static final int MAX_CHARS = 256;
    private static final String WEEKDAY = "(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?[,\\s]+)?";
    private static final String REST =
            "(?!\\d)(?:(?:\\s*t\\s*|\\s+)(?<time>\\d+:\\d\\d?(?::\\d\\d?(?:\\.\\d*)?)?|\\d{6}(?:\\.\\d*)?)\\s*(?<half>[ap]m\\b)?)?"
                    + "\\s*(?<era>bc|ad)?\\s*(?:(?<hours>[+-]\\s*\\d{1,2}?)(?::?(?<minutes>\\d{2}(?::\\d{2})?))?|(?<zone>[a-z]{1,4}?|[a-z]+(?:/[-+\\w]+)+))??\\s*(?<lateEra>bc|ad)?";

    private static final List<Pattern> TIMESTAMPS = Stream.of(
                    "(?<y>\\d{3,9})(?<s>[-/.])(?<m>\\d{1,2}|[a-z]{3,9})\\k<s>(?<d>\\d{1,2})",
                    "(?<y>\\d{4})(?<m>\\d{2})(?<d>\\d{2})",
                    "(?<m>\\d{1,2})(?<s>[-/.])(?<d>\\d{1,2})\\k<s>(?<y>\\d{1,9})",
                    "(?<m>[a-z]{3,9})[-\\s]+(?<d>\\d{1,2})[-,\\s]+(?<y>\\d{1,9})",
                    "(?<d>\\d{1,2})[-\\s]+(?<m>[a-z]{3,9})[-,\\s]+(?<y>\\d{1,9})")
            .map(date -> Pattern.compile(WEEKDAY + date + REST))
            .toList();

    private static final Pattern INTERVAL_PART =
            Pattern.compile("([+-]?)\\s*(\\d+:\\d+(?::\\d+\\.?\\d*)?|\\d+-\\d+(?!\\S)|\\d+\\.?\\d*|\\.\\d+)");

    private LooseTimeSpellings() {}

    /** What the reader makes of the text, or else of its respelling. If neither can be read, the text's failure stands. */
    static <T> T read(String text, Function<String, T> reader, UnaryOperator<String> respelling) {
        try {
            return reader.apply(text);
        } catch (SengiException failure) {
            String bare = Texts.stripBlanks(text);
            if (bare.length() > MAX_CHARS) throw failure;
            try {
                return reader.apply(respelling.apply(bare.toLowerCase(Locale.ROOT)));
            } catch (SengiException again) {
                throw failure;
            }
        }
    }

    static String ofTimestamp(String text) {
        for (Pattern form : TIMESTAMPS) {
            Matcher parts = form.matcher(text);
            if (!parts.matches()) continue;
            String offset = parts.group("minutes") == null
                    ? parts.group("hours")
                    : parts.group("hours") + ":" + parts.group("minutes");
            String era = "bc".equals(parts.group("era")) || "bc".equals(parts.group("lateEra")) ? "bc" : null;
            String date = parts.group("m") + "-" + parts.group("d") + "-" + parts.group("y");
            return Stream.of(date, parts.group("time"), parts.group("half"), offset, parts.group("zone"), era)
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(" "));
        }
        return text;
    }

    /** Sets each amount apart, with a digit before its point. */
    static String ofInterval(String text) {
        return INTERVAL_PART.matcher(text).replaceAll(part -> " " + part.group(1) + "0" + part.group(2) + " ");
    }
}
