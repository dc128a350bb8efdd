package dev.sengi.sql.catalog;

import dev.sengi.expression.Expressions;
import dev.sengi.schema.Column;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.spi.SessionActivity;
import dev.sengi.spi.TableView;
import dev.sengi.type.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The catalog as one statement reads it. Each part is worked out when it is first asked for and then kept, so that the
 * statement's joins and subqueries agree with each other, and a function that is called for each row stays cheap.
 */
public final class CatalogSnapshot {
    final Session session;
    final CatalogView live;
    final Map<SystemRelation, List<@Nullable Object[]>> computedRows = new HashMap<>();

    private @Nullable Map<Long, CatalogObject> objects;
    private final Map<Long, Optional<ClassEntry>> classes = new HashMap<>();
    private @Nullable Map<Long, ConstraintEntry> constraints;
    private @Nullable Map<Long, TypeEntry> types;
    private @Nullable List<SessionActivity> sessions;
    private @Nullable Map<Long, StoredRoutine> routines;
    private @Nullable Map<Long, StoredTrigger> triggers;

    public CatalogSnapshot(Session session) {
        this.session = session;
        live = session.catalog();
    }

    /** The engine's objects, by oid, in order of creation. */
    Map<Long, CatalogObject> objects() {
        if (objects == null) {
            objects = new LinkedHashMap<>();
            for (CatalogObject object : live.objects()) objects.put(Oids.of(object.id()), object);
        }
        return objects;
    }

    /** The names of all schemas, by oid. */
    Map<Long, String> schemas() {
        Map<Long, String> schemas = new LinkedHashMap<>();
        schemas.put(Oids.PG_CATALOG, SystemCatalog.PG_CATALOG);
        schemas.put(Oids.INFORMATION_SCHEMA, SystemCatalog.INFORMATION_SCHEMA);
        objects().forEach((oid, object) -> {
            if (object.kind() == ObjectKind.SCHEMA) schemas.put(oid, object.name());
        });
        return schemas;
    }

    /** The user's relations, and then the system's. */
    List<ClassEntry> relations() {
        return Stream.concat(
                        objects().keySet().stream(),
                        SystemRelations.all().stream().map(each -> each.oid))
                .flatMap(oid -> Stream.ofNullable(relation(oid)))
                .toList();
    }

    /** Those of one kind; see {@link ClassEntry#kind}. */
    List<ClassEntry> relations(char kind) {
        return relations().stream().filter(relation -> relation.kind() == kind).toList();
    }

    @Nullable
    ClassEntry relation(long oid) {
        return classes.computeIfAbsent(oid, key -> Optional.ofNullable(describe(oid)))
                .orElse(null);
    }

    /** By the engine's name, which is sought on the search path unless it is qualified. */
    @Nullable
    ClassEntry relation(String name) {
        if (SystemCatalog.find(session, name) instanceof SystemRelation system) return relation(system.oid);
        CatalogObject found = live.relation(name);
        return found == null ? null : relation(Oids.of(found.id()));
    }

    /** Whether its plain name finds it. */
    boolean isVisible(ClassEntry relation) {
        ClassEntry found = relation(relation.name());
        return found != null && found.oid() == relation.oid();
    }

    /** As SQL writes it, with its schema only if it needs one. */
    String visibleName(ClassEntry relation) {
        return isVisible(relation) ? Names.quote(relation.name()) : relation.writtenName();
    }

    private @Nullable ClassEntry describe(long oid) {
        CatalogObject object = objects().get(oid);
        if (object == null) return describeSystem(oid);
        ObjectKind kind = object.kind();
        if (kind.nameSpace() != ObjectKind.NameSpace.RELATIONS) return null;
        TableView table = kind == ObjectKind.TABLE || kind == ObjectKind.INDEX ? live.table(object.tableId()) : null;
        IndexView index = table == null
                ? null
                : table.indexes().stream()
                        .filter(each -> each.id() == object.id())
                        .findFirst()
                        .orElse(null);
        // Another session may have dropped it since it was listed.
        if (live.object(object.id()) == null || (kind == ObjectKind.INDEX && index == null)) return null;
        char letter = switch (kind) {
            case TABLE -> 'r';
            case INDEX -> 'i';
            case SEQUENCE -> 'S';
            default -> 'v';
        };
        return new ClassEntry(
                oid,
                object.id(),
                letter,
                Oids.of(object.schemaId()),
                object.schema(),
                object.name(),
                object.temporary(),
                table != null && index != null ? numbered(columnsOf(index, table)) : ViewBody.columnsOf(object, live),
                table,
                index);
    }

    private static @Nullable ClassEntry describeSystem(long oid) {
        for (SystemRelation system : SystemRelations.all()) {
            if (system.oid != oid) continue;
            long schema = system.schema.equals(SystemCatalog.PG_CATALOG) ? Oids.PG_CATALOG : Oids.INFORMATION_SCHEMA;
            return new ClassEntry(
                    oid,
                    0,
                    system.view ? 'v' : 'r',
                    schema,
                    system.schema,
                    system.name(),
                    false,
                    numbered(system.columns()),
                    null,
                    null);
        }
        return null;
    }

    private static List<Column> columnsOf(IndexView index, TableView table) {
        List<Column> columns = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (IndexKey key : index.definition().keys()) {
            String stem = Expressions.defaultName(key.expression());
            String name = stem;
            for (int suffix = 1; !taken.add(name); suffix++) name = stem + suffix;
            columns.add(Column.of(
                    name, Expressions.compile(key.expression(), table.columns()).type()));
        }
        for (String name : index.definition().included())
            columns.add(
                    Column.of(name, table.columns().get(table.columnIndex(name)).type()));
        return columns;
    }

    private static Map<Integer, Column> numbered(List<Column> columns) {
        Map<Integer, Column> numbered = new LinkedHashMap<>();
        for (Column column : columns) numbered.put(numbered.size() + 1, column);
        return numbered;
    }

    Map<Long, ConstraintEntry> constraints() {
        if (constraints == null) {
            constraints = new LinkedHashMap<>();
            for (ClassEntry table : relations('r')) {
                for (TableView.ConstraintView view : table.constraints())
                    constraints.put(Oids.of(view.id()), new ConstraintEntry(table, view));
            }
        }
        return constraints;
    }

    /** The table that a foreign key refers to; null for any other constraint. */
    @Nullable
    ClassEntry parentOf(ConstraintEntry constraint) {
        if (!(constraint.definition() instanceof ForeignKey key)) return null;
        String name = key.parentTable();
        return relation(SchemaNames.schemaOf(name) == null ? SchemaNames.qualify(SchemaNames.PUBLIC, name) : name);
    }

    Map<Long, StoredRoutine> routines() {
        if (routines == null) routines = stored(ObjectKind.FUNCTION, StoredRoutine::of);
        return routines;
    }

    Map<Long, StoredTrigger> triggers() {
        if (triggers == null) triggers = stored(ObjectKind.TRIGGER, StoredTrigger::of);
        return triggers;
    }

    private <T> Map<Long, T> stored(ObjectKind kind, BiFunction<CatalogView, Integer, @Nullable T> reader) {
        Map<Long, T> found = new LinkedHashMap<>();
        objects().forEach((oid, object) -> {
            T read = object.kind() == kind ? reader.apply(live, object.id()) : null;
            if (read != null) found.put(oid, read);
        });
        return found;
    }

    Map<Long, TypeEntry> types() {
        if (types == null) types = TypeEntry.all(this);
        return types;
    }

    List<SessionActivity> sessions() {
        if (sessions == null) sessions = session.monitor().sessions();
        return sessions;
    }
}
