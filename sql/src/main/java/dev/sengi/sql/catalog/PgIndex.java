package dev.sengi.sql.catalog;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code pg_index}: a row for each index, in any state. */
final class PgIndex implements SystemTable {
    @Override
    public String name() {
        return "pg_index";
    }

    @Override
    public List<Column> columns() {
        return List.of(
                Column.of("indexrelid", DataType.BIGINT),
                Column.of("indrelid", DataType.BIGINT),
                Column.of("indisunique", DataType.BOOLEAN),
                Column.of("indisprimary", DataType.BOOLEAN),
                Column.of("indisvalid", DataType.BOOLEAN),
                Column.of("indisready", DataType.BOOLEAN));
    }

    @Override
    public List<@Nullable Object[]> rows(Session session) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (TableView table : session.tables()) {
            for (IndexView index : table.indexes()) {
                UniqueKey key = index.constraint();
                boolean valid = index.state() == IndexState.VALID;
                boolean ready = valid || index.state() == IndexState.READY;
                rows.add(new Object[] {
                    (long) index.id(),
                    (long) table.id(),
                    index.definition().unique(),
                    key != null && key.primary(),
                    valid,
                    ready
                });
            }
        }
        return rows;
    }
}
