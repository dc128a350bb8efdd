package dev.sengi.ddl;

import dev.sengi.catalog.DefinitionEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.table.CatalogErrors;
import dev.sengi.table.SchemaView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Stores what only {@code sql} understands. */
final class DefinitionEditor {
    private final SchemaView catalog;

    DefinitionEditor(SchemaView catalog) {
        this.catalog = catalog;
    }

    void define(String name, Definition definition, boolean orReplace) {
        requireDistinct(definition.columns());
        lockDependencies(name, definition);
        SchemaEntry schema = catalog.schemaToCreate(name);
        String local = SchemaNames.localName(name);
        if (catalog.claimName(definition.kind().nameSpace(), schema.id(), Naming.checked(local))) {
            int id = catalog.newId();
            catalog.set(id, new DefinitionEntry(id, local, definition, Naming.inSchema(schema.id())));
            return;
        }
        if (!orReplace) throw CatalogErrors.taken(definition.kind(), local);
        DefinitionEntry old = lock(definition.kind(), SchemaNames.qualify(schema.name(), local));
        requireKept(old.definition().columns(), definition.columns());
        catalog.set(old.id(), old.with(definition));
    }

    /** So that a drop of any of them waits, and then finds the new entry. */
    void lockDependencies(String name, Definition definition) {
        for (Dependency needed : definition.dependencies()) {
            if (catalog.lockEntry(needed.objectId(), TableLockMode.ACCESS_SHARE) == null)
                throw new SengiException(
                        SqlState.UNDEFINED_OBJECT,
                        "something that \"" + SchemaNames.display(name) + "\" needs has been dropped");
        }
    }

    private static void requireDistinct(List<Column> columns) {
        Set<String> names = new HashSet<>();
        for (Column column : columns) {
            if (!names.add(Naming.checked(column.name())))
                throw new SengiException(
                        SqlState.DUPLICATE_COLUMN, "column \"" + column.name() + "\" specified more than once");
        }
    }

    private static void requireKept(List<Column> old, List<Column> columns) {
        if (columns.size() < old.size()) throw invalid("cannot drop columns from view");
        for (int i = 0; i < old.size(); i++) {
            Column was = old.get(i);
            Column is = columns.get(i);
            if (!was.name().equals(is.name()))
                throw invalid("cannot change name of view column \"%s\" to \"%s\"".formatted(was.name(), is.name()));
            if (!was.type().equals(is.type()))
                throw invalid("cannot change data type of view column \"%s\" from %s to %s"
                        .formatted(was.name(), was.type(), is.type()));
        }
    }

    private static SengiException invalid(String message) {
        return new SengiException(SqlState.INVALID_TABLE_DEFINITION, message + ". Drop the view and create it again.");
    }

    void renameColumn(String name, String column, String newName) {
        DefinitionEntry view = lock(ObjectKind.VIEW, name);
        Definition old = view.definition();
        List<Column> columns = new ArrayList<>(old.columns());
        int position = positionOf(view, column);
        columns.set(position, columns.get(position).named(newName));
        requireDistinct(columns);
        catalog.set(view.id(), view.with(new Definition(old.kind(), old.body(), columns, old.dependencies())));
    }

    static int positionOf(DefinitionEntry entry, String column) {
        int position =
                entry.definition().columns().stream().map(Column::name).toList().indexOf(column);
        if (position >= 0) return position;
        throw new SengiException(
                SqlState.UNDEFINED_COLUMN,
                "column \"%s\" of relation \"%s\" does not exist".formatted(column, entry.name()));
    }

    private DefinitionEntry lock(ObjectKind kind, String name) {
        return (DefinitionEntry) catalog.lockExisting(kind, name, TableLockMode.ACCESS_EXCLUSIVE);
    }
}
