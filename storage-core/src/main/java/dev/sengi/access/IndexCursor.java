package dev.sengi.access;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreeScan;
import dev.sengi.buffer.Page;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.RowId;
import dev.sengi.sort.ByteSorter;
import dev.sengi.spi.KeyRange;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.Snapshot;
import dev.sengi.util.LongQueue;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The rows that a snapshot sees in a range of an index, in its order or backwards. If the index holds the wanted columns, a row on an all-visible page is not read from the heap. */
final class IndexCursor extends BatchCursor {
    private static final int MAX_BATCH = 128;

    private final CompiledIndex index;
    private final KeyRange range;
    private final KeySpan bounds;
    /** What was asked for, if the index cuts its keys so short that {@link #bounds} takes in more. */
    private final @Nullable KeySpan wholeBounds;

    private final boolean backwards;
    private @Nullable LongSupplier roots;
    private long nextRoot;
    private int batch = 1;
    private final boolean holdsWanted;
    private byte[] nextEntry = TreeScan.NOT_KEPT;
    private @Nullable DeadEntries dead;

    IndexCursor(
            TableReader source,
            CompiledTable table,
            Snapshot snapshot,
            @Nullable BitSet wanted,
            CompiledIndex index,
            KeyRange range,
            boolean backwards) {
        super(source, table, snapshot, wanted);
        this.index = index;
        this.range = range;
        KeySpan whole = KeySpan.of(index, range, source.keyBytes);
        this.bounds = whole.cutTo(index.keyLimit());
        this.wholeBounds = bounds.equals(whole) ? null : whole;
        this.backwards = backwards;
        this.holdsWanted = tracked == null && wholeBounds == null && index.holdsColumns(wanted);
    }

    /** Starts with one row and takes more each time, so that neither a look-up nor a long scan pays for the other. */
    @Override
    boolean fill() {
        LongSupplier entries = roots != null ? roots : start();
        // Addresses first: the tree is not to be entered with a heap page latched.
        long[] batchRoots = new long[batch];
        byte[][] answered = new byte[holdsWanted ? batch : 0][];
        int count = 0;
        for (; count < batch && nextRoot != RowId.NONE; advance(entries)) {
            if (holdsWanted) answered[count] = nextEntry;
            if (wholeBounds == null || mayBeIn(wholeBounds, nextRoot)) batchRoots[count++] = nextRoot;
        }
        PausePoint.INDEX_READ.pass();
        for (int from = 0; from < count; ) {
            if (holdsWanted && answered[from].length > 0) addFromIndex(index.rowOf(answered[from]), batchRoots[from++]);
            else from = addRowsOfOnePage(batchRoots, from, count);
        }
        if (dead != null) dead.remove();
        else if (entries instanceof TreeScan scan) scan.forgetCopied();
        batch = Math.min(MAX_BATCH, batch * 12);
        return nextRoot != RowId.NONE;
    }

    private LongSupplier start() {
        if (tracked != null) tracked.startOnRange(index, range, bounds, backwards, owner);
        LongSupplier entries = index.file().isCompleteFor(snapshot)
                ? new TreeScan(index.tree(), bounds.low(), bounds.high(), backwards)
                : sortedFromHeap();
        if (holdsWanted && entries instanceof TreeScan scan)
            scan.keepEntries(number -> number >= 0
                    && number < table.pageCount()
                    && table.heap().hints().isAllVisible(number));
        roots = entries;
        advance(entries);
        return entries;
    }

    private void advance(LongSupplier entries) {
        nextRoot = entries.getAsLong();
        if (holdsWanted && entries instanceof TreeScan scan) nextEntry = scan.entry();
    }

    private boolean mayBeIn(KeySpan span, long root) {
        source.locker.checkCancelled();
        @Nullable Object[] row = table.heap().readVisible(root, snapshot, table.reader(index.usedColumns()));
        if (row == null) return true;
        index.writeWholeKey(table.loadLargeValues(row), source.keyBytes);
        return span.contains(source.keyBytes.toArray());
    }

    private int addRowsOfOnePage(long[] batchRoots, int from, int count) {
        int number = RowId.page(batchRoots[from]);
        Page latched = table.heap().file().latchShared(number);
        try {
            HeapPage page = table.heap().view(latched);
            int end = from + 1;
            while (end < count && RowId.page(batchRoots[end]) == number) end++;
            int firstSlot = RowId.slot(batchRoots[backwards ? end - 1 : from]);
            int lastSlot = RowId.slot(batchRoots[backwards ? from : end - 1]);
            if (lastSlot > firstSlot && lastSlot - firstSlot < 2 * (end - from)) page.prefetch(firstSlot, lastSlot);
            for (int next = from; next < end; next++) {
                if (tracked != null) tracked.meetChain(page, RowId.slot(batchRoots[next]), batchSize());
                int slot = page.visibleVersion(RowId.slot(batchRoots[next]), snapshot);
                if (slot != HeapPage.NO_SLOT) add(page, number, slot, RowId.of(number, slot));
                else noteUnseen(page, batchRoots[next]);
            }
            return end;
        } finally {
            latched.unlatchShared();
        }
    }

    private void noteUnseen(HeapPage page, long root) {
        if (dead == null && roots instanceof TreeScan scan)
            dead = new DeadEntries(source.cleaner, table, index.tree(), scan);
        if (dead != null) dead.noteUnseen(page, root);
    }

    /** For a snapshot older than the index, which may need a version that was left out, or that had another key. */
    private LongSupplier sortedFromHeap() {
        LongQueue sorted = new LongQueue();
        try (ByteSorter entries = IndexEntries.sorted(source, table, index, snapshot, pages -> {})) {
            for (byte[] entry = entries.next(); entry != null; entry = entries.next()) {
                if (bounds.contains(entry)) sorted.add(BTree.rowIdOf(entry));
            }
        }
        AtomicInteger given = new AtomicInteger();
        return () -> {
            int next = given.getAndIncrement();
            return next >= sorted.size() ? RowId.NONE : sorted.get(backwards ? sorted.size() - 1 - next : next);
        };
    }
}
