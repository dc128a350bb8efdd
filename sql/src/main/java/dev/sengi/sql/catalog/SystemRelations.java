package dev.sengi.sql.catalog;

import dev.sengi.schema.SchemaNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The list of the system's tables and views, to which one class for each family adds its own. */
final class SystemRelations {
    private static final SystemRelations ALL = new SystemRelations();

    private final Map<String, SystemRelation> byName = new LinkedHashMap<>();
    private long nextViewOid = 12000;

    private SystemRelations() {
        RelationCatalogs.declare(this);
        KeyCatalogs.declare(this);
        TypeCatalogs.declare(this);
        OperatorCatalog.declare(this);
        RoutineCatalogs.declare(this);
        TriggerCatalogs.declare(this);
        DependencyCatalogs.declare(this);
        InstanceCatalogs.declare(this);
        ActivityCatalogs.declare(this);
        EmptyCatalogs.declare(this);
        StandardTables.declare(this);
        StandardConstraints.declare(this);
    }

    static @Nullable SystemRelation named(String schema, String name) {
        return ALL.byName.get(SchemaNames.qualify(schema, name));
    }

    static List<SystemRelation> all() {
        return List.copyOf(ALL.byName.values());
    }

    /** A table of {@code pg_catalog}, with PostgreSQL's oid for it. */
    void table(long oid, String name, String columns, SystemRelation.Filler filler) {
        add(new SystemRelation(oid, SystemCatalog.PG_CATALOG, name, false, columns, filler));
    }

    /** A view of {@code pg_catalog}. */
    void view(String name, String columns, SystemRelation.Filler filler) {
        add(new SystemRelation(nextViewOid++, SystemCatalog.PG_CATALOG, name, true, columns, filler));
    }

    /** A view of {@code information_schema}. */
    void standard(String name, String columns, SystemRelation.Filler filler) {
        add(new SystemRelation(nextViewOid++, SystemCatalog.INFORMATION_SCHEMA, name, true, columns, filler));
    }

    private void add(SystemRelation relation) {
        byName.put(SchemaNames.qualify(relation.schema, relation.name()), relation);
    }
}
