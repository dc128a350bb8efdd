package dev.sengi.sql.catalog;

import dev.sengi.schema.Column;
import dev.sengi.spi.Session;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A read-only table whose rows are computed each time that it is read. */
public interface SystemTable {
    String name();

    List<Column> columns();

    /** The rows as the session's catalog stands at this moment. */
    List<@Nullable Object[]> rows(Session session);
}
