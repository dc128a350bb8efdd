package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Single values: checking, reading, writing, comparing and converting them. None takes null. */
public final class Values {
    private static final int MAX_VARCHAR_LENGTH = 10_485_760;
    private static final Kind[] KINDS = Kind.values();

    private Values() {}

    /** The value as the column stores it, within its length, precision and range; 42804 if of another class. */
    public static Object fit(Column column, Object value) {
        DataType type = column.type();
        if (!type.kind().valueClass().isInstance(value)) {
            if (value instanceof StreamedValue streamed
                    && streamed.kind().valueClass() == type.kind().valueClass())
                return type.precision() == 0 ? value : fit(column, Texts.enoughToFit(streamed, type));
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH,
                    "column \"%s\" is of type %s and takes a %s, not a %s"
                            .formatted(
                                    column.name(),
                                    type,
                                    type.kind().valueClass().getSimpleName(),
                                    value.getClass().getSimpleName()));
        }
        return fit(type, value, column.name());
    }

    public static Object fit(DataType type, Object value, @Nullable String column) {
        return switch (type.kind()) {
            case TEXT, VARCHAR -> Texts.fit(Texts.checked((String) value), type, column);
            case NUMERIC -> Numerics.fit((BigDecimal) value, type);
            case DATE -> Times.fit((LocalDate) value);
            case TIMESTAMP -> Times.fit((LocalDateTime) value);
            case TIMESTAMPTZ -> Times.fit((Instant) value);
            case BOOLEAN, SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, BYTEA, UUID -> value;
        };
    }

    /** Refuses, with 22021, a part of a text that no column can hold. The part starts at that index of the whole. */
    public static void checkText(String part, long start) {
        Texts.checked(part, start);
    }

    /** The text form in UTC. */
    public static String toText(Object value) {
        return toText(value, ZoneOffset.UTC);
    }

    /** PostgreSQL's text form, in which a boolean is {@code t} or {@code f}, and an instant is shown in the zone. */
    public static String toText(Object value, ZoneId zone) {
        if (value instanceof String text) return text;
        if (value instanceof Boolean flag) return flag ? "t" : "f";
        if (value instanceof BigDecimal number) return number.toPlainString();
        if (value instanceof Double number) return NumberText.format(number.doubleValue());
        if (value instanceof Float number) return NumberText.format(number.floatValue());
        if (value instanceof byte[] bytes) return BinaryText.format(bytes);
        if (value instanceof LocalDate date) return TimeText.format(date);
        if (value instanceof LocalDateTime time) return TimeText.format(time, "");
        if (value instanceof Instant time) return TimeText.format(time, zone);
        return value.toString();
    }

    /** Reads text in UTC. */
    public static Object parse(DataType type, String text) {
        return parse(type, text, ZoneOffset.UTC);
    }

    /** Reads text as a column of the type would. The zone is for an instant whose text names none. */
    public static Object parse(DataType type, String text, ZoneId zone) {
        Kind kind = type.kind();
        return switch (kind) {
            case BOOLEAN -> parseBoolean(text);
            case SMALLINT, INTEGER, BIGINT -> NumberText.parseInteger(kind, text);
            case REAL, DOUBLE -> NumberText.parseFloat(kind, text);
            case NUMERIC -> Numerics.fit(NumberText.parseNumeric(text), type);
            case TEXT, VARCHAR -> fit(type, text, null);
            case BYTEA -> BinaryText.parseBytea(Texts.checked(text));
            case UUID -> BinaryText.parseUuid(text);
            case DATE, TIMESTAMP, TIMESTAMPTZ -> TimeText.parse(kind, text, zone);
        };
    }

    /** Orders two values of one family: any two numbers, any two times (in UTC), or two of the same class. */
    public static int compare(Object a, Object b) {
        if (a instanceof Number x) return compareNumbers(x, (Number) b);
        if (a instanceof String x) return Texts.compare(x, (String) b);
        if (a instanceof Boolean x) return Boolean.compare(x, (Boolean) b);
        if (a instanceof byte[] x) return Arrays.compareUnsigned(x, (byte[]) b);
        if (a instanceof UUID x) {
            UUID y = (UUID) b;
            int high = Long.compareUnsigned(x.getMostSignificantBits(), y.getMostSignificantBits());
            return high != 0 ? high : Long.compareUnsigned(x.getLeastSignificantBits(), y.getLeastSignificantBits());
        }
        if (a instanceof Instant x && b instanceof Instant y) return x.compareTo(y);
        if (a instanceof LocalDate x && b instanceof LocalDate y) return x.compareTo(y);
        return Times.inUtc(a).compareTo(Times.inUtc(b));
    }

    /** An object whose {@code equals} and {@code hashCode} follow {@link #compare} among values of one class. */
    public static Object hashKey(Object value) {
        if (value instanceof BigDecimal number) return Numerics.canonical(number);
        if (value instanceof Double number && number == 0) return 0.0;
        if (value instanceof Float number && number == 0) return 0.0f;
        return value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value;
    }

    /** Converts in UTC. */
    public static Object convert(Object value, DataType type) {
        return convert(value, type, ZoneOffset.UTC);
    }

    /** Converts a Java value as an assignment would; 42804 if that needs an explicit cast, as text to number does. */
    public static Object convert(Object value, DataType type, ZoneId zone) {
        Object plain = canonical(value);
        Kind from = typeOf(plain).kind();
        if (!Casts.isAssignable(from, type.kind())) {
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH, "a value of type " + from.sqlName() + " cannot be used as " + type);
        }
        if (from == type.kind()) return fit(type, plain, null);
        return fit(type, Casts.convert(fit(DataType.of(from), plain, null), type.kind(), zone), null);
    }

    /** Turns a Byte, BigInteger, Character, OffsetDateTime or ZonedDateTime into a value class; leaves all else. */
    public static Object canonical(Object value) {
        if (value instanceof Byte number) return number.shortValue();
        if (value instanceof BigInteger number) return new BigDecimal(number);
        if (value instanceof Character) return value.toString();
        if (value instanceof OffsetDateTime time) return time.toInstant();
        return value instanceof ZonedDateTime time ? time.toInstant() : value;
    }

    /** The type whose value class this value has; 42804 if there is none. */
    public static DataType typeOf(Object value) {
        for (Kind kind : KINDS) {
            if (kind.valueClass().isInstance(value)) return DataType.of(kind);
        }
        throw new SengiException(
                SqlState.DATATYPE_MISMATCH,
                "no column type holds a " + value.getClass().getName());
    }

    /** Refuses, with 22023, a length, precision or scale that the type cannot have. */
    public static void checkType(DataType type) {
        int maxPrecision = switch (type.kind()) {
            case VARCHAR -> MAX_VARCHAR_LENGTH;
            case NUMERIC -> Numerics.MAX_PRECISION;
            default -> 0;
        };
        int maxScale = type.kind() == Kind.NUMERIC && type.precision() > 0 ? Numerics.MAX_PRECISION : 0;
        String problem = null;
        if (type.precision() < 0 || type.precision() > maxPrecision) {
            problem = maxPrecision == 0
                    ? "takes no length"
                    : "must have a length or precision between 1 and " + maxPrecision;
        } else if (type.scale() < -maxScale || type.scale() > maxScale) {
            problem = maxScale == 0 ? "takes no scale" : "must have a scale between -" + maxScale + " and " + maxScale;
        }
        if (problem != null) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "type " + type + " " + problem);
    }

    private static int compareNumbers(Number a, Number b) {
        if (a instanceof Double || b instanceof Double || a instanceof Float || b instanceof Float) {
            return Double.compare(Casts.toDouble(a) + 0.0, Casts.toDouble(b) + 0.0); // Adding zero turns -0 into 0.
        }
        if (a instanceof BigDecimal || b instanceof BigDecimal)
            return Casts.toNumeric(a).compareTo(Casts.toNumeric(b));
        return Long.compare(a.longValue(), b.longValue());
    }

    private static boolean parseBoolean(String text) {
        String word = Texts.stripBlanks(text).toLowerCase(Locale.ROOT);
        if (!word.isEmpty()) {
            if ("true".startsWith(word) || "yes".startsWith(word) || word.equals("on") || word.equals("1")) return true;
            if ("false".startsWith(word) || "no".startsWith(word) || word.equals("0")) return false;
            if (word.equals("of") || word.equals("off")) return false;
        }
        throw TypeErrors.invalidText(Kind.BOOLEAN, text);
    }
}
