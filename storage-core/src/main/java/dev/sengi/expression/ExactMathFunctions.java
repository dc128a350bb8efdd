package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.NUMERIC;
import static dev.sengi.type.SqlTypes.SMALLINT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.Numerics;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.WholeNumberType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.UnaryOperator;

/** The mathematical functions of integers and {@code numeric}, beyond arithmetic. */
final class ExactMathFunctions {
    /** The next factorial has more digits than a numeric holds. */
    private static final int MAX_FACTORIAL = 32_177;

    private static final Number INFINITY = Double.POSITIVE_INFINITY;

    private ExactMathFunctions() {}

    static void declare(Functions functions) {
        for (WholeNumberType type : List.of(SMALLINT, INTEGER, BIGINT)) declareOnIntegers(functions, type);
        for (String name : List.of("ceil", "ceiling"))
            unary(functions, name, value -> Numerics.checked(value.setScale(0, RoundingMode.CEILING)));
        unary(functions, "floor", value -> Numerics.checked(value.setScale(0, RoundingMode.FLOOR)));
        unary(functions, "round", value -> Numerics.round(value, 0));
        unary(functions, "trunc", value -> truncate(value, 0));
        unary(
                functions,
                "sign",
                value -> BigDecimal.valueOf(value.signum()),
                negative -> BigDecimal.valueOf(negative ? -1 : 1));
        unary(functions, "trim_scale", ExactMathFunctions::trimmed);
        unary(functions, "sqrt", NumericPowers::sqrt, negative -> {
            if (negative) throw NumericPowers.negativeRoot();
            return INFINITY;
        });
        unary(functions, "exp", NumericPowers::exp, negative -> negative ? BigDecimal.ZERO : INFINITY);
        unary(functions, "ln", NumericPowers::ln, ExactMathFunctions::logOfInfinity);
        for (String name : List.of("log", "log10"))
            unary(
                    functions,
                    name,
                    value -> NumericPowers.log(BigDecimal.TEN, value),
                    ExactMathFunctions::logOfInfinity);
        binary(functions, "log", NumericPowers::log, ExactMathFunctions::logOfSpecial);
        binary(functions, "mod", Numerics::remainder, (a, b) -> Numerics.onSpecial('%', a, b));
        binary(functions, "gcd", ExactMathFunctions::gcd, (a, b) -> Numerics.NAN);
        binary(functions, "lcm", ExactMathFunctions::lcm, (a, b) -> Numerics.NAN);
        binary(
                functions,
                "div",
                (a, b) -> {
                    if (b.signum() == 0) throw TypeErrors.divisionByZero();
                    return Numerics.checked(a.divide(b, 0, RoundingMode.DOWN));
                },
                (a, b) -> Numerics.onSpecial('/', a, b));
        for (String name : List.of("power", "pow", "^"))
            functions.immutable(name, NUMERIC, NUMERIC).returns(NUMERIC, ExactMathFunctions::power);
        functions
                .immutable("round", NUMERIC, INTEGER)
                .returns(
                        NUMERIC,
                        (Number value, Integer scale) ->
                                value instanceof BigDecimal exact ? Numerics.round(exact, scale) : value);
        functions
                .immutable("trunc", NUMERIC, INTEGER)
                .returns(
                        NUMERIC,
                        (Number value, Integer scale) ->
                                value instanceof BigDecimal exact ? truncate(exact, scale) : value);
        functions
                .immutable("scale", NUMERIC)
                .computes(
                        INTEGER,
                        (a, context) -> a[0] instanceof BigDecimal exact ? Integer.valueOf(exact.scale()) : null);
        functions
                .immutable("min_scale", NUMERIC)
                .computes(
                        INTEGER,
                        (a, context) -> a[0] instanceof BigDecimal exact
                                ? Integer.valueOf(trimmed(exact).scale())
                                : null);
        functions.immutable("factorial", BIGINT).returns(NUMERIC, ExactMathFunctions::factorial);
    }

    private static void declareOnIntegers(Functions functions, WholeNumberType type) {
        Map<String, LongBinaryOperator> bitwise =
                Map.of("&", (a, b) -> a & b, "|", (a, b) -> a | b, "#", (a, b) -> a ^ b);
        bitwise.forEach((name, operator) -> functions
                .immutable(name, type, type)
                .returns(
                        type, (Number a, Number b) -> type.narrow(operator.applyAsLong(a.longValue(), b.longValue()))));
        functions.immutable("~", type).returns(type, (Number value) -> type.narrow(~value.longValue()));
        for (String name : List.of("<<", ">>"))
            functions
                    .immutable(name, type, INTEGER)
                    .returns(type, (Number value, Integer count) -> shift(value, count, name.equals("<<")));
        functions.immutable("mod", type, type).builds(type, call -> Scalars.call("%", call.arguments()));
        if (type.equals(SMALLINT)) return;
        functions
                .immutable("gcd", type, type)
                .returns(type, (Number a, Number b) -> type.convert(gcd(decimal(a), decimal(b))));
        functions
                .immutable("lcm", type, type)
                .returns(type, (Number a, Number b) -> type.convert(lcm(decimal(a), decimal(b))));
    }

