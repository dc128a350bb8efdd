package dev.sengi.btree;

import static java.util.Objects.requireNonNull;

import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The row addresses in a range of entries, in either direction. It copies a batch from one leaf, and finds its place
 * again from the root by the last entry copied, so it holds nothing between calls. Not thread-safe.
 */
public final class TreeScan implements LongSupplier {
    private static final int FIRST_BATCH = 2;
    private static final int BATCH_GROWTH = 64;

    /** Copying an entry costs far more than its address, and a query may want only a few. */
    private static final int BATCH_GROWTH_WITH_ENTRIES = 8;

    private static final int MAX_BATCH = PageHeader.PAGE_BYTES / TreePage.SLOT_BYTES;

    private static final byte[][] NO_ENTRIES = {};

    /** In place of an entry that was not kept. */
    public static final byte[] NOT_KEPT = {};

    private final BTree tree;
    private final boolean backwards;
    private byte[] low;
    private byte @Nullable [] high;
    private long[] batch = new long[FIRST_BATCH];
    private int size;
    private int position;
    private boolean exhausted;

    /** The bound from which the present batch was copied, and that of the earliest batch not forgotten. */
    private byte @Nullable [] batchFrom;

    private byte @Nullable [] rememberedFrom;

    private @Nullable IntPredicate keepsEntryOnPage;
    private byte[][] entries = NO_ENTRIES;

    /** Part of a tree, with bounds as the constructor takes them. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Stretch(byte[] low, byte @Nullable [] high) {}

    /** From {@code low} up to, but without, {@code high}, which is null for the end of the tree. */
    public TreeScan(BTree tree, byte[] low, byte @Nullable [] high, boolean backwards) {
        this.tree = tree;
        this.low = low;
        this.high = high;
        this.backwards = backwards;
        this.batchFrom = backwards ? high : low;
        this.rememberedFrom = batchFrom;
    }

    /** The part of the range that has been copied, and not forgotten. */
    public Stretch copied() {
        return backwards
                ? new Stretch(exhausted ? low : requireNonNull(high), rememberedFrom)
                : new Stretch(requireNonNull(rememberedFrom), exhausted ? high : low);
    }

    /** Forgets all but the batch from which the last address came. */
    public void forgetCopied() {
        rememberedFrom = batchFrom;
    }

    /**
     * Has {@link #entry} give the entries of rows on the heap pages that pass a test. The test is made while the entry
     * is known to be in its leaf, so vacuum cannot have freed its slot. It must take any number.
     */
    public void keepEntries(IntPredicate onPage) {
        keepsEntryOnPage = onPage;
    }

    /** The entry of the last address given, or {@link #NOT_KEPT}. */
    public byte[] entry() {
        return keepsEntryOnPage == null || position == 0 ? NOT_KEPT : entries[position - 1];
    }

    /** Returns {@link RowId#NONE} at the end. */
    @Override
    public long getAsLong() {
        while (position == size) {
            if (exhausted) return RowId.NONE;
            if (size == batch.length && size < MAX_BATCH)
                batch = new long
                        [Math.min(
                                MAX_BATCH,
                                size * (keepsEntryOnPage == null ? BATCH_GROWTH : BATCH_GROWTH_WITH_ENTRIES))];
            fill();
        }
        return batch[position++];
    }

    private void fill() {
        position = 0;
        size = 0;
        batchFrom = backwards ? high : low;
        Descent descent = new Descent(tree.file);
        while (true) {
            try {
                if (backwards ? tryFillBackwards(descent) : tryFillForwards(descent)) return;
            } catch (IndexOutOfBoundsException e) {
                descent.failIfStill("an offset in it is out of range");
            }
        }
    }

    private void copy(TreePage leaf, int index, int place) {
        batch[place] = leaf.rowId(index);
        if (keepsEntryOnPage == null) return;
        if (entries.length < batch.length) entries = new byte[batch.length][];
        entries[place] = keepsEntryOnPage.test(RowId.page(batch[place])) ? leaf.entry(index) : NOT_KEPT;
    }

    private boolean tryFillForwards(Descent descent) {
        descent.toLeafOf(low);
        TreePage leaf = new TreePage(descent.page.bytes());
        int from = leaf.countBelow(low);
        for (int steps = 0; from == leaf.count() && leaf.right() != TreePage.NO_PAGE; steps++) {
            if (!descent.stepTo(leaf.right())) return false;
            leaf = new TreePage(descent.page.bytes());
            if (!leaf.isInTree() || leaf.level() != 0 || steps > tree.file.pageCount())
                return descent.failIfStill("the leaves' links do not form a chain");
            from = leaf.countBelow(low);
        }
        int limit = Math.min(leaf.count(), from + batch.length);
        int to = high == null ? limit : leaf.search(high, from, limit, false);
        for (int i = from; i < to; i++) copy(leaf, i, i - from);
        boolean ended = to < limit || (to == leaf.count() && leaf.right() == TreePage.NO_PAGE);
        byte[] last = ended ? null : leaf.entry(to - 1);
        if (!descent.page.isStill(descent.version)) return false;
        if (last != null && Arrays.compareUnsigned(last, low) < 0)
            return descent.failIfStill("its entries are out of order");
        if (last != null) low = Arrays.copyOf(last, last.length + 1);
        size = to - from;
        exhausted = ended;
        return true;
    }

    private boolean tryFillBackwards(Descent descent) {
        descent.toLeafBelow(high);
        TreePage leaf = new TreePage(descent.page.bytes());
        int to = high == null ? leaf.count() : leaf.countBelow(high);
        int limit = Math.max(0, to - batch.length);
        int from = leaf.search(low, limit, to, false);
        for (int i = to - 1; i >= from; i--) copy(leaf, i, to - 1 - i);
        byte[] bound = from > limit ? null : from > 0 ? leaf.entry(from) : descent.lowerBound;
        if (!descent.page.isStill(descent.version)) return false;
        if (bound != null && high != null && Arrays.compareUnsigned(bound, high) >= 0)
            return descent.failIfStill("its entries are out of order");
        high = bound;
        size = to - from;
        exhausted = bound == null || Arrays.compareUnsigned(bound, low) <= 0;
        return true;
    }
}
