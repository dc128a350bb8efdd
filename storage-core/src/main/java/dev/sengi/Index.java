package dev.sengi;

import dev.sengi.mapping.IndexHandle;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import java.util.function.Function;

/**
 * A handle on an index or unique key of a {@link Table}. It is thread-safe and holds no resource. The index is looked
 * up when the handle is used: 42704 if the table has no such index, and 55000 if it is not valid.
 *
 * @param <R> the class of the rows
 */
public final class Index<R> {
    final IndexHandle<R> handle;
    private final Table<R> table;

    Index(Table<R> table, Function<TableView, IndexView> finder) {
        this.table = table;
        handle = new IndexHandle<>(table.handle, finder);
    }

    /** The table whose rows it finds. */
    public Table<R> table() {
        return table;
    }
}
