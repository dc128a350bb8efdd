package dev.sengi.expression.format;

import dev.sengi.error.SengiException;
import dev.sengi.expression.format.TimeReading.Slot;
import dev.sengi.type.TypeErrors;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a text by the template of {@code to_timestamp} or {@code to_date}. Until {@code FX}, blanks around a field are
 * passed over, and a separator in the template matches any one separator, or none.
 */
public final class TimeTemplateReader {
    private static final List<String> MONTHS =
            Stream.of(Month.values()).map(Month::name).toList();
    private static final List<String> DAYS =
            Stream.of(DayOfWeek.values()).map(DayOfWeek::name).toList();
    private static final List<String> ROMAN_MONTHS = Stream.of(Month.values())
            .map(month -> TemplatePart.roman(month.getValue()))
            .toList();
    private static final Set<String> WORDS =
            Set.of("A.D. A.M. AD AM B.C. BC DAY DY FX MONTH MON OF P.M. PM RM TZ TZH".split(" "));
    private static final Set<String> ISO_WEEK_PATTERNS = Set.of("IDDD ID IW IYYY IYY IY I".split(" "));
    private static final Set<String> GREGORIAN_PATTERNS =
            Set.of("DDD DD D MM MONTH MON RM WW W Y,YYY YYYY YYY YY Y".split(" "));
    private static final Pattern INTEGER = Pattern.compile("\\s*+([+-]?\\d++)");
    private static final Pattern YEAR_WITH_COMMA = Pattern.compile("\\s*+(\\d{1,6}),(\\d{1,3})");

    private final String text;
    private final TimeReading reading;
    private int at;
    private boolean exact;
    private boolean gregorian;
    /** How many more characters have been passed over since the last field than the template has had. */
    private int surplus;
    /** Whether the present field takes all the digits that come, because no other number follows it at once. */
    private boolean greedy;

    private TimeTemplateReader(String text) {
        this.text = text;
        reading = new TimeReading(text);
    }

    public static TimeReading read(String text, String template) {
        TimeTemplateReader reader = new TimeTemplateReader(text);
        List<TemplatePart> parts = TemplatePart.ofTimes(template);
        for (int i = 0; i < parts.size() && reader.at < text.length(); i++) {
            TemplatePart part = parts.get(i);
            if ((i == 0 || !part.isCharacter()) && !part.key().equals("FX")) reader.skipBlanks();
            if (part.isCharacter()) {
                reader.passCharacter(part);
                continue;
            }
            reader.greedy = part.unpadded()
                    || !part.ordinal().isEmpty()
                    || i + 1 == parts.size()
                    || !isNumeric(parts.get(i + 1));
            reader.readField(part);
            reader.surplus = 0;
            reader.skipBlanks();
        }
        return reader.reading;
    }

    private static boolean isNumeric(TemplatePart part) {
        return part.isCharacter() ? Character.isDigit(part.written().charAt(0)) : !WORDS.contains(part.key());
    }

    private static boolean isSeparator(char c) {
        return c < 127 && !Character.isLetterOrDigit(c);
    }

    private void skipBlanks() {
        for (; !exact && at < text.length() && Character.isWhitespace(text.charAt(at)); at++) surplus++;
    }

    private void passCharacter(TemplatePart part) {
        if (exact) {
            advance();
        } else if (!part.quoted() && isSeparator(part.written().charAt(0))) {
            if (at < text.length() && isSeparator(text.charAt(at))) at++;
            else surplus--;
        } else if (surplus > 0) {
            surplus--;
        } else {
            advance();
        }
    }

    private void advance() {
        if (at < text.length()) at = text.offsetByCodePoints(at, 1);
    }

    private void readField(TemplatePart part) {
        String key = part.key();
        gregorian |= GREGORIAN_PATTERNS.contains(key);
        reading.isoWeeks |= ISO_WEEK_PATTERNS.contains(key);
        if (gregorian && reading.isoWeeks)
            throw reading.invalid("the template mixes Gregorian patterns with those of ISO weeks");
        switch (key) {
            case "FX" -> exact = true;
            case "TZ", "OF" ->
                throw TypeErrors.unsupported(
                        "formatting field \"" + part.written() + "\" is only supported in to_char");
            case "AM", "PM", "A.M.", "P.M." -> {
                reading.set(
                        Slot.AFTERNOON, word(part, key.length() == 2 ? List.of("AM", "PM") : List.of("A.M.", "P.M.")));
                reading.twelveHours = true;
            }
            case "AD", "BC", "A.D.", "B.C." ->
                reading.set(
                        Slot.BEFORE_CHRIST,
                        word(part, key.length() == 2 ? List.of("AD", "BC") : List.of("A.D.", "B.C.")));
            case "MONTH" -> reading.set(Slot.MONTH, word(part, MONTHS) + 1);
            case "MON" -> reading.set(Slot.MONTH, word(part, shortened(MONTHS)) + 1);
            case "RM" -> reading.set(Slot.MONTH, word(part, ROMAN_MONTHS) + 1);
            case "DAY" -> reading.set(Slot.WEEKDAY, word(part, DAYS) + 1);
            case "DY" -> reading.set(Slot.WEEKDAY, word(part, shortened(DAYS)) + 1);
            case "TZH" -> {
                boolean signed = at < text.length() && "+- ".indexOf(text.charAt(at)) >= 0;
                // The minus may have been taken for a separator.
                boolean west = signed ? text.charAt(at++) == '-' : surplus > 0 && text.charAt(at - 1) == '-';
                reading.zoneSign = west ? -1 : 1;
                reading.set(Slot.ZONE_HOUR, integer(part, 2));
            }
            default -> {
                readNumber(part);
                for (int i = 0; i < part.ordinal().length(); i++) advance();
            }
        }
    }

