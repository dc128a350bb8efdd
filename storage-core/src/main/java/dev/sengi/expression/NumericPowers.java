package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.Numerics;
import dev.sengi.type.TypeErrors;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Roots, powers and logarithms of {@code numeric}. A result is computed with digits to spare, and rounded to the scale
 * that PostgreSQL 15 picks from an estimate of its size.
 */
final class NumericPowers {
    private static final int SIGNIFICANT_DIGITS = 16;
    private static final int SPARE_DIGITS = 24;

    /** The natural logarithm of the largest power that is computed. */
    private static final int MAX_EXPONENT = 6000;

    private static final double LOG10_OF_E = 0.434294481903252;
    private static final BigDecimal TWO = BigDecimal.valueOf(2);
    private static final BigDecimal TENTH = new BigDecimal("0.1");

    private NumericPowers() {}

    static BigDecimal sqrt(BigDecimal value) {
        if (value.signum() < 0) throw negativeRoot();
        return sqrt(value, scale(2 * Numerics.weight(value) + 1, value.scale()));
    }

    static BigDecimal sqrt(BigDecimal value, int scale) {
        BigInteger square = value.setScale(2 * (scale + 1), RoundingMode.DOWN).unscaledValue();
        return new BigDecimal(wholeRoot(square), scale + 1).setScale(scale, RoundingMode.HALF_UP);
    }

    /** Newton's steps from the root of the upper half. {@link BigInteger#sqrt} is far slower on long numbers. */
    private static BigInteger wholeRoot(BigInteger square) {
        if (square.bitLength() < 512) return square.sqrt();
        int shift = square.bitLength() / 4;
        BigInteger root =
                wholeRoot(square.shiftRight(2 * shift)).add(BigInteger.ONE).shiftLeft(shift);
        while (true) {
            BigInteger next = root.add(square.divide(root)).shiftRight(1);
            if (next.compareTo(root) >= 0) return root;
            root = next;
        }
    }

    static BigDecimal exp(BigDecimal value) {
        return exp(value, scale((int) (value.doubleValue() * LOG10_OF_E), value.scale()));
    }

    private static BigDecimal exp(BigDecimal value, int scale) {
        double estimate = value.doubleValue();
        if (estimate >= MAX_EXPONENT) throw Numerics.overflow();
        if (estimate <= -MAX_EXPONENT) return BigDecimal.valueOf(0, scale);
        MathContext digits = digits(scale + (int) (estimate * LOG10_OF_E));
        int halvings = Math.max(0, Math.getExponent(estimate) + 9);
        BigDecimal small = value.divide(TWO.pow(halvings), digits);
        BigDecimal sum = BigDecimal.ONE;
        BigDecimal term = small;
        for (int n = 2; term.signum() != 0 && magnitude(term) >= -digits.getPrecision(); n++) {
            sum = sum.add(term, digits);
            term = term.multiply(small).divide(BigDecimal.valueOf(n), digits);
        }
        for (int i = 0; i < halvings; i++) sum = sum.multiply(sum, digits);
        return Numerics.round(sum, scale);
    }

    static BigDecimal ln(BigDecimal value) {
        int size = magnitudeOfLn(value);
        int scale = scale(size, value.scale());
        return Numerics.round(ln(value, digits(scale + size)), scale);
    }

    static BigDecimal log(BigDecimal base, BigDecimal value) {
        int size = magnitudeOfLn(value) - magnitudeOfLn(base);
        int scale = scale(size, Math.max(base.scale(), value.scale()));
        if (base.compareTo(BigDecimal.ONE) == 0) throw TypeErrors.divisionByZero();
        MathContext digits = digits(scale + size);
        return Numerics.checked(ln(value, digits).divide(ln(base, digits), scale, RoundingMode.HALF_UP));
    }

    /** Takes roots until the value is near 1, and then sums the series of twice the inverse hyperbolic tangent. */
    private static BigDecimal ln(BigDecimal value, MathContext digits) {
        BigDecimal near = value;
        int roots = 0;
        for (; !isNearOne(near); roots++) near = near.round(digits).sqrt(digits);
        BigDecimal power = near.subtract(BigDecimal.ONE).divide(near.add(BigDecimal.ONE), digits);
        BigDecimal square = power.multiply(power, digits);
        BigDecimal sum = BigDecimal.ZERO;
        int smallest = magnitude(power) - digits.getPrecision();
        for (int n = 1; power.signum() != 0 && magnitude(power) >= smallest; n += 2) {
            sum = sum.add(power.divide(BigDecimal.valueOf(n), digits), digits);
            power = power.multiply(square, digits);
        }
        return sum.multiply(TWO.pow(roots + 1));
    }

