package dev.sengi;

import dev.sengi.schema.Expression.ColumnRef;
import dev.sengi.schema.IndexKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.TableView;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A table's definition at one moment, with the format of its rows. */
record Binding<R>(TableView view, RowFormat<R> format) {
    /** What a change makes of a stored row, as {@link RowFormat#write} gives it. */
    @Nullable Object[] apply(UnaryOperator<R> change, @Nullable Object[] stored) {
        @Nullable Object[] copy = stored.clone();
        for (int i = 0; i < copy.length; i++) {
            if (copy[i] instanceof byte[] bytes) copy[i] = bytes.clone(); // The change may write into them.
        }
        return format.write(Objects.requireNonNull(change.apply(format.read(copy)), "a change must return a row"));
    }

    @Nullable Object[] primaryKeyOf(@Nullable Object[] values) {
        List<IndexKey> keys = IndexFinder.primaryKey(view).definition().keys();
        @Nullable Object[] key = new Object[keys.size()];
        for (int i = 0; i < key.length; i++) {
            String column = ((ColumnRef) keys.get(i).expression()).name();
            key[i] = values[view.columnIndex(column)];
            if (key[i] == Command.DEFAULT) {
                throw Misuse.argument("the row has no value for \"" + column + "\", which is needed to find it");
            }
        }
        return key;
    }

    static boolean changes(@Nullable Object stored, @Nullable Object given) {
        return given != Command.DEFAULT && !Objects.deepEquals(stored, given);
    }
}
