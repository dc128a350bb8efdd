package dev.sengi.jdbc.convert;

import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How each of Sengi's types is described to JDBC. The answers are those of PostgreSQL's driver. */
public final class JdbcTypes {
    public static final String LARGE_OBJECTS = "large objects; use bytea and text";
    public static final String TIMES_OF_DAY = "times of day; use a timestamp";

    /**
     * One type's description.
     *
     * @param code from {@link Types}
     * @param objectClass what {@link ResultSet#getObject(int)} gives
     * @param precision the most digits, characters or bytes when the column sets no limit; 0 for a numeric
     * @param width the most characters of its text form
     */
    public record Facts(int code, String name, Class<?> objectClass, int precision, int scale, int width) {}

    private static final int UNLIMITED = Integer.MAX_VALUE;

    private JdbcTypes() {}

    public static Facts of(DataType type) {
        int limit = type.precision();
        int length = limit == 0 ? UNLIMITED : limit;
        return switch (type.kind()) {
            case BOOLEAN -> new Facts(Types.BIT, "bool", Boolean.class, 1, 0, 1);
            case SMALLINT -> new Facts(Types.SMALLINT, "int2", Integer.class, 5, 0, 6);
            case INTEGER -> new Facts(Types.INTEGER, "int4", Integer.class, 10, 0, 11);
            case BIGINT -> new Facts(Types.BIGINT, "int8", Long.class, 19, 0, 20);
            case REAL -> new Facts(Types.REAL, "float4", Float.class, 8, 8, 15);
            case DOUBLE -> new Facts(Types.DOUBLE, "float8", Double.class, 17, 17, 25);
            case NUMERIC ->
                new Facts(
                        Types.NUMERIC,
                        "numeric",
                        BigDecimal.class,
                        limit,
                        type.scale(),
                        limit == 0 ? UNLIMITED : limit + (type.scale() == 0 ? 1 : 2));
            case TEXT -> new Facts(Types.VARCHAR, "text", String.class, UNLIMITED, 0, UNLIMITED);
            case VARCHAR -> new Facts(Types.VARCHAR, "varchar", String.class, length, 0, length);
            case BYTEA -> new Facts(Types.BINARY, "bytea", byte[].class, UNLIMITED, 0, UNLIMITED);
            case UUID -> new Facts(Types.OTHER, "uuid", UUID.class, 36, 0, 36);
            case DATE -> new Facts(Types.DATE, "date", Date.class, 13, 0, 13);
            case TIMESTAMP -> new Facts(Types.TIMESTAMP, "timestamp", Timestamp.class, 29, 6, 29);
            case TIMESTAMPTZ -> new Facts(Types.TIMESTAMP, "timestamptz", Timestamp.class, 35, 6, 35);
        };
    }

    /** The type that a code from {@link Types} asks for. */
    static DataType fromCode(int code) throws SQLException {
        DataType type = find(code);
        if (type != null) return type;
        throw SqlExceptions.unsupported(
                code == Types.TIME || code == Types.TIME_WITH_TIMEZONE ? TIMES_OF_DAY : "the JDBC type " + code);
    }

    /** Null if Sengi has no such type. */
    static @Nullable DataType find(int code) {
        return switch (code) {
            case Types.BIT, Types.BOOLEAN -> DataType.BOOLEAN;
            case Types.TINYINT, Types.SMALLINT -> DataType.SMALLINT;
            case Types.INTEGER -> DataType.INTEGER;
            case Types.BIGINT -> DataType.BIGINT;
            case Types.REAL -> DataType.REAL;
            case Types.FLOAT, Types.DOUBLE -> DataType.DOUBLE;
            case Types.NUMERIC, Types.DECIMAL -> DataType.NUMERIC;
            case Types.CHAR,
                    Types.VARCHAR,
                    Types.LONGVARCHAR,
                    Types.NCHAR,
                    Types.NVARCHAR,
                    Types.LONGNVARCHAR,
                    Types.CLOB,
                    Types.NCLOB -> DataType.TEXT;
            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> DataType.BYTEA;
            case Types.DATE -> DataType.DATE;
            case Types.TIMESTAMP -> DataType.TIMESTAMP;
            case Types.TIMESTAMP_WITH_TIMEZONE -> DataType.TIMESTAMPTZ;
            default -> null;
        };
    }

    public static boolean isNumber(DataType type) {
        return Number.class.isAssignableFrom(type.kind().valueClass());
    }

    public static boolean isInteger(DataType type) {
        return type.kind() == Kind.SMALLINT || type.kind() == Kind.INTEGER || type.kind() == Kind.BIGINT;
    }

    public static boolean isText(DataType type) {
        return type.kind().valueClass() == String.class;
    }
}