    static BigDecimal power(BigDecimal base, BigDecimal exponent) {
        BigDecimal whole = exponent.setScale(0, RoundingMode.DOWN);
        boolean integral = whole.compareTo(exponent) == 0;
        if (base.signum() == 0 && exponent.signum() < 0) throw zeroToNegativePower();
        if (base.signum() < 0 && !integral) throw complexPower();
        if (integral && whole.unscaledValue().bitLength() < Integer.SIZE)
            return power(base, whole.intValue(), scale(0, base.scale()));
        if (base.signum() == 0) return BigDecimal.valueOf(0, SIGNIFICANT_DIGITS);
        double estimate = ln(base.abs(), digits(0)).multiply(exponent).doubleValue();
        if (estimate >= MAX_EXPONENT) throw Numerics.overflow();
        int size = (int) (Math.max(estimate, -MAX_EXPONENT) * LOG10_OF_E);
        int scale = scale(size, Math.max(base.scale(), exponent.scale()));
        BigDecimal result = exp(ln(base.abs(), digits(scale + size)).multiply(exponent), scale);
        return base.signum() < 0 && whole.unscaledValue().testBit(0) ? result.negate() : result;
    }

    private static BigDecimal power(BigDecimal base, int exponent, int scale) {
        if (base.signum() == 0) return Numerics.round(exponent == 0 ? BigDecimal.ONE : base, scale);
        double size = exponent * log10(base.abs());
        if (size > Numerics.MAX_WHOLE_DIGITS) throw Numerics.overflow();
        if (size < -scale - 2) return BigDecimal.valueOf(0, scale);
        MathContext digits = digits(scale + (int) size);
        BigDecimal result = BigDecimal.ONE;
        BigDecimal factor = base;
        for (long left = Math.abs((long) exponent); left > 0; left >>= 1) {
            if ((left & 1) == 1) result = result.multiply(factor, digits);
            if (left > 1) factor = factor.multiply(factor, digits);
        }
        return Numerics.round(exponent < 0 ? BigDecimal.ONE.divide(result, digits) : result, scale);
    }

    private static int magnitudeOfLn(BigDecimal value) {
        if (value.signum() <= 0) throw noLogarithm(value.signum() == 0);
        if (isNearOne(value)) return magnitude(value.subtract(BigDecimal.ONE));
        // PostgreSQL's estimate looks at two digits of base 10,000, and the result's scale follows from it.
        BigDecimal rough = value.setScale(4 * (1 - Numerics.weight(value)), RoundingMode.DOWN);
        return (int) Math.log10(Math.abs(log10(rough) / LOG10_OF_E));
    }

    private static boolean isNearOne(BigDecimal value) {
        return value.subtract(BigDecimal.ONE).abs().compareTo(TENTH) <= 0;
    }

    private static double log10(BigDecimal value) {
        int magnitude = magnitude(value);
        return magnitude
                + Math.log10(value.round(MathContext.DECIMAL64)
                        .scaleByPowerOfTen(-magnitude)
                        .doubleValue());
    }

    /** The power of ten of the first digit. */
    private static int magnitude(BigDecimal value) {
        return value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
    }

    private static int scale(int magnitude, int argumentScale) {
        return (int) Math.min(Math.max((long) SIGNIFICANT_DIGITS - magnitude, argumentScale), Numerics.MAX_PRECISION);
    }

    private static MathContext digits(int needed) {
        return new MathContext(Math.max(needed, 0) + SPARE_DIGITS);
    }

    static SengiException negativeRoot() {
        return new SengiException(
                SqlState.INVALID_ARGUMENT_FOR_POWER_FUNCTION, "cannot take square root of a negative number");
    }

    static SengiException zeroToNegativePower() {
        return new SengiException(
                SqlState.INVALID_ARGUMENT_FOR_POWER_FUNCTION, "zero raised to a negative power is undefined");
    }

    static SengiException complexPower() {
        return new SengiException(
                SqlState.INVALID_ARGUMENT_FOR_POWER_FUNCTION,
                "a negative number raised to a non-integer power yields a complex result");
    }

    static SengiException noLogarithm(boolean ofZero) {
        return new SengiException(
                SqlState.INVALID_ARGUMENT_FOR_LOGARITHM,
                "cannot take logarithm of " + (ofZero ? "zero" : "a negative number"));
    }
}
