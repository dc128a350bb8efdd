package dev.sengi.tools.transfer;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequencePosition;
import dev.sengi.spi.SequenceView;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.catalog.ViewBody;
import dev.sengi.type.EnumLabels;
import dev.sengi.type.Names;
import dev.sengi.type.TypeCast;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The statements of a dump that are about all but tables and their indexes. */
public final class ObjectSql {
    private final CatalogView catalog;
    private final List<CatalogObject> objects;
    private final RoutineSql routines;

    ObjectSql(Session session) {
        this.catalog = session.catalog();
        this.routines = new RoutineSql(session);
        this.objects = catalog.objects();
    }

    /** What tables may need. */
    List<String> beforeTables() {
        List<String> statements = new ArrayList<>();
        for (CatalogObject schema : all(ObjectKind.SCHEMA)) {
            if (!schema.name().equals(SchemaNames.PUBLIC)) statements.add("create schema " + nameOf(schema) + ";");
        }
        all(ObjectKind.TYPE).forEach(type -> createEnum(type, statements));
        for (CatalogObject object : all(ObjectKind.SEQUENCE)) {
            SequenceView sequence = requireNonNull(catalog.sequence(object.id()));
            if (!sequence.identity())
                statements.add("create sequence " + nameOf(object) + " as "
                        + sequence.options().type() + options(sequence.options()) + ";");
        }
        return statements;
    }

    private void createEnum(CatalogObject type, List<String> statements) {
        EnumLabels labels = requireNonNull(EnumLabels.in(requireNonNull(catalog.type(type.id()))));
        String name = nameOf(type);
        statements.add(labels.labels().stream()
                .map(label -> text(label.text()))
                .collect(Collectors.joining(", ", "create type " + name + " as enum (", ");")));
        for (EnumLabels.TextCast cast : labels.casts()) {
            String other = cast.text().sqlName();
            String level = cast.level() == TypeCast.Level.EXPLICIT
                    ? ""
                    : " as " + cast.level().name().toLowerCase(Locale.ROOT);
            statements.add("create cast (" + (cast.toEnum() ? other + " as " + name : name + " as " + other)
                    + ") with inout" + level + ";");
        }
    }

    /** The clause of an identity column; empty for any other. A serial gets its default once it owns its sequence. */
    String identity(TableView table, int position) {
        Column column = table.columns().get(position);
        if (column.identity() == Column.Identity.NONE || column.identity() == Column.Identity.SERIAL) return "";
        int id = table.sequenceId(position);
        return SchemaSql.identity(column) + " (sequence name " + nameOf(object(id))
                + options(requireNonNull(catalog.sequence(id)).options()) + ")";
    }

    /** Those that are not the defaults, each behind a space. */
    public static String options(SequenceOptions options) {
        boolean up = options.increment() > 0;
        long highest = SequenceOptions.highest(options.type());
        return (options.start() == (up ? options.min() : options.max()) ? "" : " start with " + options.start())
                + (options.increment() == 1 ? "" : " increment by " + options.increment())
                + (options.min() == (up ? 1 : ~highest) ? "" : " minvalue " + options.min())
                + (options.max() == (up ? highest : -1) ? "" : " maxvalue " + options.max())
                + (options.cache() == 1 ? "" : " cache " + options.cache())
                + (options.cycle() ? " cycle" : "");
    }

    /** What needs tables. */
    List<String> afterTables() {
        List<String> statements = new ArrayList<>();
        all(ObjectKind.SEQUENCE).forEach(sequence -> finishSequence(sequence, statements));
        all(ObjectKind.TABLE).forEach(table -> setSerialDefaults(table, statements));
        if (!all(ObjectKind.FUNCTION).isEmpty()) statements.add("set local check_function_bodies = off;");
        createViewsAndRoutines(statements);
        List<TableView> tables = all(ObjectKind.TABLE).stream()
                .map(table -> requireNonNull(catalog.table(table.id())))
                .toList();
        tables.forEach(table -> routines.addDefaultsAndChecks(table, statements));
        tables.forEach(table -> routines.addTriggers(table, statements));
        objects.forEach(object -> addComments(object, statements));
        return statements;
    }

    private void finishSequence(CatalogObject object, List<String> statements) {
        SequenceView sequence = requireNonNull(catalog.sequence(object.id()));
        Dependency owner = sequence.owner();
        if (owner != null && !sequence.identity()) {
            CatalogObject table = object(owner.objectId());
            statements.add("alter sequence " + nameOf(object) + " owned by "
                    + columnOf(
                            table,
                            requireNonNull(ViewBody.columnsOf(table, catalog).get(owner.columnNumber()))) + ";");
        }
        SequencePosition position = sequence.position();
        if (!position.equals(new SequencePosition(sequence.options().start(), false)))
            statements.add("select setval(" + text(nameOf(object)) + ", " + position.value() + ", " + position.called()
                    + ");");
    }

