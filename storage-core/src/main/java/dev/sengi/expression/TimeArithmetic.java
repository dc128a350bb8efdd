package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Computed.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.Interval;
import dev.sengi.type.Times;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The operators on dates, timestamps and intervals. */
final class TimeArithmetic {
    /** Stands in for the type of an interval; see {@link IntervalScalar}. */
    private static final DataType SPAN = DataType.TEXT;

    private TimeArithmetic() {}

    static boolean concerns(Scalar operand) {
        return operand instanceof IntervalScalar || Types.isTime(operand.type().kind());
    }

    static IntervalScalar interval(Scalar text) {
        if (text instanceof IntervalScalar already) return already;
        if (!Types.isText(text.type().kind())) throw Scalars.cannotCast(text, "interval");
        Scalar source = Scalars.typed(text);
        if (source instanceof Constant known && known.value() instanceof String literal) {
            return new IntervalScalar(new Constant(SPAN, Interval.parse(literal)));
        }
        return new IntervalScalar(
                Computed.unary(SPAN, Volatility.STABLE, source, value -> Interval.parse((String) value)));
    }

    static Scalar negate(IntervalScalar operand) {
        return span(operand, new Constant(DataType.DOUBLE, -1.0), (span, ignored) -> span.negate());
    }

    static Scalar resolve(String operator, Scalar left, Scalar right) {
        boolean commutes = operator.equals("+") || operator.equals("*");
        Scalar result = resolveInOrder(operator, left, right);
        if (result == null && commutes) result = resolveInOrder(operator, right, left);
        if (result == null) throw CallErrors.undefined(operator, List.of(left, right));
        return result;
    }

    private static @Nullable Scalar resolveInOrder(String operator, Scalar left, Scalar right) {
        boolean plus = operator.equals("+");
        boolean additive = plus || operator.equals("-");
        if (left instanceof IntervalScalar span) {
            if (additive) {
                if (!(right instanceof IntervalScalar || right instanceof UntypedScalar)) return null;
                return span(span, interval(right).span(), (a, b) -> a.plus(signed(b, plus)));
            }
            List<Scalar> factor = Coercions.match(List.of(right), Kind.DOUBLE);
            if (factor == null || operator.equals("%")) return null;
            boolean times = operator.equals("*");
            return span(span, factor.get(0), (a, b) -> times ? a.times((Double) b) : a.dividedBy((Double) b));
        }
        if (!additive) return null;
        if (left instanceof UntypedScalar) {
            return plus || right instanceof IntervalScalar ? null : difference(Coercions.beside(left, right), right);
        }
        Kind kind = left.type().kind();
        if (!Types.isTime(kind)) return null;
        if (right instanceof IntervalScalar span) return shift(left, span, plus);
        if (right instanceof UntypedScalar) {
            if (!plus) return difference(left, Coercions.beside(right, left));
            if (kind == Kind.DATE) throw CallErrors.ambiguous(operator, List.of(left, right));
            return shift(left, interval(right), true);
        }
        if (Types.isTime(right.type().kind())) return plus ? null : difference(left, right);
        if (kind != Kind.DATE || !Types.convertsImplicitly(right.type().kind(), Kind.INTEGER)) return null;
        return Computed.binary(
                DataType.DATE,
                left,
                right,
                (date, days) -> Times.fit(((LocalDate) date).plusDays(((Number) days).longValue() * (plus ? 1 : -1))));
    }

    private static Scalar difference(Scalar left, Scalar right) {
        if (left.type().kind() != Kind.DATE || right.type().kind() != Kind.DATE) {
            throw TypeErrors.unsupported("the difference of two timestamps is an interval, which is not supported;"
                    + " compare one with the other plus an interval");
        }
        return Computed.binary(DataType.INTEGER, left, right, (a, b) ->
                (int) (((LocalDate) a).toEpochDay() - ((LocalDate) b).toEpochDay()));
    }

    private static Scalar shift(Scalar time, IntervalScalar by, boolean forward) {
        boolean zoned = time.type().kind() == Kind.TIMESTAMPTZ;
        DataType type = zoned ? DataType.TIMESTAMPTZ : DataType.TIMESTAMP;
        return Computed.of(type, Volatility.stableIf(zoned), List.of(time, by.span()), (row, context) -> {
            Object start = time.evaluate(row, context);
            Object span = by.span().evaluate(row, context);
            if (start == null || span == null) return null;
            try {
                return start instanceof Instant instant
                        ? signed(span, forward).addTo(instant, context.timeZone())
                        : signed(span, forward).addTo(Times.fit(Times.inUtc(start)));
            } catch (ArithmeticException overflow) {
                throw outOfRange();
            }
        });
    }

    private static Scalar span(IntervalScalar left, Scalar right, BiFunction<Interval, Object, Interval> function) {
        return new IntervalScalar(
                Computed.binary(SPAN, left.span(), right, guarded((a, b) -> function.apply((Interval) a, b))));
    }

    private static Interval signed(Object span, boolean positive) {
        return positive ? (Interval) span : ((Interval) span).negate();
    }

    private static BinaryOperator<Object> guarded(BinaryOperator<Object> function) {
        return (a, b) -> {
            try {
                return function.apply(a, b);
            } catch (ArithmeticException overflow) {
                throw outOfRange();
            }
        };
    }

    private static SengiException outOfRange() {
        return new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "interval out of range");
    }
}