    private void readNumber(TemplatePart part) {
        String key = part.key();
        switch (key) {
            case "HH", "HH12", "HH24" -> {
                reading.set(Slot.HOUR, integer(part, 2));
                reading.twelveHours |= !key.equals("HH24");
            }
            case "MI" -> reading.set(Slot.MINUTE, integer(part, 2));
            case "SS" -> reading.set(Slot.SECOND, integer(part, 2));
            case "SSSS", "SSSSS" -> reading.set(Slot.SECOND_OF_DAY, integer(part, key.length()));
            case "MS" -> reading.set(Slot.MILLIS, fraction(part, 3, 3));
            case "US" -> reading.set(Slot.MICROS, fraction(part, 6, 6));
            case "FF1", "FF2", "FF3", "FF4", "FF5", "FF6" -> {
                reading.fractionDigits = key.charAt(2) - '0';
                reading.set(Slot.MICROS, fraction(part, reading.fractionDigits, 6));
            }
            case "TZM" -> {
                if (reading.zoneSign == 0) reading.zoneSign = 1;
                reading.set(Slot.ZONE_MINUTE, integer(part, 2));
            }
            case "MM" -> reading.set(Slot.MONTH, integer(part, 2));
            case "DD" -> reading.set(Slot.DAY, integer(part, 2));
            case "DDD", "IDDD" -> reading.set(Slot.DAY_OF_YEAR, integer(part, 3));
            case "ID" -> reading.set(Slot.WEEKDAY, Math.min(integer(part, 1), 7));
            case "D", "Q" -> integer(part, 1);
            case "WW", "IW" -> reading.set(Slot.WEEK, integer(part, 2));
            case "W" -> reading.set(Slot.WEEK_OF_MONTH, integer(part, 1));
            case "CC" -> reading.set(Slot.CENTURY, integer(part, 2));
            case "J" -> reading.set(Slot.JULIAN_DAY, integer(part, 1));
            case "Y,YYY" -> {
                Matcher year = YEAR_WITH_COMMA.matcher(text).region(at, text.length());
                if (!year.lookingAt()) throw invalidValue(part);
                at = year.end();
                reading.set(Slot.YEAR, Integer.parseInt(year.group(1)) * 1000 + Integer.parseInt(year.group(2)));
            }
            default -> readYear(part);
        }
    }

    /** A year without all its digits is the one nearest to 2020. */
    private void readYear(TemplatePart part) {
        int start = at;
        int digits = part.key().length();
        int year = integer(part, digits);
        if (digits < 4 && at - start < 4) year += year < 70 ? 2000 : year < 100 ? 1900 : year < 520 ? 2000 : 1000;
        reading.set(Slot.YEAR, year);
        reading.yearOfCentury = digits <= 2;
    }

    private int fraction(TemplatePart part, int width, int scale) {
        int start = at;
        int digits = integer(part, width);
        return (int) (digits * Math.pow(10, Math.max(0, scale - (at - start))));
    }

    private int integer(TemplatePart part, int width) {
        int start = at;
        while (start < text.length() && Character.isWhitespace(text.charAt(start))) start++;
        int end = greedy ? text.length() : start + width;
        if (end > text.length()) throw reading.invalid("it is too short for " + part.written());
        Matcher digits = INTEGER.matcher(text).region(start, end);
        if (!(greedy ? digits.lookingAt() : digits.matches())) throw invalidValue(part);
        at = digits.end();
        try {
            return Integer.parseInt(digits.group(1));
        } catch (NumberFormatException tooBig) {
            throw reading.outOfRange();
        }
    }

    /** The index of the longest of the words that comes next. */
    private int word(TemplatePart part, List<String> words) {
        int found = -1;
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            if (text.regionMatches(true, at, word, 0, word.length())
                    && (found < 0 || word.length() > words.get(found).length())) found = i;
        }
        if (found < 0) throw invalidValue(part);
        at += words.get(found).length();
        return found;
    }

    private static List<String> shortened(List<String> names) {
        return names.stream().map(name -> name.substring(0, 3)).toList();
    }

    private SengiException invalidValue(TemplatePart part) {
        return reading.invalid(
                "invalid value " + TypeErrors.quoted(text.substring(at)) + " for \"" + part.written() + '"');
    }
}
