package dev.sengi.sql.catalog;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code pg_class}: a row for each table and index. */
final class PgClass implements SystemTable {
    @Override
    public String name() {
        return "pg_class";
    }

    @Override
    public List<Column> columns() {
        return List.of(
                Column.of("oid", DataType.BIGINT),
                Column.of("relname", DataType.TEXT),
                Column.of("relkind", DataType.TEXT));
    }

    @Override
    public List<@Nullable Object[]> rows(Session session) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (TableView table : session.tables()) {
            rows.add(new Object[] {(long) table.id(), table.name(), "r"});
            for (IndexView index : table.indexes()) rows.add(new Object[] {(long) index.id(), index.name(), "i"});
        }
        return rows;
    }
}