    /** NaN and the infinities give themselves. */
    private static void unary(Functions functions, String name, UnaryOperator<BigDecimal> body) {
        unary(functions, name, body, negative -> negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }

    /** The second body is told whether an infinity is negative. */
    private static void unary(
            Functions functions, String name, UnaryOperator<BigDecimal> body, Function<Boolean, Number> ofInfinity) {
        functions.immutable(name, NUMERIC).returns(NUMERIC, (Number value) -> {
            if (value instanceof BigDecimal exact) return body.apply(exact);
            return Double.isNaN(value.doubleValue()) ? value : ofInfinity.apply(value.doubleValue() < 0);
        });
    }

    private static void binary(
            Functions functions, String name, BinaryOperator<BigDecimal> body, BinaryOperator<Number> ofSpecial) {
        functions
                .immutable(name, NUMERIC, NUMERIC)
                .returns(
                        NUMERIC,
                        (Number a, Number b) -> a instanceof BigDecimal x && b instanceof BigDecimal y
                                ? body.apply(x, y)
                                : ofSpecial.apply(a, b));
    }

    private static Number logOfInfinity(boolean negative) {
        if (negative) throw NumericPowers.noLogarithm(false);
        return INFINITY;
    }

    private static Number logOfSpecial(Number base, Number value) {
        double least = Math.min(Numerics.signOrSpecial(base), Numerics.signOrSpecial(value));
        if (Double.isNaN(least)) return Numerics.NAN;
        if (least <= 0) throw NumericPowers.noLogarithm(least == 0);
        if (base instanceof BigDecimal) return INFINITY;
        return value instanceof BigDecimal ? BigDecimal.ZERO : Numerics.NAN;
    }

    private static BigDecimal decimal(Number whole) {
        return BigDecimal.valueOf(whole.longValue());
    }

    /** Bits that leave the type are lost, and the count wraps around as the processor's does. */
    private static Number shift(Number value, int count, boolean left) {
        if (value instanceof Long wide) return left ? wide << count : wide >> count;
        int shifted = left ? value.intValue() << count : value.intValue() >> count;
        if (value instanceof Short) return (short) shifted;
        return shifted;
    }

    private static BigDecimal truncate(BigDecimal value, int wantedScale) {
        int scale = Math.max(-Numerics.MAX_WHOLE_DIGITS, Math.min(wantedScale, Numerics.MAX_SCALE));
        return Numerics.checked(value.setScale(scale, RoundingMode.DOWN));
    }

    private static BigDecimal trimmed(BigDecimal value) {
        return Numerics.checked(Numerics.canonical(value));
    }

    private static BigDecimal gcd(BigDecimal a, BigDecimal b) {
        int scale = Math.max(a.scale(), b.scale());
        return new BigDecimal(
                a.setScale(scale).unscaledValue().gcd(b.setScale(scale).unscaledValue()), scale);
    }

    private static BigDecimal lcm(BigDecimal a, BigDecimal b) {
        BigDecimal divisor = gcd(a, b);
        if (divisor.signum() == 0) return divisor;
        return Numerics.checked(
                a.divide(divisor, 0, RoundingMode.UNNECESSARY).multiply(b).abs().setScale(divisor.scale()));
    }

    private static Number power(Number base, Number exponent) {
        if (base instanceof BigDecimal x && exponent instanceof BigDecimal y) return NumericPowers.power(x, y);
        boolean one = NUMERIC.compare(base, BigDecimal.ONE) == 0 || NUMERIC.compare(exponent, BigDecimal.ZERO) == 0;
        if (one) return BigDecimal.ONE;
        double a = Numerics.signOrSpecial(base);
        double b = Numerics.signOrSpecial(exponent);
        if (Double.isNaN(a) || Double.isNaN(b)) return Numerics.NAN;
        if (a == 0 && b < 0) throw NumericPowers.zeroToNegativePower();
        if (base instanceof BigDecimal finite) {
            int size = finite.abs().compareTo(BigDecimal.ONE);
            if (size == 0) return BigDecimal.ONE;
            return (size > 0) == (b > 0) ? INFINITY : BigDecimal.ZERO;
        }
        if (a < 0 && exponent instanceof BigDecimal finite && trimmed(finite).scale() > 0)
            throw NumericPowers.complexPower();
        if (b < 0) return BigDecimal.ZERO;
        return a < 0
                        && exponent instanceof BigDecimal finite
                        && finite.toBigInteger().testBit(0)
                ? Double.NEGATIVE_INFINITY
                : Double.POSITIVE_INFINITY;
    }

    private static BigDecimal factorial(long number) {
        if (number < 0)
            throw new SengiException(
                    SqlState.NUMERIC_VALUE_OUT_OF_RANGE, "factorial of a negative number is undefined");
        if (number > MAX_FACTORIAL) throw Numerics.overflow();
        BigInteger product = BigInteger.ONE;
        for (long factor = 2; factor <= number; factor++) product = product.multiply(BigInteger.valueOf(factor));
        return new BigDecimal(product);
    }
}
