package dev.sengi.sql.exec;

import dev.sengi.codec.ByteWriter;
import dev.sengi.expression.Scalar;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowSorter;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the rows in some ranges of an index, in its order or backwards. */
public final class IndexScan extends Node {
    /**
     * Which entries to read.
     *
     * @param equal a value for each of the leading keys; null where the key is null, or is the listed one
     * @param listed the leading key that takes each value of the list in turn, if there is a list
     */
    public record Search(
            List<@Nullable Scalar> equal,
            int listed,
            @Nullable ValueList list,
            KeyBounds bounds) {}

    private final StoredTable table;
    private final IndexView index;
    private final Search search;
    private final boolean backwards;
    private final boolean highestFirst;
    private final RunVariable<RowSorter> listedValues = new RunVariable<>(run);

    public IndexScan(Execution run, StoredTable table, IndexView index, Search search, boolean backwards) {
        super(run);
        this.table = table;
        this.index = index;
        this.search = search;
        this.backwards = backwards;
        highestFirst = search.equal().size() < index.definition().keys().size()
                && descends(search.equal().size());
    }

    private boolean descends(int key) {
        return index.definition().keys().get(key).descending() != backwards;
    }

    @Override
    public RowSource open() {
        listedValues.clear();
        @Nullable Object[] equal = new Object[search.equal().size()];
        for (int i = 0; i < equal.length; i++) {
            Scalar value = search.equal().get(i);
            if (value == null) continue;
            equal[i] = run.value(value);
            if (equal[i] == null) return RowSource.EMPTY;
        }
        ValueList list = search.list();
        if (list == null && search.bounds() == KeyBounds.NONE) return new OneRange(KeyRange.equalTo(equal));
        return new Opening(equal, list == null ? null : sorted(list));
    }

    private RowSorter sorted(ValueList list) {
        RowSorter sorter = listedValues.set(run.newSorter(Long.MAX_VALUE));
        boolean descending = descends(search.listed());
        SqlType<?> type = SqlTypes.of(index.keyTypes().get(search.listed()));
        ByteWriter key = new ByteWriter();
        list.forEach(run, value -> {
            key.reset();
            KeyCodec.encode(type, value, descending, false, key);
            sorter.add(new Key(key), new Object[] {value});
        });
        return sorter;
    }

    /** The usual look-up by equal keys, which needs no queue of ranges. */
    private final class OneRange implements RowSource {
        private final KeyRange range;
        private @Nullable Cursor cursor;
        private boolean ended;

        OneRange(KeyRange range) {
            this.range = range;
        }

        @Override
        public boolean next() {
            if (ended) return false;
            if (cursor == null) cursor = run.command().scan(table.view(), index, range, backwards, table.wanted());
            ended = !table.advance(run, cursor);
            return !ended;
        }
    }

    private final class Opening implements RowSource {
        private final ArrayDeque<KeyRange> ranges = new ArrayDeque<>(2);
        private final @Nullable Object[] equal;
        private final @Nullable RowSorter list;
        private @Nullable Key lastListed;
        private @Nullable Cursor cursor;

        Opening(@Nullable Object[] equal, @Nullable RowSorter list) {
            this.equal = equal;
            this.list = list;
            if (list == null) search.bounds().addRanges(run, equal, ranges);
        }

        @Override
        public boolean next() {
            while (cursor == null || !table.advance(run, cursor)) {
                cursor = null;
                if (ranges.isEmpty() && !nextListedValue()) return false;
                KeyRange range = highestFirst ? ranges.pollLast() : ranges.pollFirst();
                if (range != null) cursor = run.command().scan(table.view(), index, range, backwards, table.wanted());
            }
            return true;
        }

        private boolean nextListedValue() {
            if (list == null) return false;
            for (RowSorter.Entry entry = list.next(); entry != null; entry = list.next()) {
                if (entry.key().equals(lastListed)) continue;
                lastListed = entry.key();
                @Nullable Object[] keys = equal.clone();
                keys[search.listed()] = entry.row()[0];
                search.bounds().addRanges(run, keys, ranges);
                return true;
            }
            return false;
        }
    }
}
