package dev.sengi.access;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreeScan;
import dev.sengi.buffer.Page;
import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.Prefetch;
import dev.sengi.page.RowId;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.KeyRange;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowLoader;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.Snapshot;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The row with a unique key, read at once. A snapshot sees at most one, so the first that is found ends the search. */
final class KeyLookup implements Cursor {
    private static final long MIXER = 0x9E37_79B9_7F4A_7C15L;

    private @Nullable DeadEntries dead;
    /** Null unless the transaction is serializable. */
    private @Nullable TrackedScan tracked;

    private long rowId = RowId.NONE;
    private int offset;
    private @Nullable Object @Nullable [] row;

    private KeyLookup() {}

    /** Whether the snapshot can see at most one row in the range. */
    static boolean suits(CompiledIndex index, KeyRange range, Snapshot snapshot) {
        for (Object value : range.equal()) {
            if (value == null) return false;
        }
        return range.equal().length == index.keyCount()
                && index.definition().unique()
                && !index.isDeferrable()
                && index.file().isCompleteFor(snapshot)
                && index.file().isUniqueFor(snapshot);
    }

    static Cursor read(
            TableReader source,
            CompiledTable table,
            Snapshot snapshot,
            @Nullable BitSet wanted,
            CompiledIndex index,
            KeyRange range,
            RowLoader loader) {
        source.locker.checkCancelled();
        KeyLookup lookup = new KeyLookup();
        if (source.conflicts.isTracking()) lookup.track(source, table, snapshot, index, range);
        Heap.TupleReader<@Nullable Object[]> reader = table.reader(wanted);
        boolean cached = showsKey(index, wanted);
        long hash = cached ? hashOf(index, range.equal()) : 0;
        long guess = cached ? source.keys.find(hash) : KeyCache.NO_GUESS;
        long root = KeyCache.rootOf(guess);
        boolean guessed = guess != KeyCache.NO_GUESS && RowId.page(root) < table.pageCount();
        if (guessed) {
            table.heap().prefetch(root, KeyCache.offsetOf(guess));
            guessed = lookup.tryChain(table, root, snapshot, reader) && lookup.hasKey(index, range.equal());
        }
        if (!guessed) {
            if (lookup.tracked != null) lookup.tracked.forgetBatch();
            byte[] key = KeySpan.prefixOf(index, range, source.keyBytes).toArray();
            root = lookup.search(source, table, index.tree(), key, snapshot, reader);
        }
        if (cached
                && root != RowId.NONE
                && (!guessed || Math.abs(lookup.offset - KeyCache.offsetOf(guess)) >= Prefetch.LINE_BYTES))
            source.keys.remember(hash, root, lookup.offset);
        if (lookup.tracked != null) lookup.tracked.passBatch();
        if (lookup.row != null) loader.load(table, lookup.row);
        return lookup;
    }

    private void track(
            TableReader source, CompiledTable table, Snapshot snapshot, CompiledIndex index, KeyRange range) {
        tracked = new TrackedScan(source.conflicts, source.guard, table, snapshot);
        tracked.startOnRange(index, range, KeySpan.of(index, range, source.keyBytes), false, null);
    }

    /** Returns the root of the row's chain, or {@link RowId#NONE}. */
    private long search(
            TableReader source,
            CompiledTable table,
            BTree tree,
            byte[] key,
            Snapshot snapshot,
            Heap.TupleReader<@Nullable Object[]> reader) {
        row = null;
        long root = tree.onlyRowWith(key);
        if (root != BTree.UNSURE)
            return root != RowId.NONE && tryChain(table, root, snapshot, reader) ? root : RowId.NONE;
        TreeScan roots = new TreeScan(tree, key, BTree.after(key), false);
        dead = new DeadEntries(source.cleaner, table, tree, roots);
        do root = roots.getAsLong();
        while (root != RowId.NONE && !tryChain(table, root, snapshot, reader));
        dead.remove();
        return root;
    }

    private boolean tryChain(
            CompiledTable table, long root, Snapshot snapshot, Heap.TupleReader<@Nullable Object[]> reader) {
        PausePoint.INDEX_READ.pass();
        Page latched = table.heap().file().latchShared(RowId.page(root));
        try {
            HeapPage page = table.heap().view(latched);
            if (tracked != null) tracked.meetChain(page, RowId.slot(root), 0);
            int slot = page.visibleVersion(RowId.slot(root), snapshot);
            if (slot == HeapPage.NO_SLOT) {
                if (dead != null) dead.noteUnseen(page, root);
                return false;
            }
            row = reader.read(page, latched.number(), slot);
            rowId = RowId.of(latched.number(), slot);
            offset = page.offset(slot);
            return true;
        } finally {
            latched.unlatchShared();
        }
    }

    /** Whether the columns that are read are enough to confirm a guess. */
    private static boolean showsKey(CompiledIndex index, @Nullable BitSet wanted) {
        if (!index.isPlainUnique()) return false;
        for (int i = 0; wanted != null && i < index.keyCount(); i++) {
            if (!wanted.get(index.columnAt(i))) return false;
        }
        return true;
    }

    private boolean hasKey(CompiledIndex index, @Nullable Object[] key) {
        for (int i = 0; i < key.length; i++) {
            if (!isSame(Objects.requireNonNull(row)[index.columnAt(i)], key[i])) return false;
        }
        return true;
    }

    /** May say no to equal values, such as 1.0 and 1.00, but never yes to different ones. */
    private static boolean isSame(@Nullable Object stored, @Nullable Object asked) {
        if (stored instanceof Number have && asked instanceof Number want && isInteger(have) && isInteger(want))
            return have.longValue() == want.longValue();
        return Objects.deepEquals(stored, asked);
    }

    private static boolean isInteger(Number number) {
        return number instanceof Long || number instanceof Integer || number instanceof Short;
    }

    private static long hashOf(CompiledIndex index, @Nullable Object[] key) {
        long hash = index.fileId() * MIXER;
        for (Object value : key) {
            hash = (hash + (value instanceof byte[] bytes ? Arrays.hashCode(bytes) : Objects.hashCode(value))) * MIXER;
            hash ^= hash >>> Integer.SIZE;
        }
        return hash;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        @Nullable Object[] next = row;
        row = null;
        return next;
    }

    @Override
    public long rowId() {
        return rowId;
    }
}
