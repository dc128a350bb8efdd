package dev.sengi.tools.cli;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Text and numbers as a person at a terminal should see them, the same under every locale. */
public final class Text {
    private static final String[] SIZE_UNITS = {"KB", "MB", "GB", "TB"};

    /** First and last of each run of characters that take two cells: Hangul, CJK, full-width forms and emoji. */
    private static final int[] WIDE = {
        0x1100, 0x115F, 0x2E80, 0xA4CF, 0xAC00, 0xD7A3, 0xF900, 0xFAFF, 0xFE30, 0xFE6F, 0xFF00, 0xFF60, 0xFFE0, 0xFFE6,
        0x1F300, 0x1FAFF, 0x20000, 0x3FFFD
    };

    private Text() {}

    /** Whether a terminal would act on the character: a control, a line separator or a change of direction. */
    public static boolean isControl(int c) {
        if (c < 0xA0) return c < 0x20 || c >= 0x7F;
        return (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    }

    /** The text on one line, with each {@link #isControl control} spelled out, as in {@code \n} or {@code \x1b}. */
    public static String printable(String text) {
        int first = 0;
        while (first < text.length() && !isControl(text.charAt(first))) first++;
        if (first == text.length()) return text;
        StringBuilder safe = new StringBuilder(text.length() + 8).append(text, 0, first);
        for (int i = first; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isControl(c)) safe.append(c);
            else if (c == '\n') safe.append("\\n");
            else if (c == '\r') safe.append("\\r");
            else if (c == '\t') safe.append("\\t");
            else if (c <= 0xFF) safe.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
            else safe.append("\\u").append(HexFormat.of().toHexDigits(c));
        }
        return safe.toString();
    }

    /** The text, or its first {@code maxCharacters} and three dots. */
    public static String abbreviate(String text, int maxCharacters) {
        if (text.length() <= maxCharacters || text.codePointCount(0, text.length()) <= maxCharacters) return text;
        return text.substring(0, text.offsetByCodePoints(0, maxCharacters)) + "...";
    }

    /** The message with one full stop at its end, so that another sentence can follow. */
    public static String sentence(@Nullable String message) {
        String text = String.valueOf(message).strip();
        return text.endsWith(".") || text.endsWith("?") ? text : text + ".";
    }

    /** How many cells of a terminal printable text takes. */
    public static int width(String text) {
        return text.codePoints().map(Text::cells).sum();
    }

    private static int cells(int c) {
        if (c < 0x300) return 1;
        int type = Character.getType(c);
        if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT)
            return 0;
        for (int i = 0; i < WIDE.length; i += 2) {
            if (c >= WIDE[i] && c <= WIDE[i + 1]) return 2;
        }
        return 1;
    }

    /** Whether the value is a number that is written in digits, as NaN and the infinities are not. */
    public static boolean isFiniteNumber(Object value) {
        return value instanceof BigDecimal || (value instanceof Number number && Double.isFinite(number.doubleValue()));
    }

    /** As in "32,527". */
    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** As in "1 row" and "32,527 rows". */
    public static String count(long value, String noun) {
        return count(value, noun, noun + "s");
    }

    /** As in "1 index" and "2 indexes". */
    public static String count(long value, String singular, String plural) {
        return number(value) + " " + (value == 1 ? singular : plural);
    }

    /** As in "512 bytes" and "2.9 MB", in powers of 1,024. */
    public static String size(long bytes) {
        if (bytes < 1024) return count(bytes, "byte");
        int unit = Math.min(SIZE_UNITS.length, (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10);
        return String.format(Locale.ROOT, "%.1f %s", (double) bytes / (1L << (10 * unit)), SIZE_UNITS[unit - 1]);
    }
}
