package dev.sengi.jdbc.convert;

import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.type.JdbcProfile;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import dev.sengi.type.WholeNumberType;
import java.sql.SQLException;
import java.sql.Types;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How each of Sengi's types is described to JDBC. The answers are those of PostgreSQL's driver. */
public final class JdbcTypes {

    private static final Map<Integer, DataType> BY_CODE = new HashMap<>();

    static {
        for (SqlType<?> type : SqlTypes.all()) {
            for (int code : type.jdbcCodes()) BY_CODE.put(code, type.type());
        }
    }

    private JdbcTypes() {}

    public static JdbcProfile of(DataType type) {
        return SqlTypes.of(type).jdbcProfile(type);
    }

    public static String nameOf(DataType type) {
        return SqlTypes.of(type).internalName();
    }

    /** The type that a code from {@link Types} asks for. */
    static DataType fromCode(int code) throws SQLException {
        DataType type = find(code);
        if (type != null) return type;
        throw SqlExceptions.unsupported(
                code == Types.TIME_WITH_TIMEZONE
                        ? "times with a time zone; use a time or a timestamp"
                        : "the JDBC type " + code);
    }

    /** Null if Sengi has no such type. */
    static @Nullable DataType find(int code) {
        return BY_CODE.get(code);
    }

    public static boolean isNumber(DataType type) {
        return SqlTypes.of(type).category() == TypeCategory.NUMBER;
    }

    public static boolean isInteger(DataType type) {
        return SqlTypes.of(type) instanceof WholeNumberType;
    }

    public static boolean isText(DataType type) {
        return SqlTypes.of(type).category() == TypeCategory.STRING;
    }
}
