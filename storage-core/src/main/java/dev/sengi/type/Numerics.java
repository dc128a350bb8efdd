package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** The rules of {@code numeric}. A value is a {@link BigDecimal} whose scale is not negative, or else a {@code Double}: NaN or an infinity. */
public final class Numerics {
    public static final int MAX_WHOLE_DIGITS = 131_072;
    public static final int MAX_SCALE = 16_383;
    public static final int MAX_PRECISION = 1000;

    public static final Number NAN = Double.NaN;

    private static final int QUOTIENT_DIGITS = 16;
    private static final int GROUP_DIGITS = 4;

    private Numerics() {}

    /** Whether it is NaN or an infinity. */
    public static boolean isSpecial(Object value) {
        return value instanceof Double number && !Double.isFinite(number);
    }

    /** Arithmetic in which an operand is {@linkplain #isSpecial special}. Only the sign of the other then matters. */
    public static Number onSpecial(char operator, Number left, Number right) {
        double a = signOrSpecial(left);
        double b = signOrSpecial(right);
        if (Double.isNaN(a) || Double.isNaN(b)) return NAN;
        if (b == 0 && (operator == '/' || operator == '%')) throw TypeErrors.divisionByZero();
        if (Double.isFinite(a) && operator == '/') return BigDecimal.ZERO;
        if (Double.isFinite(a) && operator == '%') return left;
        return switch (operator) {
            case '+' -> a + b;
            case '-' -> a - b;
            case '*' -> a * b;
            case '/' -> a / b;
            default -> Double.NaN;
        };
    }

    public static double signOrSpecial(Number value) {
        return value instanceof BigDecimal exact ? exact.signum() : value.doubleValue();
    }

    /** The value with a scale of zero or more, if it is within the type's limits. */
    public static BigDecimal checked(BigDecimal value) {
        if (value.scale() > MAX_SCALE || wholeDigits(value) > MAX_WHOLE_DIGITS) throw overflow();
        return value.scale() < 0 ? value.setScale(0, RoundingMode.UNNECESSARY) : value;
    }

    public static BigDecimal fit(BigDecimal value, DataType type) {
        if (type.precision() == 0) return checked(value);
        int allowed = type.precision() - type.scale();
        if (value.signum() == 0 || wholeDigits(value) <= allowed) {
            BigDecimal rounded = round(value, type.scale());
            if (rounded.signum() == 0 || wholeDigits(rounded) <= allowed) return rounded;
        }
        throw new SengiException(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                "numeric field overflow: a value of type %s must round to less than 10^%d".formatted(type, allowed));
    }

    public static BigDecimal round(BigDecimal value, int wantedScale) {
        int scale = Math.max(-MAX_WHOLE_DIGITS - 1, Math.min(wantedScale, MAX_SCALE));
        // Rounding away a vast number of digits would first compute that power of ten.
        if (wholeDigits(value) < -scale) return BigDecimal.valueOf(0, Math.max(scale, 0));
        return checked(value.setScale(scale, RoundingMode.HALF_UP));
    }

    public static BigDecimal multiply(BigDecimal a, BigDecimal b) {
        BigDecimal product = a.multiply(b);
        return product.scale() > MAX_SCALE ? round(product, MAX_SCALE) : checked(product);
    }

    /** Gives at least 16 digits, judged as PostgreSQL does from the leading groups of four digits. */
    public static BigDecimal divide(BigDecimal a, BigDecimal b) {
        if (b.signum() == 0) throw TypeErrors.divisionByZero();
        int weight = weight(a) - weight(b) - (leadingGroup(a) <= leadingGroup(b) ? 1 : 0);
        int scale = Math.max(QUOTIENT_DIGITS - weight * GROUP_DIGITS, Math.max(a.scale(), b.scale()));
        return checked(a.divide(b, Math.min(Math.max(scale, 0), MAX_PRECISION), RoundingMode.HALF_UP));
    }

    public static BigDecimal remainder(BigDecimal a, BigDecimal b) {
        if (b.signum() == 0) throw TypeErrors.divisionByZero();
        return a.subtract(a.divide(b, 0, RoundingMode.DOWN).multiply(b));
    }

    /** One form for all equal values. Unlike {@code stripTrailingZeros}, it is not quadratic in the zeros. */
    public static BigDecimal canonical(BigDecimal value) {
        if (value.precision() < 100) return value.stripTrailingZeros();
        String digits = value.unscaledValue().toString();
        int zeros = 0;
        while (digits.charAt(digits.length() - 1 - zeros) == '0') zeros++;
        return value.setScale(value.scale() - zeros, RoundingMode.UNNECESSARY);
    }

    public static SengiException overflow() {
        return new SengiException(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                "value overflows numeric format, which holds %d digits before the point and %d after it"
                        .formatted(MAX_WHOLE_DIGITS, MAX_SCALE));
    }

    private static long wholeDigits(BigDecimal value) {
        return value.signum() == 0 ? 0 : (long) value.precision() - value.scale();
    }

    /** The power of 10,000 of the first group of digits. */
    public static int weight(BigDecimal value) {
        return value.signum() == 0 ? 0 : Math.floorDiv((int) wholeDigits(value) - 1, GROUP_DIGITS);
    }

    private static int leadingGroup(BigDecimal value) {
        return value.abs().scaleByPowerOfTen(-weight(value) * GROUP_DIGITS).intValue();
    }
}
