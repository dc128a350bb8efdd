package dev.sengi.sql.catalog;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.Session;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The system tables by name. */
public final class SystemCatalog {
    private static final Map<String, SystemTable> TABLES = Stream.of(new PgClass(), new PgConstraint(), new PgIndex())
            .collect(Collectors.toUnmodifiableMap(SystemTable::name, table -> table));

    private SystemCatalog() {}

    /** Null if no system table has the name. */
    public static @Nullable SystemTable find(String name) {
        String schema = SchemaNames.schemaOf(name);
        return schema == null || schema.equals("pg_catalog") ? TABLES.get(SchemaNames.localName(name)) : null;
    }

    /** Fails if the name is one of the catalog's tables, and no stored table has it too. */
    public static void refuseChange(Session session, String table) {
        if (find(table) != null && session.findTable(table) == null) {
            throw new SengiException(
                    SqlState.INSUFFICIENT_PRIVILEGE,
                    "\"" + SchemaNames.localName(table) + "\" is a system catalog, which can only be read");
        }
    }
}
