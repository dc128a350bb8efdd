package dev.sengi.mapping;

import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.schema.Expression.ColumnRef;
import dev.sengi.schema.IndexKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A table's definition at one moment, with the format of its rows.
 *
 * @param plainColumns in order, the format's columns that are neither part of a unique key nor an identity
 */
@SuppressWarnings("ArrayRecordComponent") // The engine takes columns as an array, and mappings are never compared.
public record TableMapping<R>(TableView view, RowFormat<R> format, int[] plainColumns) {
    static <R> TableMapping<R> of(TableView view, RowFormat<R> format) {
        BitSet plain = (BitSet) format.columns().clone();
        for (IndexView index : view.indexes()) {
            for (Expression key : IndexFinder.keysOf(index)) {
                if (index.definition().unique() && key instanceof ColumnRef column)
                    plain.clear(view.columnIndex(column.name()));
            }
        }
        IntPredicate assignable = position -> view.columns().get(position).identity() == Column.Identity.NONE
                && view.columns().get(position).generation() == null;
        return new TableMapping<>(
                view, format, plain.stream().filter(assignable).toArray());
    }

    /** What a change makes of a stored row, as {@link RowFormat#write} gives it. */
    public @Nullable Object[] apply(UnaryOperator<R> change, @Nullable Object[] stored) {
        @Nullable Object[] copy = stored.clone();
        for (int i = 0; i < copy.length; i++) {
            if (copy[i] instanceof byte[] bytes) copy[i] = bytes.clone(); // The change may write into them.
        }
        return format.write(Objects.requireNonNull(change.apply(format.read(copy)), "a change must return a row"));
    }

    public @Nullable Object[] primaryKeyOf(@Nullable Object[] values) {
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

    /** In order, the positions at which a written row gives a value other than the stored one. */
    public static int[] changedColumns(@Nullable Object[] stored, @Nullable Object[] given) {
        int[] changed = new int[given.length];
        int count = 0;
        for (int i = 0; i < given.length; i++) {
            if (given[i] != Command.DEFAULT && !Objects.deepEquals(stored[i], given[i])) changed[count++] = i;
        }
        return Arrays.copyOf(changed, count);
    }
}
