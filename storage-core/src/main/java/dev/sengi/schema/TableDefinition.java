package dev.sengi.schema;

import java.util.List;

/**
 * A table with its constraints.
 *
 * @param indexes the indexes other than those that enforce a {@link UniqueKey}
 */
public record TableDefinition(
        String name, List<Column> columns, List<Constraint> constraints, List<IndexDefinition> indexes) {
    /** Copies the lists. */
    public TableDefinition {
        columns = List.copyOf(columns);
        constraints = List.copyOf(constraints);
        indexes = List.copyOf(indexes);
    }
}
