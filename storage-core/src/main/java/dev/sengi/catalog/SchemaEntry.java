package dev.sengi.catalog;

import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.ObjectKind;

/** A schema. */
public record SchemaEntry(int id, String name, Attributes attributes) implements Entry {
    public static final int PUBLIC_ID = 1;

    /** The schema with which a database starts. It has no row until it is changed. */
    static final SchemaEntry PUBLIC = new SchemaEntry(PUBLIC_ID, SchemaNames.PUBLIC, Attributes.NONE);

    /** The row that says that it has been dropped. */
    static final SchemaEntry NO_PUBLIC = PUBLIC.named("");

    @Override
    public ObjectKind kind() {
        return ObjectKind.SCHEMA;
    }

    @Override
    public int schemaId() {
        return 0;
    }

    @Override
    public SchemaEntry with(Attributes changed) {
        return new SchemaEntry(id, name, changed);
    }

    @Override
    public SchemaEntry named(String newName) {
        return new SchemaEntry(id, newName, attributes);
    }

    public boolean isTemporary() {
        return attributes.get(Attribute.TEMPORARY);
    }

    boolean isNoPublic() {
        return id == PUBLIC_ID && name.isEmpty();
    }
}
