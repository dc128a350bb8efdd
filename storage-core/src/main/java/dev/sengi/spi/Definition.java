package dev.sengi.spi;

import dev.sengi.schema.Column;
import java.util.List;

/**
 * What the engine keeps of an object that only {@code sql} understands.
 *
 * @param body opaque. It refers to other objects by id, so that renaming them does not touch it.
 * @param columns those of a view
 * @param dependencies all that the body refers to, none of which can be dropped without it
 */
public record Definition(ObjectKind kind, String body, List<Column> columns, List<Dependency> dependencies) {
    public Definition {
        columns = List.copyOf(columns);
        dependencies = List.copyOf(dependencies);
    }
}
