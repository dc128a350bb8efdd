package dev.sengi.access;

import dev.sengi.codec.ByteWriter;
import dev.sengi.serializable.ReadSet;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A version of a row that a serializable transaction has stored or deleted, as others' reads are held against it. */
final class WrittenRow implements ReadSet.Written {
    private final CompiledTable table;
    private final @Nullable Object[] row;
    private @Nullable CompiledIndex lastIndex;
    private byte @Nullable [] lastKey;
    /** Where a reader was found, for an error that another thread may raise. */
    private volatile @Nullable Match match;

    private record Match(CompiledIndex index, List<@Nullable Object> key) {}

    WrittenRow(CompiledTable table, @Nullable Object[] row) {
        this.table = table;
        this.row = row;
    }

    @Override
    public int tableId() {
        return table.id();
    }

    @Override
    public boolean hasKeyIn(int indexFile, Predicate<byte[]> test) {
        if (lastIndex == null || lastIndex.fileId() != indexFile) {
            lastIndex = null;
            for (CompiledIndex index : table.maintained()) {
                if (index.fileId() == indexFile) lastIndex = index;
            }
            if (lastIndex == null) return true;
            lastKey = lastIndex.covers(row) ? keyIn(lastIndex) : null;
        }
        if (lastKey == null || !test.test(lastKey)) return false;
        match = new Match(lastIndex, lastIndex.keyOf(row));
        return true;
    }

    private byte[] keyIn(CompiledIndex index) {
        ByteWriter key = new ByteWriter(32);
        index.writeKey(row, key);
        return key.toArray();
    }

    String describe(ZoneId zone) {
        Match found = match;
        return (found == null ? "" : found.index.describeKey(found.key, zone) + " of ") + describe(table.name());
    }

    static String describe(String table) {
        return "table \"" + table + '"';
    }
}
