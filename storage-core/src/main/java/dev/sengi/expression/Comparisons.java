package dev.sengi.expression;

import dev.sengi.expression.Computed.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.Times;
import dev.sengi.type.Types;
import dev.sengi.type.Values;
import java.time.Instant;
import java.util.List;
import java.util.function.IntPredicate;

/** The operators that compare. Values are compared as they are, because {@link Values#compare} spans each family. */
final class Comparisons {
    private Comparisons() {}

    static Scalar compare(String operator, Scalar left, Scalar right) {
        IntPredicate accepts = switch (operator) {
            case "=" -> order -> order == 0;
            case "<" -> order -> order < 0;
            case "<=" -> order -> order <= 0;
            case ">" -> order -> order > 0;
            case ">=" -> order -> order >= 0;
            default -> order -> order != 0;
        };
        Scalar a = Coercions.beside(left, right);
        Scalar b = against(operator, a, right);
        return Computed.of(DataType.BOOLEAN, volatility(a, List.of(b)), List.of(a, b), (row, context) -> {
            Object x = a.evaluate(row, context);
            Object y = b.evaluate(row, context);
            return (x == null || y == null) ? null : Boolean.valueOf(accepts.test(order(x, y, context)));
        });
    }

    /** As {@link Values#compare}, with a date or timestamp that meets an instant placed in the context's zone. */
    static int order(Object a, Object b, Context context) {
        if ((a instanceof Instant) == (b instanceof Instant)) return Values.compare(a, b);
        return Times.instant(a, context.timeZone()).compareTo(Times.instant(b, context.timeZone()));
    }

    static Scalar isDistinct(Scalar left, Scalar right) {
        if (isNullLiteral(right)) return Logic.test("is not null", left);
        if (isNullLiteral(left)) return Logic.test("is not null", right);
        Scalar a = Coercions.beside(left, right);
        Scalar b = against("=", a, right);
        return Computed.of(DataType.BOOLEAN, volatility(a, List.of(b)), List.of(a, b), (row, context) -> {
            Object x = a.evaluate(row, context);
            Object y = b.evaluate(row, context);
            if (x == null || y == null) return x != null || y != null;
            return order(x, y, context) != 0;
        });
    }

    static Scalar between(Scalar value, Scalar lowBound, Scalar highBound) {
        if (value instanceof UntypedScalar) {
            return Logic.chain("and", List.of(compare(">=", value, lowBound), compare("<=", value, highBound)));
        }
        Scalar low = against(">=", value, lowBound);
        Scalar high = against("<=", value, highBound);
        Volatility own = volatility(value, List.of(low, high));
        return Computed.of(DataType.BOOLEAN, own, List.of(value, low, high), (row, context) -> {
            Object x = value.evaluate(row, context);
            if (x == null) return null;
            Object from = low.evaluate(row, context);
            if (from != null && order(x, from, context) < 0) return false;
            Object to = high.evaluate(row, context);
            if (to != null && order(x, to, context) > 0) return false;
            return (from == null || to == null) ? null : Boolean.TRUE;
        });
    }

    static Scalar nullIf(Scalar left, Scalar right) {
        Scalar given = Coercions.beside(left, right);
        Scalar b = against("=", given, right);
        Scalar a = Coercions.toKind(
                given, leftOperandKind(given.type().kind(), b.type().kind()));
        return Computed.of(a.type(), volatility(a, List.of(b)), List.of(a, b), (row, context) -> {
            Object x = a.evaluate(row, context);
            Object y = b.evaluate(row, context);
            return x != null && y != null && order(x, y, context) == 0 ? null : x;
        });
    }

    /** The right operand of a comparison with {@code left}, typed; 42883 if the two cannot be compared. */
    static Scalar against(String operator, Scalar left, Scalar right) {
        Scalar typed = Coercions.beside(right, left);
        if (!Types.sameFamily(left.type().kind(), typed.type().kind())) {
            throw CallErrors.undefined(operator, List.of(left, right));
        }
        return typed;
    }

    static Volatility volatility(Scalar left, List<Scalar> others) {
        Kind kind = left.type().kind();
        return Volatility.stableIf(others.stream()
                .anyMatch(other -> Types.needsZone(kind, other.type().kind())));
    }

    /** PostgreSQL has operators for any two integers, floats or times, and converts the left operand otherwise. */
    private static Kind leftOperandKind(Kind left, Kind right) {
        boolean kept = Types.isFloat(left) || Types.isTime(left) || (Types.isInteger(left) && Types.isInteger(right));
        return kept ? left : Types.operatorKind(left, right);
    }

    private static boolean isNullLiteral(Scalar operand) {
        return operand instanceof UntypedLiteral literal && literal.text() == null;
    }
}
