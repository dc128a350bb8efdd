package dev.sengi.value;

import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.value.Computed.Volatility;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;

/** Conversions between types. */
final class Casts {
    private Casts() {}

    /** Whether a value may be stored in a column of the other kind without an explicit cast. */
    static boolean isAssignable(Kind from, Kind to) {
        return Types.sameFamily(from, to) || Types.isText(to);
    }

    static boolean exists(Kind from, Kind to) {
        return isAssignable(from, to)
                || Types.isText(from)
                || (from == Kind.INTEGER && to == Kind.BOOLEAN)
                || (from == Kind.BOOLEAN && to == Kind.INTEGER);
    }

    /** Converts to a kind for which a cast exists. */
    static Scalar toKind(Scalar operand, Kind to) {
        if (operand instanceof Untyped untyped) return untyped.as(DataType.of(to));
        if (to == Kind.TIMESTAMPTZ && operand instanceof ZonedDate.Leaf date) return date.start();
        Kind from = operand.type().kind();
        if (from == to) return operand;
        // PostgreSQL reads and writes times as text by the session's date style.
        boolean stable = Types.needsZone(from, to) || Types.isTime(from) != Types.isTime(to);
        if (!stable) return Computed.unary(DataType.of(to), operand, value -> convert(value, to));
        return Computed.of(DataType.of(to), Volatility.STABLE, List.of(operand), (row, context) -> {
            Object value = operand.evaluate(row, context);
            return value == null ? null : convert(value, to, context.timeZone());
        });
    }

    /** Converts, and then applies the type's length or precision through {@code limit}. */
    static Scalar toType(Scalar operand, DataType type, UnaryOperator<Object> limit) {
        Scalar converted = toKind(operand, type.kind());
        if (converted.type().equals(type)) return converted;
        return Computed.unary(type, converted, type.precision() == 0 ? UnaryOperator.identity() : limit);
    }

    /** An explicit cast cuts text short where an assignment would refuse it. */
    static Object limitExplicitly(Object value, DataType type) {
        if (value instanceof String text) return Texts.left(text, type.precision());
        return Numerics.fit((BigDecimal) value, type);
    }

    static Object convert(Object value, Kind to) {
        return convert(value, to, ZoneOffset.UTC);
    }

    static Object convert(Object value, Kind to, ZoneId zone) {
        if (value instanceof String text) return Types.isText(to) ? text : Values.parse(DataType.of(to), text, zone);
        return switch (to) {
            case TEXT, VARCHAR -> value instanceof Boolean ? value.toString() : Values.toText(value, zone);
            case BOOLEAN -> value instanceof Integer number ? Boolean.valueOf(number != 0) : value;
            case SMALLINT, INTEGER, BIGINT -> narrow(toLong(value, to), to);
            case REAL -> toFloat((Number) value);
            case DOUBLE -> toDouble((Number) value);
            case NUMERIC -> toNumeric((Number) value);
            case DATE ->
                value instanceof LocalDate
                        ? value
                        : Times.fit(Times.clock(value, zone).toLocalDate());
            case TIMESTAMP -> Times.fit(Times.clock(value, zone));
            case TIMESTAMPTZ -> Times.fit(Times.instant(value, zone));
            case BYTEA, UUID -> value;
        };
    }

    /** The number in the value class of an integer kind. */
    static Object narrow(long value, Kind to) {
        if (to == Kind.BIGINT) return value;
        if (to == Kind.INTEGER && value == (int) value) return (int) value;
        if (to == Kind.SMALLINT && value == (short) value) return (short) value;
        throw Errors.outOfRange(to);
    }

    static BigDecimal toNumeric(Number value) {
        if (value instanceof BigDecimal exact) return exact;
        if (!(value instanceof Double || value instanceof Float)) return BigDecimal.valueOf(value.longValue());
        if (!Double.isFinite(value.doubleValue())) throw Numerics.notFinite();
        MathContext trustedDigits = new MathContext(value instanceof Float ? 6 : 15, RoundingMode.HALF_EVEN);
        return Numerics.checked(new BigDecimal(value.doubleValue(), trustedDigits).stripTrailingZeros());
    }

    static double toDouble(Number value) {
        double result = value.doubleValue();
        if (value instanceof BigDecimal exact && (Double.isInfinite(result) || (result == 0 && exact.signum() != 0))) {
            throw Errors.outOfRange(Kind.DOUBLE);
        }
        return result;
    }

    private static float toFloat(Number value) {
        float result = value.floatValue();
        boolean infinite = !(value instanceof BigDecimal) && Double.isInfinite(value.doubleValue());
        boolean zero = value instanceof BigDecimal exact ? exact.signum() == 0 : value.doubleValue() == 0;
        if (Float.isInfinite(result) != infinite || (result == 0) != zero) throw Errors.outOfRange(Kind.REAL);
        return result;
    }

    private static long toLong(Object value, Kind to) {
        if (value instanceof Boolean flag) return flag ? 1 : 0;
        if (value instanceof BigDecimal exact) {
            BigInteger whole = exact.setScale(0, RoundingMode.HALF_UP).unscaledValue();
            if (whole.bitLength() >= Long.SIZE) throw Errors.outOfRange(to);
            return whole.longValue();
        }
        if (value instanceof Double || value instanceof Float) {
            double whole = Math.rint(((Number) value).doubleValue());
            if (!(whole >= -0x1p63 && whole < 0x1p63)) throw Errors.outOfRange(to);
            return (long) whole;
        }
        return ((Number) value).longValue();
    }
}
