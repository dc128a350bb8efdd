package dev.sengi.statement;

import dev.sengi.mapping.IndexHandle;
import dev.sengi.mapping.JavaValues;
import dev.sengi.mapping.Misuse;
import dev.sengi.mapping.TableHandle;
import dev.sengi.schema.DataType;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which rows a query is about, in the user's values.
 *
 * @param wholeKey whether {@code prefix} must be a whole unique key
 */
@SuppressWarnings("ArrayRecordComponent") // Made once per look-up, and never compared.
public record Selection<R>(
        TableHandle<R> table,
        @Nullable IndexHandle<R> index,
        boolean wholeKey,
        @Nullable Object[] prefix,
        @Nullable Bound low,
        @Nullable Bound high,
        boolean backwards,
        @Nullable Predicate<R> filter,
        long limit,
        @Nullable Lock lock) {
    private static final @Nullable Object[] NO_PREFIX = {};

    public record Bound(Object value, boolean inclusive) {}

    public record Lock(RowLockMode mode, WaitPolicy policy) {}

    public static <R> Selection<R> of(TableHandle<R> table) {
        return new Selection<>(table, null, false, NO_PREFIX, null, null, false, null, Long.MAX_VALUE, null);
    }

    public static <R> Selection<R> ofKey(IndexHandle<R> index, @Nullable Object @Nullable [] key) {
        return through(index, true, key);
    }

    public static <R> Selection<R> ofPrefix(IndexHandle<R> index, @Nullable Object @Nullable [] prefix) {
        return through(index, false, prefix);
    }

    /** A bare null among variable arguments arrives as the array. */
    private static <R> Selection<R> through(
            IndexHandle<R> index, boolean wholeKey, @Nullable Object @Nullable [] values) {
        @Nullable Object[] prefix = values == null ? new Object[1] : values.clone();
        return new Selection<>(index.table(), index, wholeKey, prefix, null, null, false, null, Long.MAX_VALUE, null);
    }

    public Selection<R> ordered(@Nullable Bound newLow, @Nullable Bound newHigh, boolean newBackwards) {
        if (index == null) throw Misuse.argument("a table has no order; scan one of its indexes, such as primaryKey()");
        return new Selection<>(table, index, wholeKey, prefix, newLow, newHigh, newBackwards, filter, limit, lock);
    }

    public Selection<R> narrowed(@Nullable Predicate<R> newFilter, long newLimit, @Nullable Lock newLock) {
        return new Selection<>(table, index, wholeKey, prefix, low, high, backwards, newFilter, newLimit, newLock);
    }

    public TableLockMode readMode() {
        return lock == null ? TableLockMode.ACCESS_SHARE : TableLockMode.ROW_SHARE;
    }

    /** The range in the engine's values, or null if no row can be in it. */
    @Nullable
    KeyRange rangeIn(IndexView view) {
        return range(view, wholeKey, prefix, low, high);
    }

    /** As {@link #ofKey} and then {@link #rangeIn}, for a look-up that is made at once. */
    public static @Nullable KeyRange rangeOfKey(IndexView view, @Nullable Object @Nullable [] key) {
        return range(view, true, key == null ? new Object[1] : key, null, null);
    }

    private static @Nullable KeyRange range(
            IndexView view, boolean wholeKey, @Nullable Object[] prefix, @Nullable Bound low, @Nullable Bound high) {
        List<DataType> types = view.keyTypes();
        if (wholeKey && !view.definition().unique()) {
            throw Misuse.argument("index \"" + view.name() + "\" is not unique; use scan to find its rows");
        }
        int given = prefix.length + (low == null && high == null ? 0 : 1);
        if (given > types.size() || (wholeKey && prefix.length != types.size())) {
            throw Misuse.argument("the key of \"%s\" has %d part(s), but values for %d were given"
                    .formatted(view.name(), types.size(), given));
        }
        @Nullable Object[] equal = new Object[prefix.length];
        for (int i = 0; i < equal.length; i++) {
            Object value = prefix[i];
            if (value != null) equal[i] = JavaValues.forKey(value, types.get(i));
            else if (wholeKey && view.definition().nullsDistinct()) return null;
        }
        return new KeyRange(
                equal,
                low == null ? null : JavaValues.forKey(low.value, types.get(equal.length)),
                low != null && low.inclusive,
                high == null ? null : JavaValues.forKey(high.value, types.get(equal.length)),
                high != null && high.inclusive);
    }
}
