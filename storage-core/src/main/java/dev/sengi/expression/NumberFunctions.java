package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.NUMERIC;
import static dev.sengi.type.SqlTypes.REAL;
import static dev.sengi.type.SqlTypes.SMALLINT;

import dev.sengi.type.FloatingPointType;
import dev.sengi.type.NumberType;
import dev.sengi.type.Numerics;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.WholeNumberType;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** The operators and functions on numbers. As in PostgreSQL, any two integers or floats have operators of their own. */
final class NumberFunctions {
    private static final List<WholeNumberType> INTEGERS = List.of(SMALLINT, INTEGER, BIGINT);
    private static final List<FloatingPointType> FLOATS = List.of(REAL, DOUBLE);

    private NumberFunctions() {}

    static void declare(Functions functions) {
        for (String operator : List.of("+", "-", "*", "/", "%")) declareOperator(functions, operator);
        for (NumberType type : List.of(SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE)) {
            functions.immutable("+", type).builds(type, call -> call.arguments().get(0));
            functions.immutable("-", type).returns(type, (Number value) -> negate(value, type));
            for (String name : List.of("abs", "@"))
                functions.immutable(name, type).returns(type, (Number value) -> abs(value, type));
        }
        functions
                .declare("random", Volatility.VOLATILE)
                .computes(DOUBLE, (none, context) -> ThreadLocalRandom.current().nextDouble());
    }

    private static void declareOperator(Functions functions, String name) {
        char symbol = name.charAt(0);
        Operator operator = Operator.named(name);
        for (WholeNumberType left : INTEGERS) {
            for (WholeNumberType right : INTEGERS) {
                WholeNumberType wider = left.max() < right.max() ? right : left;
                functions
                        .immutable(name, left, right)
                        .applies(
                                wider,
                                operator,
                                (Number a, Number b) -> onIntegers(operator, a.longValue(), b.longValue(), wider));
            }
        }
        functions
                .immutable(name, NUMERIC, NUMERIC)
                .applies(
                        NUMERIC,
                        operator,
                        (Number a, Number b) -> a instanceof BigDecimal x && b instanceof BigDecimal y
                                ? onNumerics(symbol, x, y)
                                : Numerics.onSpecial(symbol, a, b));
        if (symbol == '%') return;
        for (FloatingPointType left : FLOATS) {
            for (FloatingPointType right : FLOATS) {
                FloatingPointType wider = left.equals(right) ? left : DOUBLE;
                functions
                        .immutable(name, left, right)
                        .applies(
                                wider,
                                operator,
                                (Number a, Number b) -> onFloats(operator, a.doubleValue(), b.doubleValue(), wider));
            }
        }
    }

    private static Number abs(Number value, NumberType type) {
        if (value instanceof BigDecimal exact) return exact.abs();
        return Math.copySign(1, value.doubleValue()) < 0 ? negate(value, type) : value;
    }

    private static Number negate(Number value, NumberType type) {
        if (value instanceof BigDecimal number) return number.negate();
        if (value instanceof Double number) return -number;
        if (value instanceof Float number) return -number;
        return onIntegers(Operator.SUBTRACT, 0, value.longValue(), (WholeNumberType) type);
    }

    private static Number onIntegers(Operator operator, long a, long b, WholeNumberType type) {
        if (b == 0 && (operator == Operator.DIVIDE || operator == Operator.REMAINDER))
            throw TypeErrors.divisionByZero();
        try {
            return type.narrow(operator.onLongs(a, b));
        } catch (ArithmeticException overflow) {
            throw TypeErrors.outOfRange(type);
        }
    }

    private static BigDecimal onNumerics(char operator, BigDecimal a, BigDecimal b) {
        return switch (operator) {
            case '+' -> Numerics.checked(a.add(b));
            case '-' -> Numerics.checked(a.subtract(b));
            case '*' -> Numerics.multiply(a, b);
            case '/' -> Numerics.divide(a, b);
            default -> Numerics.remainder(a, b);
        };
    }

    /** A double has so many more digits than a real that rounding twice gives the same as computing in reals. */
    static Number onFloats(Operator operator, double a, double b, FloatingPointType type) {
        return type.convert(operator.onDoubles(a, b, type));
    }
}
