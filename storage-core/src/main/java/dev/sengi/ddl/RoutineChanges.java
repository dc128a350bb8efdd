package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.DefinitionEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Definition;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.RoutineEditor;
import dev.sengi.table.SchemaView;
import dev.sengi.table.SearchPath;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Stores functions and triggers, through the session's guard. */
final class RoutineChanges implements RoutineEditor {
    private final SchemaView catalog;
    private final Editors editors;
    private final SchemaChanges guarded;

    RoutineChanges(Editors editors, SchemaChanges guarded) {
        this.catalog = editors.schema;
        this.editors = editors;
        this.guarded = guarded;
    }

    @Override
    public String claimName(String name) {
        return guarded.call(() -> {
            SchemaEntry schema = catalog.schemaToCreate(name);
            String local = Naming.checked(SchemaNames.localName(name));
            // No function is listed under its name alone, so this only takes the lock.
            catalog.claimName(ObjectKind.NameSpace.ROUTINES, schema.id(), local + "()");
            return SchemaNames.qualify(schema.isTemporary() ? SearchPath.TEMPORARY : schema.name(), local);
        });
    }

    @Override
    public boolean lock(int id, TableLockMode mode) {
        return guarded.attempt(() -> catalog.lockEntry(id, mode) != null);
    }

    @Override
    public int create(String name, Definition definition) {
        return guarded.call(() -> {
            editors.definitions.lockDependencies(name, definition);
            Attributes attributes = definition.kind() == ObjectKind.TRIGGER
                    ? Attributes.NONE
                    : Naming.inSchema(catalog.schemaToCreate(name).id());
            int id = catalog.newId();
            catalog.set(
                    id, new DefinitionEntry(id, Naming.checked(SchemaNames.localName(name)), definition, attributes));
            return id;
        });
    }

    @Override
    public void replace(int id, Definition definition) {
        change(id, old -> {
            editors.definitions.lockDependencies(old.name(), definition);
            return old.with(definition);
        });
    }

    @Override
    public void rename(int id, String name) {
        change(id, old -> {
            DefinitionEntry named = old.named(Naming.checked(SchemaNames.localName(name)));
            if (SchemaNames.schemaOf(name) == null) return named;
            return named.with(old.attributes()
                    .with(Attribute.SCHEMA, catalog.schemaToCreate(name).id()));
        });
    }

    @Override
    public void comment(int id, String text) {
        change(id, old -> old.with(old.attributes().with(Attribute.COMMENT, text)));
    }

    @Override
    public void drop(List<Integer> ids, boolean cascade) {
        guarded.change(() -> editors.drops.drop(
                ids.stream().flatMap(id -> Stream.ofNullable(catalog.entry(id))).toList(), cascade));
    }

    private void change(int id, UnaryOperator<DefinitionEntry> edit) {
        guarded.change(() -> catalog.set(id, edit.apply((DefinitionEntry) requireNonNull(catalog.entry(id)))));
    }
}
