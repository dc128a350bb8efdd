package dev.sengi.expression.format;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One pattern of a template, or one character that stands for itself.
 *
 * @param key the pattern in upper case; empty for a character
 * @param written as it stands in the template, without its modifiers
 * @param quoted whether the character stood in double quotes
 * @param unpadded whether {@code FM} or {@code TM} came before the pattern
 * @param ordinal the {@code TH} or {@code th} that came after it, or nothing
 */
record TemplatePart(String key, String written, boolean quoted, boolean unpadded, String ordinal) {
    /** A template takes many times its own length in memory. */
    private static final int MAX_CHARS = 100_000;

    /** Longer patterns come before those that begin them. */
    private static final List<String> TIME_PATTERNS = spellings(
            "A.D. A.M. AD AM B.C. BC CC DAY DDD DD DY D FF1 FF2 FF3 FF4 FF5 FF6 FX HH24 HH12 HH IDDD ID IW IYYY IYY"
                    + " IY I J MI MM MONTH MON MS OF P.M. PM Q RM SSSSS SSSS SS TZH TZM TZ US WW W Y,YYY YYYY YYY YY Y",
            "Day",
            "Dy",
            "Month",
            "Mon");

    private static final List<String> NUMBER_PATTERNS = spellings(", . 0 9 B C D EEEE FM G L MI PL PR RN SG SP S TH V");

    private static List<String> spellings(String upper, String... capitalized) {
        List<String> all = new ArrayList<>(List.of(capitalized));
        all.addAll(List.of((upper + " " + upper.toLowerCase(Locale.ROOT)).split(" ")));
        return List.copyOf(all);
    }

    static List<TemplatePart> ofTimes(String template) {
        return parse(template, TIME_PATTERNS, true);
    }

    static List<TemplatePart> ofNumbers(String template) {
        return parse(template, NUMBER_PATTERNS, false);
    }

    private static List<TemplatePart> parse(String template, List<String> patterns, boolean hasModifiers) {
        if (template.length() > MAX_CHARS)
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED, "a template may have at most " + MAX_CHARS + " characters");
        List<TemplatePart> parts = new ArrayList<>();
        boolean quoted = false;
        int at = 0;
        while (at < template.length()) {
            String prefix = hasModifiers && !quoted ? match(template, at, List.of("FM", "fm", "TM", "tm")) : "";
            at += prefix.length();
            String pattern = quoted ? "" : match(template, at, patterns);
            if (!pattern.isEmpty()) {
                String suffix = hasModifiers ? match(template, at + pattern.length(), List.of("TH", "th", "SP")) : "";
                String key = pattern.toUpperCase(Locale.ROOT);
                boolean unpadded = prefix.equalsIgnoreCase("FM")
                        || (!prefix.isEmpty() && (key.equals("DAY") || key.equals("MONTH")));
                parts.add(new TemplatePart(key, pattern, false, unpadded, suffix.equals("SP") ? "" : suffix));
                at += pattern.length() + suffix.length();
            } else if (template.startsWith("\"", at)) {
                quoted = !quoted;
                at++;
            } else if (at < template.length()) {
                if (template.startsWith(quoted ? "\\" : "\\\"", at) && at + 1 < template.length()) at++;
                String character = Character.toString(template.codePointAt(at));
                parts.add(new TemplatePart("", character, quoted, false, ""));
                at += character.length();
            }
        }
        return parts;
    }

    private static String match(String template, int at, List<String> words) {
        for (String word : words) {
            if (template.startsWith(word, at)) return word;
        }
        return "";
    }

    boolean isCharacter() {
        return key.isEmpty();
    }

    /** The word in the case in which the pattern is written: upper, lower or capitalized. */
    String inItsCase(String upper) {
        if (written.equals(key)) return upper;
        String lower = upper.toLowerCase(Locale.ROOT);
        return Character.isUpperCase(written.charAt(0)) ? upper.charAt(0) + lower.substring(1) : lower;
    }

    /** {@code ST}, {@code ND}, {@code RD} or {@code TH}, for a number's digits. */
    static String ordinalEnding(String digits) {
        if (digits.length() > 1 && digits.charAt(digits.length() - 2) == '1') return "TH";
        return digits.endsWith("1") ? "ST" : digits.endsWith("2") ? "ND" : digits.endsWith("3") ? "RD" : "TH";
    }

    /** For 1 to 3999. */
    static String roman(int number) {
        List<String> shapes = List.of("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX");
        return "M".repeat(number / 1000)
                + shapes.get(number / 100 % 10)
                        .replace('X', 'M')
                        .replace('V', 'D')
                        .replace('I', 'C')
                + shapes.get(number / 10 % 10)
                        .replace('X', 'C')
                        .replace('V', 'L')
                        .replace('I', 'X')
                + shapes.get(number % 10);
    }
}
