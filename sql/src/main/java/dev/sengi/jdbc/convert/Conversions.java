package dev.sengi.jdbc.convert;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Times;
import dev.sengi.type.Values;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the engine's values, never null, into what a getter asks for. */
public final class Conversions {
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\s*\\d{1,2}:");

    private Conversions() {}

    /** An object of the class that {@link JdbcTypes} names. */
    public static Object toDefaultObject(Object value) {
        if (value instanceof Short number) return number.intValue();
        if (value instanceof RecordValue) return value.toString();
        if (value instanceof byte[] bytes) return bytes.clone();
        if (value instanceof LocalDate) return LegacyTimes.toDate(value, null);
        if (value instanceof LocalTime) return LegacyTimes.toTime(value, null);
        if (value instanceof LocalDateTime || value instanceof Instant) return LegacyTimes.toTimestamp(value, null);
        return value;
    }

    @SuppressWarnings("unchecked") // A primitive's class stands for its wrapper's, which Class.cast refuses.
    public static <T> T to(Class<T> type, Object value, ZoneId zone) throws SQLException {
        return (T)
                convert(type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type, value, zone);
    }

    private static Object convert(Class<?> type, Object value, ZoneId zone) throws SQLException {
        if (type == Object.class) return toDefaultObject(value);
        if (type == byte[].class)
            return value instanceof byte[] bytes
                    ? bytes.clone()
                    : Values.toText(value, zone).getBytes(StandardCharsets.UTF_8);
        if (type.isInstance(value)) return value;
        if (type == String.class) return Values.toText(value, zone);
        if (type == Reader.class) return new StringReader(Values.toText(value, zone));
        if (type == InputStream.class) return new ByteArrayInputStream(to(byte[].class, value, zone));
        if (type == Boolean.class) return toBoolean(value);
        if (type == Long.class) return toInteger(value, Long.MIN_VALUE, Long.MAX_VALUE);
        if (type == Integer.class) return (int) toInteger(value, Integer.MIN_VALUE, Integer.MAX_VALUE);
        if (type == Short.class) return (short) toInteger(value, Short.MIN_VALUE, Short.MAX_VALUE);
        if (type == Byte.class) return (byte) toInteger(value, Byte.MIN_VALUE, Byte.MAX_VALUE);
        if (type == Double.class) return toDouble(value);
        if (type == Float.class) return toFloat(value);
        if (type == BigDecimal.class) return toDecimal(value);
        if (type == BigInteger.class) return toDecimal(value).toBigInteger();

        if (type == LocalDate.class) return cast(value, DataType.DATE, zone);
        if (type == LocalDateTime.class) return cast(value, DataType.TIMESTAMP, zone);
        if (type == LocalTime.class)
            return cast(value instanceof LocalDate date ? date.atStartOfDay() : value, DataType.TIME, zone);
        if (type == Interval.class) return cast(value, DataType.INTERVAL);
        if (type == Duration.class) return toDuration(to(Interval.class, value, zone));
        if (type == Instant.class)
            return cast(value, DataType.TIMESTAMPTZ, value instanceof String ? zone : ZoneOffset.UTC);
        if (type == OffsetDateTime.class) return Times.withOffset(to(Instant.class, value, zone));
        if (type == ZonedDateTime.class)
            return to(OffsetDateTime.class, value, zone).toZonedDateTime();
        if (type == Date.class) return LegacyTimes.toDate(toTemporal(value), null);
        if (type == Time.class) return toTime(value, null);
        if (type == Calendar.class) return LegacyTimes.toCalendar(toTemporal(value));
        if (type == Timestamp.class || type == java.util.Date.class)
            return LegacyTimes.toTimestamp(toTemporal(value), null);
        SqlType<?> held = SqlTypes.ofClass(type);
        if (held != null && held.valueClass() == type) return cast(value, held.type());
        throw SqlExceptions.unsupported("reading a value as " + type.getName());
    }

