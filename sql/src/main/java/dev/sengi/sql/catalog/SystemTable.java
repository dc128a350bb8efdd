package dev.sengi.sql.catalog;

import dev.sengi.schema.Column;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A read-only table whose rows are computed each time that it is read. */
public interface SystemTable {
    String name();

    List<Column> columns();

    /** The rows as the catalog stands. They must not be changed. */
    List<@Nullable Object[]> rows(CatalogSnapshot catalog);
}
