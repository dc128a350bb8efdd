package dev.sengi.table;

import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.ObjectKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where one session looks for a name that has no schema: among its temporary objects, then along its path. */
public final class SearchPath {
    public static final List<String> DEFAULT = List.of(SchemaNames.PUBLIC);

    /** Stands for the session's own temporary schema. */
    public static final String TEMPORARY = "pg_temp";

    /** The schemas that {@code sql} computes, and that have no entries. */
    public static final Set<String> SYSTEM = Set.of("pg_catalog", "information_schema");

    private List<String> schemas = DEFAULT;
    private int temporaryId;
    private boolean isDefault = true;
    private final Map<String, CompiledTable> tables = new HashMap<>();
    private @Nullable Object tablesFrom;

    void set(List<String> names) {
        schemas = List.copyOf(names);
        noteChange();
    }

    List<String> names() {
        return schemas;
    }

    /** The id of the session's temporary schema, which a rollback may have taken away; 0 if it has had none. */
    int temporaryId() {
        return temporaryId;
    }

    void setTemporaryId(int id) {
        temporaryId = id;
        noteChange();
    }

    private void noteChange() {
        isDefault = temporaryId == 0 && schemas.equals(DEFAULT);
        tablesFrom = null;
    }

    /** What names have been found to mean, for as long as neither the path nor that set of compiled tables is replaced. */
    @SuppressWarnings("ReferenceEquality") // Each state of the catalog has a set of its own.
    Map<String, CompiledTable> tablesAmong(Object compiledTables) {
        if (tablesFrom != compiledTables) tables.clear();
        tablesFrom = compiledTables;
        return tables;
    }

    /** Whether names mean here what they do in a new session. */
    boolean isDefault() {
        return isDefault;
    }

    @Nullable
    SchemaEntry schema(Entries entries, String name) {
        if (name.equals(TEMPORARY)) return entries.get(temporaryId) instanceof SchemaEntry own ? own : null;
        SchemaEntry schema = entries.schema(name);
        return schema == null || isForeign(schema) ? null : schema;
    }

    /** Whether it holds another session's temporary objects. */
    boolean isForeign(SchemaEntry schema) {
        return schema.isTemporary() && schema.id() != temporaryId;
    }

    /** Where a name without a schema is made. */
    @Nullable
    String firstUsable(Entries entries) {
        return schemas.stream()
                .filter(name -> name.equals(TEMPORARY) || SYSTEM.contains(name) || schema(entries, name) != null)
                .findFirst()
                .orElse(null);
    }

    /** Those that exist. */
    List<String> existing(Entries entries) {
        Set<String> names = new LinkedHashSet<>();
        for (String name : schemas) {
            SchemaEntry schema = schema(entries, name);
            if (schema != null) names.add(schema.name());
            else if (SYSTEM.contains(name)) names.add(name);
        }
        return List.copyOf(names);
    }

    @Nullable
    Entry find(Entries entries, ObjectKind.NameSpace space, String name) {
        if (space == ObjectKind.NameSpace.SCHEMAS) return schema(entries, name);
        String qualifier = SchemaNames.schemaOf(name);
        if (qualifier != null) return findIn(entries, qualifier, space, SchemaNames.localName(name));
        Entry found = schemas.contains(TEMPORARY) ? null : findIn(entries, TEMPORARY, space, name);
        for (int i = 0; found == null && i < schemas.size(); i++) found = findIn(entries, schemas.get(i), space, name);
        return found;
    }

    /** Those of the first schema on the path come first. Only a qualified name finds a temporary one. */
    List<Entry> routines(Entries entries, String name) {
        String qualifier = SchemaNames.schemaOf(name);
        List<Entry> found = new ArrayList<>();
        for (String each : qualifier != null ? List.of(qualifier) : schemas) {
            SchemaEntry schema = schema(entries, each);
            if (schema != null && (qualifier != null || !schema.isTemporary()))
                found.addAll(entries.routines(schema.id(), SchemaNames.localName(name)));
        }
        return found;
    }

    private @Nullable Entry findIn(Entries entries, String schemaName, ObjectKind.NameSpace space, String name) {
        SchemaEntry schema = schema(entries, schemaName);
        return schema == null ? null : entries.named(space, schema.id(), name);
    }
}