    public static boolean toBoolean(Object value) throws SQLException {
        return value instanceof Boolean truth
                ? truth
                : (Boolean) cast(
                        value instanceof Number
                                ? toDecimal(value).stripTrailingZeros().toPlainString()
                                : value,
                        DataType.BOOLEAN);
    }

    /** Drops a fraction, but refuses a number outside the range. */
    public static long toInteger(Object value, long min, long max) throws SQLException {
        if (value instanceof Long || value instanceof Integer || value instanceof Short) {
            long number = ((Number) value).longValue();
            if (number >= min && number <= max) return number;
        } else {
            BigInteger whole = toDecimal(value).toBigInteger();
            if (whole.bitLength() < Long.SIZE) return toInteger(whole.longValue(), min, max);
        }
        throw SqlExceptions.of(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                "%s is outside the range from %s to %s. Read it as a wider type."
                        .formatted(Values.toText(value), min, max));
    }

    public static double toDouble(Object value) throws SQLException {
        if (value instanceof Boolean truth) return truth ? 1 : 0;
        if (value instanceof Number number && Double.isFinite(number.doubleValue())) return number.doubleValue();
        return (Double) cast(value, DataType.DOUBLE);
    }

    /** Rounds once, and refuses a number that would become infinite. */
    public static float toFloat(Object value) throws SQLException {
        if (value instanceof Boolean truth) return truth ? 1 : 0;
        Number number = (Number) (value instanceof Number ? value : cast(value, DataType.REAL));
        float rounded = number.floatValue();
        return Float.isInfinite(rounded) ? (Float) cast(number, DataType.REAL) : rounded;
    }

    public static Time toTime(Object value, @Nullable Calendar calendar) throws SQLException {
        return LegacyTimes.toTime(
                value instanceof Interval || Times.isInfinite(value) ? cast(value, DataType.TIME) : toTemporal(value),
                calendar);
    }

    private static Duration toDuration(Interval span) throws SQLException {
        try {
            return span.toDuration();
        } catch (SengiException e) {
            throw SqlExceptions.translate(e);
        }
    }

    /** Puts text that is only a time of day on the day that JDBC has for that. */
    private static Object withDate(Object value) {
        return value instanceof String text && TIME_OF_DAY.matcher(text).lookingAt() ? "1970-01-01 " + text : value;
    }

    /** A date, a time or either kind of timestamp. Text is an instant if it names its zone. */
    public static Object toTemporal(Object value) throws SQLException {
        if (value instanceof String) {
            Object text = withDate(value);
            Object instant = cast(text, DataType.TIMESTAMPTZ, ZoneOffset.UTC);
            boolean namesZone = instant.equals(cast(text, DataType.TIMESTAMPTZ, ZoneOffset.ofHours(1)));
            return namesZone ? instant : cast(text, DataType.TIMESTAMP);
        }
        return value instanceof Temporal ? value : cast(value, DataType.TIMESTAMP);
    }

    static BigDecimal toDecimal(Object value) throws SQLException {
        if (value instanceof Boolean truth) return truth ? BigDecimal.ONE : BigDecimal.ZERO;
        // Through text, since SQL's cast keeps only the first 15 digits of a double.
        boolean isFloat = value instanceof Double || value instanceof Float;
        if (cast(isFloat ? Values.toText(value) : value, DataType.NUMERIC) instanceof BigDecimal exact) return exact;
        throw SqlExceptions.translate(new SengiException(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE, value + " is not a BigDecimal; read it with getDouble"));
    }

    /** A conversion in which no zone plays a part. */
    static Object cast(Object value, DataType type) throws SQLException {
        return cast(value, type, ZoneOffset.UTC);
    }

    /** Parses text, and converts any other value as an assignment to a column would. */
    static Object cast(Object value, DataType type, ZoneId zone) throws SQLException {
        try {
            return value instanceof String text ? Values.parse(type, text, zone) : Values.convert(value, type, zone);
        } catch (SengiException e) {
            throw SqlExceptions.translate(e);
        }
    }

    /** Rounds a time to microseconds, and refuses a value that its type cannot hold. */
    static Object fit(Object value) throws SQLException {
        return cast(value, Values.typeOf(value));
    }
}
