package dev.sengi.btree;

import static java.util.Objects.requireNonNull;

import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The row addresses in a range of entries, in either direction. It copies a batch from one leaf, and finds its place
 * again from the root by the last entry copied, so it holds nothing between calls. Not thread-safe.
 */
public final class TreeScan implements LongSupplier {
    private static final int FIRST_BATCH = 2;
    private static final int BATCH_GROWTH = 64;
    private static final int MAX_BATCH = PageHeader.PAGE_BYTES / TreePage.SLOT_BYTES;

    private final BTree tree;
    private final boolean backwards;
    private byte[] low;
    private byte @Nullable [] high;
    private long[] batch = new long[FIRST_BATCH];
    private int size;
    private int position;
    private boolean exhausted;
    private byte @Nullable [] reportedUpTo;
    private boolean reportedToEnd;

    /** Part of a tree, with bounds as the constructor takes them. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Stretch(byte[] low, byte @Nullable [] high) {}

    /** From {@code low} up to, but without, {@code high}, which is null for the end of the tree. */
    public TreeScan(BTree tree, byte[] low, byte @Nullable [] high, boolean backwards) {
        this.tree = tree;
        this.low = low;
        this.high = high;
        this.backwards = backwards;
        this.reportedUpTo = backwards ? high : low;
    }

    /** Returns the part of the range that has been copied since the last call, or null if that is nothing. */
    public @Nullable Stretch takeCopied() {
        if (reportedToEnd) return null;
        Stretch copied = backwards
                ? new Stretch(exhausted ? low : requireNonNull(high), reportedUpTo)
                : new Stretch(requireNonNull(reportedUpTo), exhausted ? high : low);
        reportedUpTo = backwards ? high : low;
        reportedToEnd = exhausted;
        return copied;
    }

    /** Returns {@link RowId#NONE} at the end. */
    @Override
    public long getAsLong() {
        while (position == size) {
            if (exhausted) return RowId.NONE;
            if (size == batch.length && size < MAX_BATCH) batch = new long[Math.min(MAX_BATCH, size * BATCH_GROWTH)];
            fill();
        }
        return batch[position++];
    }

    private void fill() {
        position = 0;
        size = 0;
        Descent descent = new Descent(tree.file);
        while (true) {
            try {
                if (backwards ? tryFillBackwards(descent) : tryFillForwards(descent)) return;
            } catch (IndexOutOfBoundsException e) {
                descent.failIfStill("an offset in it is out of range");
            }
        }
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
        for (int i = from; i < to; i++) batch[i - from] = leaf.rowId(i);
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
        for (int i = to - 1; i >= from; i--) batch[to - 1 - i] = leaf.rowId(i);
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
