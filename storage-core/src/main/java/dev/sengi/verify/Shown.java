package dev.sengi.verify;

import dev.sengi.page.RowId;
import dev.sengi.type.LargeValue;
import dev.sengi.type.Values;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Stored values and counts as findings and dumps show them. */
public final class Shown {
    private static final int MAX_CHARACTERS = 60;

    private Shown() {}

    /** As in {@code (7, 'it''s', null)}, with long values cut short. */
    public static String row(List<@Nullable Object> values) {
        StringJoiner row = new StringJoiner(", ", "(", ")");
        for (Object value : values) row.add(value(value));
        return row.toString();
    }

    /** One value of {@link #row}. */
    public static String value(@Nullable Object value) {
        if (value == null) return "null";
        if (value instanceof LargeValue large)
            return "<%s of %s bytes at %s>"
                    .formatted(large.kind().sqlName(), large.rawBytes(), RowId.toString(large.firstChunk()));
        String text = value instanceof Boolean ? value.toString() : Values.toText(value);
        boolean cut = text.codePointCount(0, text.length()) > MAX_CHARACTERS;
        if (cut) text = text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS));
        return (value instanceof String ? "'" + text.replace("'", "''") + "'" : text) + (cut ? "..." : "");
    }

    /** As in "32,527". */
    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** As in "1 row" and "32,527 rows". */
    public static String count(long value, String noun) {
        return number(value) + " " + noun + (value == 1 ? "" : "s");
    }
}
