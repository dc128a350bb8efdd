package dev.sengi.sql.catalog;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Session;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code pg_class}: a row for each table, index, sequence and view. */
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
        for (CatalogObject object : session.catalog().objects()) {
            String kind = switch (object.kind()) {
                case TABLE -> "r";
                case INDEX -> "i";
                case SEQUENCE -> "S";
                case VIEW -> "v";
                default -> null;
            };
            if (kind != null) rows.add(new Object[] {(long) object.id(), object.name(), kind});
        }
        return rows;
    }
}
