package dev.sengi.catalog;

import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import java.util.List;
import java.util.stream.Stream;

/** An object that only {@code sql} understands, such as a view. */
public record DefinitionEntry(int id, String name, Definition definition, Attributes attributes) implements Entry {
    @Override
    public ObjectKind kind() {
        return definition.kind();
    }

    @Override
    public List<Dependency> dependencies() {
        return Stream.concat(definition.dependencies().stream(), EntryTypes.enumsIn(this).stream())
                .distinct()
                .toList();
    }

    @Override
    public DefinitionEntry with(Attributes changed) {
        return new DefinitionEntry(id, name, definition, changed);
    }

    @Override
    public DefinitionEntry named(String newName) {
        return new DefinitionEntry(id, newName, definition, attributes);
    }

    public DefinitionEntry with(Definition changed) {
        return new DefinitionEntry(id, name, changed, attributes);
    }

    @Override
    public int tableId() {
        return kind() == ObjectKind.TRIGGER ? definition.dependencies().get(0).objectId() : 0;
    }

    @Override
    public int schemaId() {
        return kind() == ObjectKind.TRIGGER ? 0 : Entry.super.schemaId();
    }
}
