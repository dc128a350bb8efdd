package dev.sengi.spi;

import dev.sengi.schema.SchemaNames;
import org.jspecify.annotations.Nullable;

/**
 * A schema or something in one, as the catalog lists it.
 *
 * @param schemaId 0 for a schema
 * @param schema the name of the schema that it is or is in
 * @param tableId the table that it is or belongs to; else 0
 */
public record CatalogObject(
        int id,
        ObjectKind kind,
        int schemaId,
        String schema,
        String name,
        int tableId,
        boolean temporary,
        @Nullable String comment) {
    /** The name by which the engine finds it, whatever the search path. */
    public String qualifiedName() {
        return SchemaNames.qualify(schema, name);
    }
}
