package dev.sengi.catalog;

import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import java.util.List;

/** One row of the catalog. Ids come from one counter, which also numbers files, constraints and sequences' counters. */
public sealed interface Entry
        permits TableEntry, IndexEntry, ForeignKeyEntry, SchemaEntry, SequenceEntry, DefinitionEntry {
    int id();

    String name();

    ObjectKind kind();

    Attributes attributes();

    Entry with(Attributes changed);

    Entry named(String newName);

    /** The table that it is or belongs to; else 0. */
    default int tableId() {
        return 0;
    }

    /** 0 if it has no file. */
    default int fileId() {
        return 0;
    }

    /** The schema that holds it; 0 for a schema, and for a foreign key or a trigger, whose name is its table's affair. */
    default int schemaId() {
        return attributes().get(Attribute.SCHEMA);
    }

    /** What must exist for as long as it does, apart from its schema. */
    default List<Dependency> dependencies() {
        return List.of();
    }

    /** Whether it is known by its table, and not by a name in a schema. */
    default boolean isNamedInTable() {
        return kind() == ObjectKind.CONSTRAINT || kind() == ObjectKind.TRIGGER;
    }
}
