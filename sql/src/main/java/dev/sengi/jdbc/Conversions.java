package dev.sengi.jdbc;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.value.Values;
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
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.UUID;

/** Turns the engine's values, never null, into what a getter asks for. */
final class Conversions {
    private Conversions() {}

    /** An object of the class that {@link JdbcTypes} names. */
    static Object toDefaultObject(Object value) {
        if (value instanceof Short number) return number.intValue();
        if (value instanceof byte[] bytes) return bytes.clone();
        if (value instanceof LocalDate) return LegacyTimes.toDate(value, null);
        if (value instanceof LocalDateTime || value instanceof Instant) return LegacyTimes.toTimestamp(value, null);
        return value;
    }

    @SuppressWarnings("unchecked") // A primitive's class stands for its wrapper's, which Class.cast refuses.
    static <T> T to(Class<T> type, Object value) throws SQLException {
        return (T)
                convert(type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type, value);
    }

    private static Object convert(Class<?> type, Object value) throws SQLException {
        if (type == Object.class) return toDefaultObject(value);
        if (type == byte[].class)
            return value instanceof byte[] bytes
                    ? bytes.clone()
                    : Values.toText(value).getBytes(StandardCharsets.UTF_8);
        if (type.isInstance(value)) return value;
        if (type == String.class) return Values.toText(value);
        if (type == Reader.class) return new StringReader(Values.toText(value));
        if (type == InputStream.class) return new ByteArrayInputStream(to(byte[].class, value));
        if (type == Boolean.class) return toBoolean(value);
        if (type == Long.class) return toInteger(value, Long.MIN_VALUE, Long.MAX_VALUE);
        if (type == Integer.class) return (int) toInteger(value, Integer.MIN_VALUE, Integer.MAX_VALUE);
        if (type == Short.class) return (short) toInteger(value, Short.MIN_VALUE, Short.MAX_VALUE);
        if (type == Byte.class) return (byte) toInteger(value, Byte.MIN_VALUE, Byte.MAX_VALUE);
        if (type == Double.class) return toDouble(value);
        if (type == Float.class) return (float) toDouble(value);
        if (type == BigDecimal.class) return toDecimal(value);
        if (type == BigInteger.class) return toDecimal(value).toBigInteger();
        if (type == UUID.class) return cast(value, DataType.UUID);
        if (type == LocalDate.class) return cast(value, DataType.DATE);
        if (type == LocalDateTime.class) return cast(value, DataType.TIMESTAMP);
        if (type == LocalTime.class) return to(LocalDateTime.class, value).toLocalTime();
        if (type == Instant.class) return cast(value, DataType.TIMESTAMPTZ);
        if (type == OffsetDateTime.class) return to(Instant.class, value).atOffset(ZoneOffset.UTC);
        if (type == ZonedDateTime.class) return to(Instant.class, value).atZone(ZoneOffset.UTC);
        if (type == Date.class) return LegacyTimes.toDate(toTemporal(value), null);
        if (type == Time.class) return LegacyTimes.toTime(toTemporal(value), null);
        if (type == Timestamp.class || type == java.util.Date.class)
            return LegacyTimes.toTimestamp(toTemporal(value), null);
        throw Errors.unsupported("reading a value as " + type.getName());
    }

    static boolean toBoolean(Object value) throws SQLException {
        return value instanceof Boolean truth
                ? truth
                : (Boolean) cast(
                        value instanceof Number
                                ? toDecimal(value).stripTrailingZeros().toPlainString()
                                : value,
                        DataType.BOOLEAN);
    }

    /** Drops a fraction, but refuses a number outside the range. */
    static long toInteger(Object value, long min, long max) throws SQLException {
        if (value instanceof Long || value instanceof Integer || value instanceof Short) {
            long number = ((Number) value).longValue();
            if (number >= min && number <= max) return number;
        } else {
            BigInteger whole = toDecimal(value).toBigInteger();
            if (whole.bitLength() < Long.SIZE) return toInteger(whole.longValue(), min, max);
        }
        throw Errors.of(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                "%s is outside the range from %s to %s. Read it as a wider type."
                        .formatted(Values.toText(value), min, max));
    }

    static double toDouble(Object value) throws SQLException {
        if (value instanceof Boolean truth) return truth ? 1 : 0;
        return ((Number) (value instanceof Number ? value : cast(value, DataType.DOUBLE))).doubleValue();
    }

    /** A date or either kind of timestamp. */
    static Object toTemporal(Object value) throws SQLException {
        return value instanceof LocalDate || value instanceof Instant ? value : cast(value, DataType.TIMESTAMP);
    }

    private static BigDecimal toDecimal(Object value) throws SQLException {
        if (value instanceof Boolean truth) return truth ? BigDecimal.ONE : BigDecimal.ZERO;
        // Through text, since SQL's cast keeps only the first 15 digits of a double.
        boolean isFloat = value instanceof Double || value instanceof Float;
        return (BigDecimal) cast(isFloat ? Values.toText(value) : value, DataType.NUMERIC);
    }

    /** Parses text, and converts any other value as an assignment to a column would. */
    static Object cast(Object value, DataType type) throws SQLException {
        try {
            return value instanceof String text ? Values.parse(type, text) : Values.convert(value, type);
        } catch (SengiException e) {
            throw Errors.translate(e);
        }
    }

    /** Rounds a time to microseconds, and refuses a value that its type cannot hold. */
    static Object fit(Object value) throws SQLException {
        return cast(value, Values.typeOf(value));
    }
}
