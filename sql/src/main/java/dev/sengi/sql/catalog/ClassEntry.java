package dev.sengi.sql.catalog;

import dev.sengi.schema.Column;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.type.Names;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A table, index, sequence or view, the user's or the system's, as {@code pg_class} has it.
 *
 * @param kind {@code r}, {@code i}, {@code S} or {@code v}
 * @param id the engine's; 0 for the system's own
 * @param columns by their numbers, in order
 * @param table the stored table that it is, or that it is an index of
 */
record ClassEntry(
        long oid,
        int id,
        char kind,
        long schemaOid,
        String schema,
        String name,
        boolean temporary,
        Map<Integer, Column> columns,
        @Nullable TableView table,
        @Nullable IndexView index) {
    boolean isTableOrView() {
        return kind == 'r' || kind == 'v';
    }

    boolean isStoredTable() {
        return kind == 'r' && table != null;
    }

    /** 0 if it has no such column. */
    int numberOf(String column) {
        for (Map.Entry<Integer, Column> each : columns.entrySet()) {
            if (each.getValue().name().equals(column)) return each.getKey();
        }
        return 0;
    }

    List<Integer> numbersOf(List<String> names) {
        return names.stream().map(this::numberOf).toList();
    }

    List<IndexView> indexes() {
        return kind == 'r' && table != null ? table.indexes() : List.of();
    }

    List<TableView.ConstraintView> constraints() {
        return kind == 'r' && table != null ? table.constraints() : List.of();
    }

    /** The id of the sequence that numbers the column, or 0. */
    int sequenceOf(Column column) {
        return kind == 'r' && table != null ? table.sequenceId(table.columnIndex(column.name())) : 0;
    }

    /** The highest number that a column has had. */
    int columnCount() {
        return columns.size()
                + (kind == 'r' && table != null ? table.droppedColumns().size() : 0);
    }

    /** As SQL writes it, with its schema. */
    String writtenName() {
        return Names.quote(schema) + "." + Names.quote(name);
    }
}
