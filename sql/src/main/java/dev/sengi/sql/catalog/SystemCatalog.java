package dev.sengi.sql.catalog;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.Session;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the system tables by name. For any other name it loads none of their classes. */
public final class SystemCatalog {
    static final String PG_CATALOG = "pg_catalog";
    static final String INFORMATION_SCHEMA = "information_schema";

    /** Release 1.0.0 had only these, so a stored table with another's name keeps that name. */
    private static final Set<String> NEVER_HIDDEN = Set.of("pg_class", "pg_constraint", "pg_index");

    private SystemCatalog() {}

    /** Null if the name does not stand for a system table. */
    public static @Nullable SystemTable find(Session session, String name) {
        String schema = SchemaNames.schemaOf(name);
        if (schema != null) {
            boolean system = schema.equals(PG_CATALOG) || schema.equals(INFORMATION_SCHEMA);
            return system ? SystemRelations.named(schema, SchemaNames.localName(name)) : null;
        }
        if (!name.startsWith("pg_")) return null;
        boolean hidden = !NEVER_HIDDEN.contains(name) && session.catalog().relation(name) != null;
        return hidden ? null : SystemRelations.named(PG_CATALOG, name);
    }

    /** As {@link #refuseChange}, for a statement that may make a relation, and so hide a system table. */
    public static void refuseDefinition(Session session, String tag, String table) {
        boolean hides = (tag.equals("CREATE TABLE") || tag.equals("CREATE VIEW"))
                && SchemaNames.schemaOf(table) == null
                && !NEVER_HIDDEN.contains(table);
        if (!hides) refuseChange(session, table);
    }

    /** Fails if the name is one of the catalog's tables, and no stored table has it too. */
    public static void refuseChange(Session session, String table) {
        if (find(session, table) != null && session.findTable(table) == null) {
            throw new SengiException(
                    SqlState.INSUFFICIENT_PRIVILEGE,
                    "\"" + SchemaNames.localName(table) + "\" is a system catalog, which can only be read");
        }
    }
}
