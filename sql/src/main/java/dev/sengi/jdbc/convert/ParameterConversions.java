package dev.sengi.jdbc.convert;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.expression.ZonedDate;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.sql.Prepared;
import dev.sengi.sql.TypedNull;
import dev.sengi.sql.UntypedText;
import dev.sengi.sql.spill.SpooledValue;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Array;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** Turns the objects that callers pass into parameters as {@link Prepared} takes them. */
public final class ParameterConversions {
    private ParameterConversions() {}

    public static @Nullable Object of(@Nullable Object value) throws SQLException {
        if (value == null
                || value instanceof String
                || value instanceof Long
                || value instanceof Integer
                || value instanceof Boolean
                || value instanceof Double
                || value instanceof Short
                || value instanceof Float) {
            return value;
        }
        // A batch outlives the call, and the caller may fill the same array for its next entry.
        if (value instanceof byte[] bytes) return bytes.clone();
        if (value instanceof Array array) return ArrayLiteral.of(array).toParameter();
        if (value.getClass().isArray()) return ArrayLiteral.ofJavaArray(value).toParameter();
        if (SqlTypes.ofClass(value.getClass()) != null) return Conversions.fit(value);
        Object canonical = Values.canonical(value);
        if (canonical.getClass() != value.getClass()) return of(canonical);
        if (value instanceof CharSequence) return value.toString();
        if (value instanceof SpooledValue) return value;
        if (value instanceof Time time) return LegacyTimes.toTimeParameter(time, null);
        if (value instanceof Date date) return LegacyTimes.toDateParameter(date, null);
        if (value instanceof java.util.Date time) return LegacyTimes.toParameter(time, null);
        if (value instanceof Calendar calendar) return LegacyTimes.toParameter(calendar.getTime(), calendar);
        throw SqlExceptions.unsupported("parameters of " + value.getClass().getName()
                + "; pass a string, a number, a UUID, a byte array or a date or time");
    }

    public static @Nullable Object ofDecimal(@Nullable BigDecimal value) throws SQLException {
        try {
            return value == null ? nullOf(Types.NUMERIC) : SqlTypes.NUMERIC.fit(value, DataType.NUMERIC, null);
        } catch (SengiException outOfRange) {
            throw SqlExceptions.translate(outOfRange);
        }
    }

    /** A null timestamp has no type, as one with a value has none: it may be either of ours. */
    public static @Nullable Object nullOf(int sqlType) {
        DataType type = sqlType == Types.TIMESTAMP ? null : JdbcTypes.find(sqlType);
        return type == null ? null : new TypedNull(type);
    }

    /** As {@link Types#OTHER}, text takes its type from where it stands, as a quoted string does. */
    public static @Nullable Object of(@Nullable Object value, int sqlType) throws SQLException {
        if (value == null) return nullOf(sqlType);
        if (value instanceof SpooledValue spooled)
            return Streams.hasType(spooled, sqlType) ? value : of(Streams.take(spooled), sqlType);
        if (sqlType == Types.OTHER || sqlType == Types.JAVA_OBJECT || sqlType == Types.ARRAY) {
            if (value instanceof Enum<?> constant) return new UntypedText(constant.name());
            return value instanceof String text ? new UntypedText(text) : of(value);
        }
        DataType type = JdbcTypes.fromCode(sqlType);
        if (type.kind() == Kind.TEXT && value instanceof Enum<?> constant) return constant.name();
        if (type.kind() == Kind.TEXT && (value instanceof java.util.Date || value instanceof Temporal))
            return value.toString();
        if (type.kind() == Kind.DATE && value instanceof java.util.Date time)
            return LegacyTimes.toDateParameter(time, null);
        if (type.kind() == Kind.DATE && (value instanceof OffsetDateTime || value instanceof ZonedDateTime))
            return of(LocalDate.from((Temporal) value));
        if (type.kind() == Kind.TIMESTAMP && value instanceof Time time) return LegacyTimes.toParameter(time, null);
        if (type.kind() == Kind.TIME && value instanceof java.util.Date time)
            return of(LegacyTimes.toLocal(time, null).toLocalTime());
        Object parameter = requireNonNull(of(value));
        if (parameter instanceof ZonedDate zoned)
            parameter = type.kind() == Kind.TIMESTAMPTZ ? zoned.start() : zoned.date();
        boolean onTheClock = type.kind() == Kind.TIMESTAMP || type.kind() == Kind.DATE;
        if (onTheClock
                && parameter instanceof String text
                && text.contains(":")
                && Conversions.toTemporal(text) instanceof Instant time)
            return of(LegacyTimes.toTimestamp(time, null), sqlType);
        // JDBC's TIMESTAMP stands for both of ours, so a time that knows its zone keeps it.
        if (type.kind() == Kind.TIMESTAMP && (parameter instanceof UntypedText || parameter instanceof Instant))
            return parameter;
        // JDBC converts between booleans and all numbers, which an assignment in SQL does not.
        if (type.kind() == Kind.BOOLEAN && parameter instanceof Number) return Conversions.toBoolean(parameter);
        if (JdbcTypes.isNumber(type) && parameter instanceof Boolean truth)
            return Conversions.cast(truth ? 1 : 0, type);
        // SQL's casts keep only 6 or 15 digits of a float, and round where JDBC drops the fraction.
        if (type.kind() == Kind.NUMERIC && parameter instanceof Number) return Conversions.toDecimal(parameter);
        if (JdbcTypes.isInteger(type) && parameter instanceof Number)
            return Conversions.cast(Conversions.toInteger(parameter, Long.MIN_VALUE, Long.MAX_VALUE), type);
        if (type.kind() == Kind.TEXT && (parameter instanceof Double || parameter instanceof Float))
            return parameter.toString();
        return Conversions.cast(
                parameter instanceof UntypedText untyped ? untyped.text() : parameter, type, ZoneId.systemDefault());
    }

    /** The last argument is a stream's length or a decimal's scale, and means nothing for anything else. */
    public static @Nullable Object of(@Nullable Object value, int sqlType, int scaleOrLength) throws SQLException {
        Object parameter = of(value, sqlType);
        boolean decimal = sqlType == Types.NUMERIC || sqlType == Types.DECIMAL;
        return decimal && parameter instanceof BigDecimal number
                ? of(number.setScale(scaleOrLength, RoundingMode.HALF_UP))
                : parameter;
    }
}
