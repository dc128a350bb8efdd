package dev.sengi.mapping;

import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An index of a table, which is looked up again only when the table's definition has changed. Thread-safe. */
public final class IndexHandle<R> {
    private record Found(TableView table, IndexView index) {}

    private final TableHandle<R> table;
    private final Function<TableView, IndexView> finder;
    private volatile @Nullable Found found;

    public IndexHandle(TableHandle<R> table, Function<TableView, IndexView> finder) {
        this.table = table;
        this.finder = finder;
    }

    public TableHandle<R> table() {
        return table;
    }

    @SuppressWarnings("ReferenceEquality") // The engine gives the same view until the definition changes.
    public IndexView in(TableView view) {
        Found known = found;
        if (known == null || known.table != view) {
            known = new Found(view, finder.apply(view));
            found = known;
        }
        return known.index;
    }
}
