package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.NUMERIC;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.NumberType;
import dev.sengi.type.SqlType;
import dev.sengi.type.TypeErrors;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The mathematical functions of {@code double precision}. They use {@link StrictMath}, so that an index on one holds the
 * same keys on every machine.
 */
final class FloatMathFunctions {
    private static final double RADIANS_PER_DEGREE = Math.PI / 180;

    private FloatMathFunctions() {}

    static void declare(Functions functions) {
        unary(functions, "round", Math::rint);
        unary(functions, "ceil ceiling", Math::ceil);
        unary(functions, "floor", Math::floor);
        unary(functions, "trunc", x -> x < 0 ? Math.ceil(x) : Math.floor(x));
        unary(functions, "sign", x -> x > 0 ? 1 : x < 0 ? -1 : 0);
        unary(functions, "sqrt |/", x -> {
            if (x < 0) throw NumericPowers.negativeRoot();
            return Math.sqrt(x);
        });
        unary(functions, "cbrt ||/", StrictMath::cbrt);
        unary(functions, "exp", x -> inRange(x == 1 ? Math.E : StrictMath.exp(x), Double.isFinite(x)));
        unary(functions, "ln", x -> StrictMath.log(positive(x)));
        unary(functions, "log log10", x -> StrictMath.log10(positive(x)));
        for (String name : List.of("power", "pow", "^"))
            functions.immutable(name, DOUBLE, DOUBLE).returns(DOUBLE, FloatMathFunctions::power);
        for (SqlType<?> type : List.of(DOUBLE, NUMERIC)) {
            functions
                    .immutable("width_bucket", type, type, type, INTEGER)
                    .computes(
                            INTEGER,
                            (a, context) -> bucket(
                                    (NumberType) type, (Number) a[0], (Number) a[1], (Number) a[2], (Integer) a[3]));
        }
        declareTrigonometry(functions);
    }

    private static void declareTrigonometry(Functions functions) {
        functions.immutable("pi").computes(DOUBLE, (none, context) -> Math.PI);
        unary(functions, "degrees", x -> inRange(x / RADIANS_PER_DEGREE, x != 0 && Double.isFinite(x)));
        unary(functions, "radians", x -> inRange(x * RADIANS_PER_DEGREE, x != 0 && Double.isFinite(x)));
        partial(functions, "sin", StrictMath::sin);
        partial(functions, "cos", StrictMath::cos);
        partial(functions, "tan", StrictMath::tan);
        partial(functions, "cot", x -> 1 / StrictMath.tan(x));
        partial(functions, "asin", StrictMath::asin);
        partial(functions, "acos", StrictMath::acos);
        partial(functions, "atan", StrictMath::atan);
        partial(functions, "sind", FloatMathFunctions::sineOfDegrees);
        partial(functions, "cosd", FloatMathFunctions::cosineOfDegrees);
        partial(functions, "tand", x -> sineOfDegrees(x) / cosineOfDegrees(x) + 0.0);
        partial(functions, "cotd", x -> cosineOfDegrees(x) / sineOfDegrees(x) + 0.0);
        partial(functions, "asind", x -> Math.abs(x) == 0.5 ? 60 * x : StrictMath.asin(x) / RADIANS_PER_DEGREE);
        partial(functions, "acosd", x -> Math.abs(x) == 0.5 ? 90 - 60 * x : StrictMath.acos(x) / RADIANS_PER_DEGREE);
        partial(functions, "atand", x -> StrictMath.atan(x) / RADIANS_PER_DEGREE);
        functions.immutable("atan2", DOUBLE, DOUBLE).returns(DOUBLE, StrictMath::atan2);
        functions
                .immutable("atan2d", DOUBLE, DOUBLE)
                .returns(DOUBLE, (Double y, Double x) -> StrictMath.atan2(y, x) / RADIANS_PER_DEGREE);
        partial(functions, "sinh", StrictMath::sinh);
        partial(functions, "cosh", StrictMath::cosh);
        partial(functions, "tanh", StrictMath::tanh);
        partial(
                functions,
                "asinh",
                x -> Math.copySign(
                        inverseHyperbolic(Math.abs(x), Math.abs(x) + x * x / (1 + Math.sqrt(1 + x * x))), x));
        partial(
                functions,
                "acosh",
                x -> x < 1 ? Double.NaN : inverseHyperbolic(x, x - 1 + Math.sqrt((x - 1) * (x + 1))));
        partial(functions, "atanh", x -> Math.copySign(StrictMath.log1p(2 * Math.abs(x) / (1 - Math.abs(x))) / 2, x));
    }

