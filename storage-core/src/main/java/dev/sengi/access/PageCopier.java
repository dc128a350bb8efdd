package dev.sengi.access;

import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import dev.sengi.txn.Snapshot;
import dev.sengi.type.ColumnDecoder;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.SqlType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Copies pages out of a heap until they make a batch, and lists the rows in them that a snapshot sees. So a latch is
 * held only for the copy and the test, and never while values are decoded or computed with.
 */
final class PageCopier implements HeapPage.RowVisitor {
    private static final int MOST_PAGES = 16;

    /** A small table is read through less memory, since allocating that is much of what its scan costs. */
    private static final int FEWEST_BATCHES = 8;

    /** A batch's large values are all in memory at once. */
    private static final int MOST_ROWS_WITH_LARGE_VALUES = 16;

    final int[] offsets = new int[ColumnVector.BATCH_ROWS];
    final long[] rowIds = new long[ColumnVector.BATCH_ROWS];
    final byte[] bytes;
    int count;

    private final Heap heap;
    private final Snapshot snapshot;
    private final @Nullable TrackedScan tracked;
    private final int prefixBytes;
    private final int mostPages;
    private final boolean readsValues;
    private final boolean readsLargeValues;
    private int number;
    private int firstSlot;
    private int endPage;
    private int copied;
    private int base;
    private int largeRows;

    /** The copies follow the prefix in {@link #bytes}. Without values to read, the rows are only listed. */
    PageCopier(
            Heap heap,
            int pageCount,
            Snapshot snapshot,
            @Nullable TrackedScan tracked,
            byte[] prefix,
            SqlType<?>[] read) {
        this.heap = heap;
        this.snapshot = snapshot;
        this.tracked = tracked;
        readsValues = read.length > 0;
        readsLargeValues = Arrays.stream(read).anyMatch(SqlType::mayBeLong);
        prefixBytes = prefix.length;
        mostPages = Math.max(1, Math.min(MOST_PAGES, pageCount / FEWEST_BATCHES));
        bytes = Arrays.copyOf(
                prefix, readsValues ? prefixBytes + mostPages * PageHeader.PAGE_BYTES + ColumnDecoder.SLACK_BYTES : 0);
    }

    void seek(int page, int slot, int end) {
        number = page;
        firstSlot = slot;
        endPage = end;
    }

    void skipThrough(long rowId) {
        if (RowId.page(rowId) >= number) seek(RowId.page(rowId), RowId.slot(rowId) + 1, endPage);
    }

    boolean hasMore() {
        return number < endPage;
    }

    /** Reads the next few pages, which may hold no row. The caller is inside the guard. */
    void fill() {
        count = 0;
        copied = 0;
        largeRows = 0;
        for (int visits = 0; visits < mostPages && hasMore(); visits++) {
            int visited = number;
            heap.readPage(number, this::take);
            if (number == visited) break;
        }
        if (tracked != null) tracked.passBatch();
    }

    /** Moves on to the next page if all of this one fits the batch. */
    private void take(HeapPage page) {
        int slots = page.slotCount();
        if (count > 0 && (count + slots > offsets.length || largeRows == MOST_ROWS_WITH_LARGE_VALUES)) return;
        base = prefixBytes + copied++ * PageHeader.PAGE_BYTES;
        if (readsValues) page.bytes().get(0, bytes, base, PageHeader.PAGE_BYTES);
        for (int slot = firstSlot; tracked != null && slot < slots; slot++) {
            if (page.isRow(slot)) tracked.meetVersion(page, slot, 0);
        }
        int next = page.visitVisibleRows(firstSlot, snapshot, this);
        if (next < slots) seek(number, next, endPage);
        else seek(number + 1, 0, endPage);
    }

    @Override
    public boolean visit(int slot, int payloadOffset, boolean hasLargeValues) {
        int row = count++;
        offsets[row] = base + payloadOffset;
        rowIds[row] = RowId.of(number, slot);
        if (hasLargeValues && readsLargeValues && ++largeRows == MOST_ROWS_WITH_LARGE_VALUES) return false;
        return count < offsets.length;
    }
}
