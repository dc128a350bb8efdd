package dev.sengi;

import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A handle on an index or unique key of a {@link Table}. It is thread-safe and holds no resource. The index is looked
 * up when the handle is used: 42704 if the table has no such index, and 55000 if it is not valid.
 *
 * @param <R> the class of the rows
 */
public final class Index<R> {
    private final Table<R> table;
    private final Function<TableView, IndexView> finder;
    private volatile @Nullable Found found;

    private record Found(TableView table, IndexView index) {}

    Index(Table<R> table, Function<TableView, IndexView> finder) {
        this.table = table;
        this.finder = finder;
    }

    /** The table whose rows it finds. */
    public Table<R> table() {
        return table;
    }

    @SuppressWarnings("ReferenceEquality") // The engine gives the same view until the definition changes.
    IndexView in(TableView view) {
        Found known = found;
        if (known == null || known.table != view) {
            known = new Found(view, finder.apply(view));
            found = known;
        }
        return known.index;
    }
}
