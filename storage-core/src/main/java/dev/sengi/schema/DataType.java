package dev.sengi.schema;

import dev.sengi.json.Jsonb;
import dev.sengi.util.NamedOid;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A column's type. Immutable. Its limits are checked when a column is created with it.
 *
 * @param kind which of the types it is
 * @param precision the most characters of a {@code varchar} or digits of a {@code numeric}; 0 for no limit. For a
 *     time, timestamp or interval that has a limit it is 1, or more for an interval with {@link Interval.Fields}.
 * @param scale the digits after the point of a {@code numeric} that has a precision, or of the seconds of a time,
 *     timestamp or interval that has a limit; -1 for an interval that limits only its fields
 * @param detail what else describes the type, for a kind that two numbers cannot describe; otherwise null
 */
public record DataType(
        Kind kind, int precision, int scale, @Nullable Detail detail) {
    /** What tells types of one kind apart, beyond their limits. Immutable, and equal for equal types. */
    public interface Detail {
        /** The whole type as SQL. */
        String toSql();
    }

    /**
     * The detail of an array.
     *
     * @param element the type of its elements
     */
    public record ArrayOf(DataType element) implements Detail {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof ArrayOf that && element.equals(that.element);
        }

        @Override
        public int hashCode() {
            return element.hashCode();
        }

        @Override
        public String toSql() {
            return element + "[]";
        }
    }

    /** A value of the kind {@link Kind#RECORD}. Its {@code toString} is its text in SQL. */
    public interface Composite {}

    /** A type without a detail. */
    public DataType(Kind kind, int precision, int scale) {
        this(kind, precision, scale, null);
    }

    /** The types, each with the class of its values. */
    public enum Kind {
        BOOLEAN("boolean", Boolean.class),
        SMALLINT("smallint", Short.class),
        INTEGER("integer", Integer.class),
        BIGINT("bigint", Long.class),
        REAL("real", Float.class),
        DOUBLE("double precision", Double.class),
        NUMERIC("numeric", BigDecimal.class),
        TEXT("text", String.class),
        VARCHAR("character varying", String.class),
        BPCHAR("character", String.class),
        CITEXT("citext", String.class),
        INET("inet", String.class),
        CIDR("cidr", String.class),
        BYTEA("bytea", byte[].class),
        UUID("uuid", java.util.UUID.class),
        DATE("date", LocalDate.class),
        TIMESTAMP("timestamp without time zone", LocalDateTime.class),
        TIMESTAMPTZ("timestamp with time zone", Instant.class),
        TIME("time without time zone", LocalTime.class),
        INTERVAL("interval", Interval.class),
        /** One of the labels of a type that {@code create type} has made. */
        ENUM("anyenum", String.class),
        TID("tid", String.class),
        XID("xid", Long.class),
        /** Text of at most 63 bytes. */
        NAME("name", String.class),
        /** One byte, as text. */
        BYTE_CHAR("\"char\"", String.class),
        OID("oid", Long.class),
        /** This and the other kinds down to {@code OIDVECTOR} serve the system catalog, and are no column's. */
        REGCLASS("regclass", NamedOid.class),
        REGTYPE("regtype", NamedOid.class),
        REGNAMESPACE("regnamespace", NamedOid.class),
        REGPROC("regproc", NamedOid.class),
        REGPROCEDURE("regprocedure", NamedOid.class),
        REGROLE("regrole", NamedOid.class),
        INT2VECTOR("int2vector", List.class),
        OIDVECTOR("oidvector", List.class),
        /** A row as one value. Only queries have it. */
        RECORD("record", Composite.class),
        /** The result of a function that has none. Its one value is the empty string. */
        VOID("void", String.class),
        /** Text in JSON's syntax, kept as it was written. */
        JSON("json", String.class),
        /** JSON in a normal form. The Java API takes and gives its text, as a {@code String}. */
        JSONB("jsonb", Jsonb.class),
        JSONPATH("jsonpath", String.class),
        /** An array of one dimension; see {@link DataType#arrayOf}. */
        ARRAY("anyarray", List.class);

        private final String sqlName;
        private final Class<?> valueClass;

        Kind(String sqlName, Class<?> valueClass) {
            this.sqlName = sqlName;
            this.valueClass = valueClass;
        }

        /** PostgreSQL's name for the type. */
        public String sqlName() {
            return sqlName;
        }

        /** The class of the values that are read from such a column. */
        public Class<?> valueClass() {
            return valueClass;
        }
    }

    public static final DataType BOOLEAN = of(Kind.BOOLEAN);
    public static final DataType SMALLINT = of(Kind.SMALLINT);
    public static final DataType INTEGER = of(Kind.INTEGER);
    public static final DataType BIGINT = of(Kind.BIGINT);
    public static final DataType REAL = of(Kind.REAL);
    public static final DataType DOUBLE = of(Kind.DOUBLE);
    public static final DataType NUMERIC = of(Kind.NUMERIC);
    public static final DataType TEXT = of(Kind.TEXT);
    public static final DataType CITEXT = of(Kind.CITEXT);
    public static final DataType INET = of(Kind.INET);
    public static final DataType CIDR = of(Kind.CIDR);
    public static final DataType BYTEA = of(Kind.BYTEA);
    public static final DataType UUID = of(Kind.UUID);
    public static final DataType TID = of(Kind.TID);
    public static final DataType XID = of(Kind.XID);
    public static final DataType RECORD = of(Kind.RECORD);
    public static final DataType JSON = of(Kind.JSON);
    public static final DataType JSONB = of(Kind.JSONB);
    public static final DataType DATE = of(Kind.DATE);
    public static final DataType TIMESTAMP = of(Kind.TIMESTAMP);
    public static final DataType TIMESTAMPTZ = of(Kind.TIMESTAMPTZ);
    public static final DataType TIME = of(Kind.TIME);
    public static final DataType INTERVAL = of(Kind.INTERVAL);

    /** The type with no limit on length or digits. */
    public static DataType of(Kind kind) {
        return new DataType(kind, 0, 0);
    }

    /** Text of at most so many characters. */
    public static DataType varchar(int length) {
        return new DataType(Kind.VARCHAR, length, 0);
    }

    /** Text that is padded with spaces to so many characters. */
    public static DataType character(int length) {
        return new DataType(Kind.BPCHAR, length, 0);
    }

    /** Exact numbers of {@code precision} digits, {@code scale} of them after the point. */
    public static DataType numeric(int precision, int scale) {
        return new DataType(Kind.NUMERIC, precision, scale);
    }

    /** Arrays of one dimension, whose values are lists that may hold nulls. */
    public static DataType arrayOf(DataType element) {
        return new DataType(Kind.ARRAY, 0, 0, new ArrayOf(element));
    }

    /** Whether it is an array of some type. */
    public boolean isArray() {
        return kind == Kind.ARRAY;
    }

    /** The type of this array's elements. It is an {@code IllegalStateException} if this is no array. */
    public DataType elementType() {
        if (detail instanceof ArrayOf array) return array.element();
        if (kind == Kind.INT2VECTOR) return SMALLINT;
        if (kind == Kind.OIDVECTOR) return of(Kind.OID);
        throw new IllegalStateException(this + " has no element type.");
    }

    /** Intervals that keep nothing smaller than the last of the fields. */
    @SuppressWarnings("EnumOrdinal") // The order of the fields is part of the format.
    public static DataType interval(Interval.Fields fields) {
        return fields == Interval.Fields.ALL ? INTERVAL : new DataType(Kind.INTERVAL, fields.ordinal() + 1, -1);
    }

    /** This time, timestamp or interval, rounded to so many digits after the seconds' point, from 0 to 6. */
    public DataType withSecondsPrecision(int digits) {
        return new DataType(kind, Math.max(precision, 1), digits);
    }

    // Written out, because linking a record's own costs a new JVM tens of milliseconds.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DataType that
                && kind == that.kind
                && precision == that.precision
                && scale == that.scale
                && Objects.equals(detail, that.detail);
    }

    @Override
    public int hashCode() {
        return ((kind.hashCode() * 31 + precision) * 31 + scale) * 31 + Objects.hashCode(detail);
    }

    /** The type as SQL. */
    @Override
    public String toString() {
        if (detail != null) return detail.toSql();
        if (kind == Kind.BPCHAR && precision == 0) return "bpchar"; // A bare "character" has the length 1.

        if (precision == 0) return kind.sqlName();
        if (kind == Kind.TIME || kind == Kind.TIMESTAMP || kind == Kind.TIMESTAMPTZ)
            return kind.sqlName().replace(" with", "(" + scale + ") with");
        if (kind == Kind.INTERVAL && precision > 0 && precision <= Interval.Fields.values().length)
            return ("interval " + Interval.Fields.of(this).toSql()).strip() + (scale < 0 ? "" : "(" + scale + ")");
        return kind.sqlName() + "(" + precision + (kind == Kind.NUMERIC ? "," + scale : "") + ")";
    }
}
