package dev.sengi.mapping;

import dev.sengi.spi.TableView;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A table by name, which keeps its mapping for as long as its definition holds. Thread-safe. */
public final class TableHandle<R> {
    private final String name;
    private final Function<TableView, RowFormat<R>> formats;
    private volatile @Nullable TableMapping<R> mapping;

    public TableHandle(String name, Function<TableView, RowFormat<R>> formats) {
        this.name = Objects.requireNonNull(name);
        this.formats = formats;
    }

    public String name() {
        return name;
    }

    @SuppressWarnings("ReferenceEquality") // The engine gives the same view until the definition changes.
    public TableMapping<R> mappingFor(TableView view) {
        TableMapping<R> known = mapping;
        if (known == null || known.view() != view) {
            known = TableMapping.of(view, formats.apply(view));
            mapping = known;
        }
        return known;
    }
}
