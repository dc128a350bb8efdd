package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.Casts;
import dev.sengi.type.Numerics;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Types;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.BinaryOperator;

/** The operators and functions on numbers. */
final class Arithmetic {
    private Arithmetic() {}

    static Scalar operator(String operator, List<Scalar> operands) {
        if (operands.size() == 1 && (operator.equals("-") || operator.equals("+")))
            return sign(operator, operands.get(0));
        if (operands.size() != 2) throw CallErrors.undefined(operator, operands);
        Scalar left = operands.get(0);
        Scalar right = operands.get(1);
        if (TimeArithmetic.concerns(left) || TimeArithmetic.concerns(right)) {
            return TimeArithmetic.resolve(operator, left, right);
        }
        if (left instanceof UntypedScalar && right instanceof UntypedScalar)
            throw CallErrors.ambiguous(operator, operands);
        Kind a = (left instanceof UntypedScalar ? right : left).type().kind();
        Kind b = (right instanceof UntypedScalar ? left : right).type().kind();
        char symbol = operator.charAt(0);
        Kind kind = Types.operatorKind(a, b);
        if (!Types.isNumber(a) || !Types.isNumber(b) || (symbol == '%' && Types.isFloat(kind))) {
            throw CallErrors.undefined(operator, operands);
        }
        BinaryOperator<Object> function = switch (kind) {
            case NUMERIC -> (x, y) -> onNumerics(symbol, Casts.toNumeric((Number) x), Casts.toNumeric((Number) y));
            case REAL, DOUBLE ->
                (x, y) -> onFloats(symbol, Casts.toDouble((Number) x), Casts.toDouble((Number) y), kind);
            default -> (x, y) -> onIntegers(symbol, ((Number) x).longValue(), ((Number) y).longValue(), kind);
        };
        return Computed.binary(
                DataType.of(kind), Coercions.beside(left, right), Coercions.beside(right, left), function);
    }

    static Scalar abs(List<Scalar> arguments) {
        Scalar operand = number("abs", arguments);
        Kind kind = operand.type().kind();
        return Computed.unary(DataType.of(kind), operand, value -> {
            if (value instanceof BigDecimal exact) return exact.abs();
            return Math.copySign(1, ((Number) value).doubleValue()) < 0 ? negate(value, kind) : value;
        });
    }

    static Scalar round(List<Scalar> arguments) {
        List<Scalar> withScale = Coercions.match(arguments, Kind.NUMERIC, Kind.INTEGER);
        if (withScale != null) {
            return Computed.binary(
                    DataType.NUMERIC,
                    withScale.get(0),
                    withScale.get(1),
                    (value, scale) -> Numerics.round((BigDecimal) value, (Integer) scale));
        }
        Scalar operand = number("round", arguments);
        if (operand.type().kind() == Kind.NUMERIC) {
            return Computed.unary(DataType.NUMERIC, operand, value -> Numerics.round((BigDecimal) value, 0));
        }
        return Computed.unary(DataType.DOUBLE, operand, value -> Math.rint(((Number) value).doubleValue()));
    }

    /** The one argument of a function that exists for each kind of number. */
    private static Scalar number(String function, List<Scalar> arguments) {
        if (arguments.size() == 1) {
            Scalar operand = arguments.get(0);
            if (operand instanceof UntypedScalar untyped) return untyped.as(DataType.DOUBLE);
            if (Types.isNumber(operand.type().kind())) return operand;
        }
        throw CallErrors.undefined(function, arguments);
    }

    private static Scalar sign(String operator, Scalar operand) {
        if (operator.equals("+")) return number(operator, List.of(operand));
        if (operand instanceof IntervalScalar interval) return TimeArithmetic.negate(interval);
        if (operand instanceof UntypedScalar) throw CallErrors.ambiguous(operator, List.of(operand));
        Kind kind = number(operator, List.of(operand)).type().kind();
        return Computed.unary(DataType.of(kind), operand, value -> negate(value, kind));
    }

    private static Object negate(Object value, Kind kind) {
        if (value instanceof BigDecimal number) return number.negate();
        if (value instanceof Double number) return -number;
        if (value instanceof Float number) return -number;
        return onIntegers('-', 0, ((Number) value).longValue(), kind);
    }

    private static Object onIntegers(char operator, long a, long b, Kind kind) {
        if (b == 0 && (operator == '/' || operator == '%')) throw TypeErrors.divisionByZero();
        try {
            long result = switch (operator) {
                case '+' -> Math.addExact(a, b);
                case '-' -> Math.subtractExact(a, b);
                case '*' -> Math.multiplyExact(a, b);
                case '/' -> b == -1 ? Math.negateExact(a) : a / b;
                default -> a % b;
            };
            return Casts.narrow(result, kind);
        } catch (ArithmeticException overflow) {
            throw TypeErrors.outOfRange(kind);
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
    private static Object onFloats(char operator, double a, double b, Kind kind) {
        if (operator == '/' && b == 0 && !Double.isNaN(a)) throw TypeErrors.divisionByZero();
        double result = switch (operator) {
            case '+' -> a + b;
            case '-' -> a - b;
            case '*' -> a * b;
            default -> a / b;
        };
        boolean underflow = result == 0 && a != 0 && b != 0 && (operator == '*' || operator == '/');
        if ((underflow || Double.isInfinite(result)) && Double.isFinite(a) && Double.isFinite(b)) {
            throw TypeErrors.outOfRange(kind);
        }
        return Casts.convert(result, kind);
    }
}
