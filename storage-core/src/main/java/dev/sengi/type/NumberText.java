package dev.sengi.type;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes numbers as PostgreSQL does. */
public final class NumberText {
    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?+(?=\\.?\\d)(\\d*+)(?:\\.(\\d*+))?+(?:[eE][+-]?+\\d++)?+");
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(nan|inf|infinity)");
    private static final BigDecimal HALF = new BigDecimal("0.5");
    private static final int FLOAT_DIGITS = 6;
    private static final int DOUBLE_DIGITS = 15;
    private static final int LOWEST_PLAIN_EXPONENT = -4;

    private NumberText() {}

    public static boolean isInteger(String text) {
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        for (int i = start; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') return false;
        }
        return text.length() > start;
    }

    public static BigDecimal parseNumeric(String text) {
        String digits = Texts.stripBlanks(text);
        if (!DECIMAL.matcher(digits).matches()) {
            throw TypeErrors.invalidText(SqlTypes.NUMERIC, text);
        }
        // Reading takes quadratic time, so what is far too long is refused unread.
        if (digits.length() > 2 * Numerics.MAX_WHOLE_DIGITS) throw Numerics.overflow();
        try {
            return Numerics.checked(new BigDecimal(digits));
        } catch (NumberFormatException vastExponent) {
            throw Numerics.overflow();
        }
    }

    public static double parseFloat(SqlType<?> type, String text, ToDoubleFunction<String> reader) {
        String digits = Texts.stripBlanks(text);
        Matcher decimal = DECIMAL.matcher(digits);
        double value;
        if (decimal.matches()) {
            value = reader.applyAsDouble(digits);
            if (Double.isInfinite(value)
                    || (value == 0 && !(allZeros(decimal.group(1)) && allZeros(decimal.group(2))))) {
                throw TypeErrors.textOutOfRange(type, text);
            }
        } else if (!NOT_FINITE.matcher(digits).matches()) {
            throw TypeErrors.invalidText(type, text);
        } else if (digits.endsWith("n") || digits.endsWith("N")) {
            value = Double.NaN;
        } else {
            value = digits.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return value;
    }

    public static String format(float value) {
        float size = Math.abs(value);
        return format(value, Math.nextDown(size), Math.ulp(size), size < Float.MIN_NORMAL, FLOAT_DIGITS);
    }

    public static String format(double value) {
        double size = Math.abs(value);
        return format(value, Math.nextDown(size), Math.ulp(size), size < Double.MIN_NORMAL, DOUBLE_DIGITS);
    }

    /** The JDK's own digits differ between versions, and from PostgreSQL's. */
    private static String format(double value, double below, double gapAbove, boolean subnormal, int safeDigits) {
        if (!Double.isFinite(value)) return Double.toString(value);
        String sign = Math.copySign(1, value) < 0 ? "-" : "";
        double size = Math.abs(value);
        if (size < 1e6 && size == Math.rint(size)) return sign + (int) size;
        BigDecimal shortest =
                shortest(size, below, gapAbove, subnormal ? 1 : safeDigits).stripTrailingZeros();
        int exponent = shortest.precision() - shortest.scale() - 1;
        if (exponent >= LOWEST_PLAIN_EXPONENT && exponent < safeDigits) return sign + shortest.toPlainString();
        return sign
                + shortest.scaleByPowerOfTen(-exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }

    /** The decimal with the fewest digits that is strictly nearer to the value than to either neighbour. */
    private static BigDecimal shortest(double size, double below, double gapAbove, int fewestDigits) {
        BigDecimal exact = new BigDecimal(size);
        BigDecimal low = exact.add(new BigDecimal(below)).multiply(HALF);
        BigDecimal high = exact.add(new BigDecimal(gapAbove).multiply(HALF));
        for (int digits = fewestDigits; ; digits++) {
            BigDecimal nearest = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
            if (nearest.compareTo(low) > 0 && nearest.compareTo(high) < 0) return nearest;
            BigDecimal above = exact.round(new MathContext(digits, RoundingMode.UP));
            if (above.compareTo(high) < 0) return above; // Above a power of two the gap is twice as wide.
        }
    }

    private static boolean allZeros(@Nullable String digits) {
        return digits == null || digits.chars().allMatch(digit -> digit == '0');
    }
}
