package dev.sengi.type;

import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.UUID;

/** Conversions between types. */
public final class Casts {
    private Casts() {}

    /** Whether a value may be stored in a column of the other kind without an explicit cast. */
    public static boolean isAssignable(Kind from, Kind to) {
        return Types.sameFamily(from, to) || Types.isText(to);
    }

    public static boolean exists(Kind from, Kind to) {
        return isAssignable(from, to)
                || Types.isText(from)
                || (from == Kind.INTEGER && to == Kind.BOOLEAN)
                || (from == Kind.BOOLEAN && to == Kind.INTEGER);
    }

    /** An explicit cast cuts text short where an assignment would refuse it. */
    public static Object limitExplicitly(Object value, DataType type) {
        if (value instanceof String text) return Texts.left(text, type.precision());
        return Numerics.fit((BigDecimal) value, type);
    }

    public static Object convert(Object value, Kind to) {
        return convert(value, to, ZoneOffset.UTC);
    }

    public static Object convert(Object value, Kind to, ZoneId zone) {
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
    public static Object narrow(long value, Kind to) {
        if (to == Kind.BIGINT) return value;
        if (to == Kind.INTEGER && value == (int) value) return (int) value;
        if (to == Kind.SMALLINT && value == (short) value) return (short) value;
        throw TypeErrors.outOfRange(to);
    }

    public static BigDecimal toNumeric(Number value) {
        if (value instanceof BigDecimal exact) return exact;
        if (!(value instanceof Double || value instanceof Float)) return BigDecimal.valueOf(value.longValue());
        if (!Double.isFinite(value.doubleValue())) throw Numerics.notFinite();
        MathContext trustedDigits = new MathContext(value instanceof Float ? 6 : 15, RoundingMode.HALF_EVEN);
        return Numerics.checked(new BigDecimal(value.doubleValue(), trustedDigits).stripTrailingZeros());
    }

    public static double toDouble(Number value) {
        double result = value.doubleValue();
        if (value instanceof BigDecimal exact && (Double.isInfinite(result) || (result == 0 && exact.signum() != 0))) {
            throw TypeErrors.outOfRange(Kind.DOUBLE);
        }
        return result;
    }

    private static float toFloat(Number value) {
        float result = value.floatValue();
        boolean infinite = !(value instanceof BigDecimal) && Double.isInfinite(value.doubleValue());
        boolean zero = value instanceof BigDecimal exact ? exact.signum() == 0 : value.doubleValue() == 0;
        if (Float.isInfinite(result) != infinite || (result == 0) != zero) throw TypeErrors.outOfRange(Kind.REAL);
        return result;
    }

    private static long toLong(Object value, Kind to) {
        if (value instanceof Boolean flag) return flag ? 1 : 0;
        if (value instanceof BigDecimal exact) {
            BigInteger whole = exact.setScale(0, RoundingMode.HALF_UP).unscaledValue();
            if (whole.bitLength() >= Long.SIZE) throw TypeErrors.outOfRange(to);
            return whole.longValue();
        }
        if (value instanceof Double || value instanceof Float) {
            double whole = Math.rint(((Number) value).doubleValue());
            if (!(whole >= -0x1p63 && whole < 0x1p63)) throw TypeErrors.outOfRange(to);
            return (long) whole;
        }
        return ((Number) value).longValue();
    }
}
