package dev.sengi.sql.catalog;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Types by the numbers that PostgreSQL's protocol has for them, which are those of {@code pg_type}. */
public final class TypeOids {
    private static final Map<Long, DataType> BUILT_IN = new HashMap<>();

    static {
        for (SqlType<?> type : SqlTypes.all()) {
            if (type.category() == TypeCategory.PSEUDO || type.equals(SqlTypes.ENUM)) continue;
            BUILT_IN.put(TypeEntry.oidOf(type), type.type());
            if (type.elementType() == null)
                BUILT_IN.put(TypeEntry.oidOf(type.arrayType()), type.arrayType().type());
        }
        for (SqlType<?> type : List.of(SqlTypes.RECORD, SqlTypes.VOID))
            BUILT_IN.put(TypeEntry.oidOf(type), type.type());
    }

    private TypeOids() {}

    /** Unsigned. */
    public static int of(DataType type) {
        return (int) TypeEntry.oidOf(type);
    }

    /** The bytes that PostgreSQL gives a value, or -1 if that varies. */
    public static int length(DataType type) {
        return TypeEntry.of(SqlTypes.of(type), isBuiltIn(type) ? Oids.PG_CATALOG : Oids.PUBLIC, "")
                .length();
    }

    public static boolean isBuiltIn(DataType type) {
        return SqlTypes.of(type.isArray() ? type.elementType() : type).category() != TypeCategory.ENUM;
    }

    /** Null for 0 and for {@code unknown}, which leave the type open. */
    public static @Nullable DataType find(Session session, int oid) {
        long number = Integer.toUnsignedLong(oid);
        if (number == Oids.NONE || number == TypeEntry.UNKNOWN) return null;
        DataType builtIn = BUILT_IN.get(number);
        if (builtIn != null) return builtIn;
        DataType own = session.catalog().type(Oids.idOf(number));
        if (own != null && of(own) == oid) return own;
        if (own != null && of(DataType.arrayOf(own)) == oid) return DataType.arrayOf(own);
        throw new SengiException(
                SqlState.UNDEFINED_OBJECT, "type with OID " + number + " does not exist; pg_type lists those that do");
    }

    /** The oid of a table, as {@code pg_class} has it. */
    public static int of(TableView table) {
        return (int) Oids.of(table.id());
    }
}