    /** The names are separated by spaces. */
    private static void unary(Functions functions, String names, DoubleUnaryOperator body) {
        for (String name : names.split(" ", -1))
            functions.immutable(name, DOUBLE).returns(DOUBLE, (Double x) -> body.applyAsDouble(x));
    }

    /** A function that gives NaN outside its domain, which SQL refuses. */
    private static void partial(Functions functions, String name, DoubleUnaryOperator body) {
        unary(functions, name, x -> {
            double result = body.applyAsDouble(x);
            if (Double.isNaN(result) && !Double.isNaN(x))
                throw new SengiException(
                        SqlState.NUMERIC_VALUE_OUT_OF_RANGE, "the input of " + name + " is out of range");
            return result;
        });
    }

    /** For a large x, whose square may overflow, the result is the logarithm of its double. */
    private static double inverseHyperbolic(double x, double powerLessOne) {
        return x > 0x1p28 ? StrictMath.log(x) + StrictMath.log(2) : StrictMath.log1p(powerLessOne);
    }

    /** Exact at the multiples of 30 degrees where the answer is rational. */
    private static double sineOfDegrees(double degrees) {
        double turn = Math.IEEEremainder(degrees, 360);
        double angle = Math.abs(turn) > 90 ? 180 - Math.abs(turn) : Math.abs(turn);
        return Math.copySign(angle == 30 ? 0.5 : StrictMath.sin(angle * RADIANS_PER_DEGREE), turn) + 0.0;
    }

    private static double cosineOfDegrees(double degrees) {
        return sineOfDegrees(90 - Math.abs(Math.IEEEremainder(degrees, 360)));
    }

    private static double positive(double x) {
        if (x <= 0) throw NumericPowers.noLogarithm(x == 0);
        return x;
    }

    /** Refuses zero and infinity as results of ordinary arguments. */
    private static double inRange(double result, boolean ordinary) {
        if (ordinary && (result == 0 || Double.isInfinite(result))) throw TypeErrors.outOfRange(DOUBLE);
        return result;
    }

    private static double power(double base, double exponent) {
        if (base == 1 || (base == -1 && Double.isInfinite(exponent))) return 1;
        if (base == 0 && exponent < 0) throw NumericPowers.zeroToNegativePower();
        if (base < 0 && Math.floor(exponent) < exponent) throw NumericPowers.complexPower();
        return inRange(StrictMath.pow(base, exponent), base != 0 && Double.isFinite(base) && Double.isFinite(exponent));
    }

    private static Number bucket(NumberType type, Number value, Number first, Number last, int count) {
        if (count <= 0) throw badBuckets("count must be greater than zero");
        if (Double.isNaN(value.doubleValue())
                || !Double.isFinite(first.doubleValue())
                || !Double.isFinite(last.doubleValue()))
            throw badBuckets("the operand cannot be NaN, and the bounds must be finite");
        int direction = Integer.signum(type.compare(last, first));
        if (direction == 0) throw badBuckets("lower bound cannot equal upper bound");
        if (direction * type.compare(value, first) < 0) return 0;
        if (direction * type.compare(value, last) >= 0) return INTEGER.narrow(count + 1L);
        if (value instanceof BigDecimal exact && first instanceof BigDecimal from && last instanceof BigDecimal to)
            return exact.subtract(from)
                            .multiply(BigDecimal.valueOf(count))
                            .divide(to.subtract(from), 0, RoundingMode.DOWN)
                            .intValue()
                    + 1;
        return (int) (count * (value.doubleValue() - first.doubleValue()) / (last.doubleValue() - first.doubleValue()))
                + 1;
    }

    private static SengiException badBuckets(String message) {
        return new SengiException(SqlState.INVALID_ARGUMENT_FOR_WIDTH_BUCKET_FUNCTION, message);
    }
}
