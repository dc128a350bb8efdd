package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.SequencePosition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sequence, read as a table of one row. */
public record SequenceTable(int id, String name) implements SystemTable {
    static final List<Column> COLUMNS = List.of(
            Column.of("last_value", DataType.BIGINT).notNull(),
            Column.of("log_cnt", DataType.BIGINT).notNull(),
            Column.of("is_called", DataType.BOOLEAN).notNull());

    @Override
    public List<Column> columns() {
        return COLUMNS;
    }

    @Override
    public List<@Nullable Object[]> rows(CatalogSnapshot catalog) {
        SequencePosition position = requireNonNull(catalog.live.sequence(id)).position();
        return List.<@Nullable Object[]>of(new Object[] {position.value(), 0L, position.called()});
    }
}