    private void setSerialDefaults(CatalogObject object, List<String> statements) {
        TableView table = requireNonNull(catalog.table(object.id()));
        for (int i = 0; i < table.columns().size(); i++) {
            Column column = table.columns().get(i);
            if (column.identity() != Column.Identity.SERIAL) continue;
            statements.add("alter table " + nameOf(object) + " alter column " + Names.quote(column.name())
                    + " set default nextval(" + text(nameOf(object(table.sequenceId(i)))) + ");");
        }
    }

    /** Each after those that it needs, which may be younger if it has been replaced. */
    private void createViewsAndRoutines(List<String> statements) {
        Map<Integer, CatalogObject> left = new LinkedHashMap<>();
        objects.stream()
                .filter(object -> object.kind() == ObjectKind.VIEW || object.kind() == ObjectKind.FUNCTION)
                .forEach(object -> left.put(object.id(), object));
        while (!left.isEmpty()) {
            List<CatalogObject> ready = left.values().stream()
                    .filter(object -> catalog.dependencies(object.id()).stream()
                            .noneMatch(needed -> left.containsKey(needed.objectId())))
                    .toList();
            if (ready.isEmpty()) {
                // They need each other in a circle: each view stands in with its columns alone, and is then replaced.
                List<CatalogObject> views = left.values().stream()
                        .filter(object -> object.kind() == ObjectKind.VIEW)
                        .toList();
                views.forEach(view -> statements.add(createView("create", view, placeholderFor(view))));
                left.values().stream()
                        .filter(object -> object.kind() == ObjectKind.FUNCTION)
                        .forEach(routine -> statements.add(routines.create(routine)));
                views.forEach(view -> statements.add(createView("create or replace", view, queryOf(view))));
                return;
            }
            ready.forEach(object -> statements.add(
                    object.kind() == ObjectKind.VIEW
                            ? createView("create", object, queryOf(object))
                            : routines.create(object)));
            ready.forEach(object -> left.remove(object.id()));
        }
    }

    private String queryOf(CatalogObject view) {
        return ViewBody.toSql(requireNonNull(catalog.definition(view.id())), catalog, true);
    }

    private String placeholderFor(CatalogObject view) {
        return ViewBody.columnsOf(view, catalog).values().stream()
                .map(column -> "null::" + column.type())
                .collect(Collectors.joining(", ", "select ", ""));
    }

    private String createView(String verb, CatalogObject view, String query) {
        String columns = ViewBody.columnsOf(view, catalog).values().stream()
                .map(column -> Names.quote(column.name()))
                .collect(Collectors.joining(", "));
        return verb + " view " + nameOf(view) + (columns.isEmpty() ? "" : " (" + columns + ")") + " as " + query + ";";
    }

    private void addComments(CatalogObject object, List<String> statements) {
        if (object.comment() != null && !isInvalidIndex(object)) {
            String name = object.kind() == ObjectKind.CONSTRAINT || object.kind() == ObjectKind.TRIGGER
                    ? Names.quote(object.name()) + " on " + nameOf(object(object.tableId()))
                    : nameOf(object);
            String target = object.kind() == ObjectKind.FUNCTION
                    ? routines.target(object)
                    : object.kind().word() + " " + name;
            statements.add("comment on " + target + " is " + text(object.comment()) + ";");
        }
        if (object.kind() != ObjectKind.TABLE && object.kind() != ObjectKind.VIEW) return;
        ViewBody.columnsOf(object, catalog).forEach((number, column) -> {
            String comment = catalog.columnComment(object.id(), number);
            if (comment != null)
                statements.add("comment on column " + columnOf(object, column) + " is " + text(comment) + ";");
        });
    }

    /** A dump leaves those out. */
    private boolean isInvalidIndex(CatalogObject object) {
        return object.kind() == ObjectKind.INDEX
                && requireNonNull(catalog.table(object.tableId())).indexes().stream()
                        .anyMatch(index -> index.id() == object.id() && index.state() != IndexState.VALID);
    }

    private List<CatalogObject> all(ObjectKind kind) {
        return objects.stream().filter(object -> object.kind() == kind).toList();
    }

    private CatalogObject object(int id) {
        return requireNonNull(catalog.object(id));
    }

    private static String nameOf(CatalogObject object) {
        return object.kind() == ObjectKind.SCHEMA
                ? Names.quote(object.name())
                : SchemaSql.table(SchemaNames.shortest(object.schema(), object.name()));
    }

    private static String columnOf(CatalogObject relation, Column column) {
        return nameOf(relation) + "." + Names.quote(column.name());
    }

    private static String text(String value) {
        StringBuilder sql = new StringBuilder();
        ValueSql.write(value, DataType.TEXT, sql::append);
        return sql.toString();
    }
}
