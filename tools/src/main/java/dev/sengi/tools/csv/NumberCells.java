package dev.sengi.tools.csv;

import dev.sengi.schema.DataType;
import dev.sengi.tools.csv.CellOptions.DecimalMark;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import dev.sengi.type.WholeNumberType;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file, with a decimal point or comma, and with or without groups of thousands. "1,234" is
 * refused unless the mark is given. "1.234" is the standard spelling of a fraction and is read so, but only in a file
 * that nowhere, before or after it, has a decimal comma.
 */
final class NumberCells {
    /** Groups are of three digits, or in India of two before the last three. */
    private static final String SHAPE =
            "([-+]?)(\\d*+|[1-9]\\d{0,2}([%s' ])(?:(?:\\d{3}\\3){0,40}|(?:\\d{2}\\3){1,40})\\d{3})"
                    + "(?:[%s](\\d*+))?([eE][-+]?\\d++)?";

    private static final Pattern WITH_POINT = Pattern.compile(SHAPE.formatted(",", "."));
    private static final Pattern WITH_COMMA = Pattern.compile(SHAPE.formatted(".", ","));
    private static final Pattern HAS_UNIT = Pattern.compile("^(?!#).*?[\\p{L}\\p{Sc}%]");
    private static final Pattern BOOKKEEPERS_NEGATIVE = Pattern.compile("\\( ?\\d[\\d.,' ]*+\\)|\\d[\\d.,' ]*+-");
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)nan|[-+]?inf(inity)?");

    private final @Nullable DecimalMark given;
    private final boolean commaSeparated;
    private final Consumer<String> notes;
    private long decimalCommaLine;
    private long assumedPointLine;

    NumberCells(@Nullable DecimalMark given, boolean commaSeparated, Consumer<String> notes) {
        this.given = given;
        this.commaSeparated = commaSeparated;
        this.notes = notes;
    }

    Object parse(DataType type, String text, long line) {
        if (isPlainInteger(text)) return Values.parse(type, text);

        boolean whole = SqlTypes.of(type) instanceof WholeNumberType;

        if (!whole
                && Character.isLetter(text.charAt(text.length() - 1))
                && NOT_FINITE.matcher(text).matches()) {
            return Values.parse(type, text);
        }
        String standard = standardize(text, whole, line);
        if (!whole) return Values.parse(type, standard);
        BigDecimal number = (BigDecimal) Values.parse(DataType.NUMERIC, standard);
        if (number.signum() != 0 && number.remainder(BigDecimal.ONE).signum() != 0) {
            throw new BadCellException("is not a whole number, which the type " + type + " needs");
        }
        return Values.convert(number, type);
    }

    private static boolean isPlainInteger(String text) {
        int start = text.length() > 1 && text.charAt(0) == '-' ? 1 : 0;
        for (int i = start; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') return false;
        }
        return true;
    }

    private String standardize(String text, boolean whole, long line) {
        String byPoint = given == DecimalMark.COMMA ? null : read(WITH_POINT, text);
        String byComma = given == DecimalMark.POINT ? null : read(WITH_COMMA, text);
        if (byPoint == null) {
            if (byComma == null) throw notANumber(text);
            if (assumedPointLine > 0) {
                throw unsettled(
                        "has a decimal comma, so the point on line " + assumedPointLine + " may mark thousands");
            }
            decimalCommaLine = line;
            return byComma;
        }
        if (byComma == null || byComma.equals(byPoint)) return byPoint;
        if (whole || text.contains(",") || decimalCommaLine > 0) {
            throw unsettled("could be " + byPoint + " or " + byComma);
        }
        if (assumedPointLine == 0) {
            assumedPointLine = line;
            if (!commaSeparated) {
                notes.accept("The point in %s on line %d is read as a decimal point. If it marks thousands, give"
                                .formatted(text, line)
                        + " --decimal comma.");
            }
        }
        return byPoint;
    }

    /** Text that holds a value must not be met with the advice to read it as null. */
    private BadCellException notANumber(String text) {
        if (NOT_FINITE.matcher(text).matches()) {
            return new BadCellException("fits only a numeric, real or double precision column. Make the column one,"
                    + " or if it stands for no value, name it with --null");
        }
        if (BOOKKEEPERS_NEGATIVE.matcher(text).matches()) {
            return new BadCellException(
                    "is not a number. If it is a negative one, write it with a minus in front, as in -17.25");
        }
        if (text.chars().anyMatch(Character::isDigit) && HAS_UNIT.matcher(text).find()) {
            return new BadCellException("is not a number. Remove its unit or words, or make the column text");
        }
        return BadCellException.isNot(
                given == null
                        ? "a number"
                        : "a number with a decimal " + given.name().toLowerCase(Locale.ROOT));
    }

    private static BadCellException unsettled(String problem) {
        return new BadCellException(problem + ". Give --decimal point or --decimal comma");
    }

    /** The number as SQL spells it, or null if it has not that shape. */
    private static @Nullable String read(Pattern shape, String text) {
        Matcher number = shape.matcher(text);
        if (!number.matches()) return null;
        String digits =
                number.group(3) == null ? number.group(2) : number.group(2).replace(number.group(3), "");
        String fraction = Objects.requireNonNullElse(number.group(4), "");
        if (digits.isEmpty() && fraction.isEmpty()) return null;
        return number.group(1)
                + digits
                + (fraction.isEmpty() ? "" : "." + fraction)
                + Objects.requireNonNullElse(number.group(5), "");
    }
}
