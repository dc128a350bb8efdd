package dev.sengi.type;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.function.Supplier;

/** Single values that come from Java, where only their class tells their type. None takes null. */
public final class Values {
    private Values() {}

    /** The value as the column stores it, within its length, precision and range; 42804 if of another class. */
    public static Object fit(Column column, Object value) {
        DataType type = column.type();
        Class<?> wanted = type.kind().valueClass();
        if (wanted.isInstance(value)) return SqlTypes.of(type).erased().fit(value, type, column.name());
        if (wanted == BigDecimal.class && Numerics.isSpecial(value))
            return SqlTypes.NUMERIC.fit((Number) value, type, column.name());
        if (value instanceof StreamedValue streamed && streamed.kind().valueClass() == wanted) {
            if (SqlTypes.of(type) instanceof UnorderedTextType || SqlTypes.of(type) instanceof NetworkType)
                return fit(column, requireNonNull(StreamedValue.whole(value)));
            return type.precision() == 0 ? value : fit(column, Texts.enoughToFit(streamed, type));
        }
        throw new SengiException(
                SqlState.DATATYPE_MISMATCH,
                "column \"%s\" is of type %s and takes a %s, not a %s"
                        .formatted(
                                column.name(),
                                type,
                                wanted.getSimpleName(),
                                value.getClass().getSimpleName()));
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
        SqlType<Object> type = SqlTypes.ofClass(value.getClass());
        return type == null ? value.toString() : type.format(value, zone);
    }

    /** Reads text in UTC. */
    public static Object parse(DataType type, String text) {
        return parse(type, text, ZoneOffset.UTC);
    }

    /** Reads text as a column of the type would. The zone is for an instant whose text names none. */
    public static Object parse(DataType type, String text, ZoneId zone) {
        return SqlTypes.of(type).parse(text, type, zone);
    }

    /** As {@link #parse(DataType, String, ZoneId)}, with the present that a time such as {@code now} or {@code today} means. */
    public static Object parse(DataType type, String text, ZoneId zone, Supplier<Instant> now) {
        SqlType<Object> reader = SqlTypes.of(type).erased();
        if (reader.category() != TypeCategory.DATETIME) return reader.parse(text, type, zone);
        return reader.fit(TimeReader.read(reader, text, zone, now), type, null);
    }

    /** Converts in UTC. */
    public static Object convert(Object value, DataType type) {
        return convert(value, type, ZoneOffset.UTC);
    }

    /** Converts a Java value as an assignment would; 42804 if that needs an explicit cast, as text to number does. */
    public static Object convert(Object value, DataType type, ZoneId zone) {
        Object plain = canonical(value);
        if (plain instanceof String text && type.equals(DataType.JSONB)) return JsonbType.read(text);
        return convert(plain, type.kind().valueClass().isInstance(plain) ? type : typeOf(plain), type, zone);
    }

    /** Converts a value whose type is known. */
    public static Object convert(Object value, DataType from, DataType to, ZoneId zone) {
        SqlType<Object> source = SqlTypes.of(from).erased();
        SqlType<Object> target = SqlTypes.of(to).erased();
        if (source.equals(target)) return target.fit(value, to, null);
        TypeCast cast = Casts.find(source, target);
        if (cast == null || cast.level() == TypeCast.Level.EXPLICIT)
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH, "a value of type " + source + " cannot be used as " + to);
        return target.fit(cast.apply(source.fit(value, source.type(), null), zone), to, null);
    }

    /** Turns a Byte, BigInteger, Character, array or another class of {@code java.time} into a value class; leaves all else. */
    public static Object canonical(Object value) {
        if (value instanceof Byte number) return number.shortValue();
        if (value instanceof BigInteger number) return new BigDecimal(number);
        if (value instanceof Character) return value.toString();
        if (value.getClass().isArray() && !(value instanceof byte[])) return ArrayValue.ofJavaArray(value);
        if (value instanceof Duration time) return Interval.of(time);
        if (value instanceof Period period) return Interval.of(period);
        if (value instanceof OffsetDateTime time) return Times.instant(time.toLocalDateTime(), time.getOffset());
        return value instanceof ZonedDateTime time ? time.toInstant() : value;
    }

    /** The type whose value class this value has; 42804 if there is none. */
    public static DataType typeOf(Object value) {
        SqlType<Object> type = SqlTypes.ofClass(value.getClass());
        if (type != null) return type.typeOf(value);
        throw new SengiException(
                SqlState.DATATYPE_MISMATCH,
                "no column type holds a " + value.getClass().getName());
    }

    /** Refuses, with 22023, a length, precision or scale that the type cannot have. */
    public static void checkType(DataType type) {
        SqlTypes.of(type).checkModifiers(type);
    }

    /** As {@link #checkType}, and refuses the types that only the system catalog has. */
    public static void checkColumnType(DataType type) {
        checkType(type);
        if (SqlTypes.of(type) instanceof VoidType)
            throw new SengiException(SqlState.INVALID_TABLE_DEFINITION, "a column cannot have the pseudo-type void");
        if (OidAliasType.isIn(SqlTypes.of(type)) || SqlTypes.of(type) instanceof VectorType)
            throw TypeErrors.unsupported("a column of type " + type + " is not supported; store it as text");
    }
}
