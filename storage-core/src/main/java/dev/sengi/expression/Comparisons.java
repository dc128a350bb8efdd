package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.Casts;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.List;

/** The operators that compare. Every type that has an order has them all. */
final class Comparisons {
    private Comparisons() {}

    static Scalar compare(String name, Scalar left, Scalar right) {
        Operator operator = Operator.named(name);
        Scalar a = Coercions.beside(left, right);
        Scalar b = against(name, a, right);
        ValueOrder order = new ValueOrder(a, b);
        Computed.Body body = (row, context) -> {
            Object x = a.evaluate(row, context);
            Object y = b.evaluate(row, context);
            return (x == null || y == null) ? null : Boolean.valueOf(operator.accepts(order.compare(x, y, context)));
        };
        return Computed.applying(
                operator, Computed.of(DataType.BOOLEAN, Volatility.stableIf(order.isStable()), List.of(a, b), body));
    }

    static Scalar isDistinct(Scalar left, Scalar right) {
        if (isNullLiteral(right) && !RecordScalars.isRecord(left)) return Logic.test("is not null", left);
        if (isNullLiteral(left) && !RecordScalars.isRecord(right)) return Logic.test("is not null", right);
        Scalar a = Coercions.beside(left, right);
        Scalar b = against("=", a, right);
        ValueOrder order = new ValueOrder(a, b);
        return Computed.of(DataType.BOOLEAN, Volatility.stableIf(order.isStable()), List.of(a, b), (row, context) -> {
            Object x = a.evaluate(row, context);
            Object y = b.evaluate(row, context);
            if (x == null || y == null) return x != null || y != null;
            return order.compare(x, y, context) != 0;
        });
    }

    static Scalar between(Scalar value, Scalar lowBound, Scalar highBound) {
        if (value instanceof UntypedScalar) {
            return Logic.chain("and", List.of(compare(">=", value, lowBound), compare("<=", value, highBound)));
        }
        Scalar low = against(">=", value, lowBound);
        Scalar high = against("<=", value, highBound);
        ValueOrder toLow = new ValueOrder(value, low);
        ValueOrder toHigh = new ValueOrder(value, high);
        Volatility own = Volatility.stableIf(toLow.isStable() || toHigh.isStable());
        Computed.Body body = (row, context) -> {
            Object x = value.evaluate(row, context);
            if (x == null) return null;
            Object from = low.evaluate(row, context);
            if (from != null && toLow.compare(x, from, context) < 0) return false;
            Object to = high.evaluate(row, context);
            if (to != null && toHigh.compare(x, to, context) > 0) return false;
            return (from == null || to == null) ? null : Boolean.TRUE;
        };
        return Computed.applying(Operator.BETWEEN, Computed.of(DataType.BOOLEAN, own, List.of(value, low, high), body));
    }

    /** The result has the type of the left operand of the {@code =} that PostgreSQL would choose. */
    static Scalar nullIf(Scalar left, Scalar right) {
        Scalar given = Coercions.beside(left, right);
        Scalar b = against("=", given, right);
        SqlType<?> own = SqlTypes.of(given.type());
        SqlType<?> common = new ValueOrder(given, b).type();
        Scalar a = Coercions.convert(given, common.sharesOperatorsWith(own) ? own.operandType() : common);
        ValueOrder order = new ValueOrder(a, b);
        return Computed.of(a.type(), Volatility.stableIf(order.isStable()), List.of(a, b), (row, context) -> {
            Object x = a.evaluate(row, context);
            Object y = b.evaluate(row, context);
            return x != null && y != null && order.compare(x, y, context) == 0 ? null : x;
        });
    }

    /** The right operand of a comparison with {@code left}, typed; 42883 if the two cannot be compared. */
    static Scalar against(String operator, Scalar left, Scalar right) {
        Scalar typed = Coercions.beside(right, left);
        if (!comparable(left, typed)) throw CallErrors.undefined(operator, List.of(left, right));
        return typed;
    }

    static boolean comparable(Scalar left, Scalar right) {
        return Casts.comparisonType(SqlTypes.of(left.type()), SqlTypes.of(right.type())) != null;
    }

    private static boolean isNullLiteral(Scalar operand) {
        return operand instanceof UntypedLiteral literal && literal.text() == null;
    }
}
