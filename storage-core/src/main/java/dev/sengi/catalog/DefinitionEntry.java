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
}
