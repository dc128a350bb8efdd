package dev.sengi.inspect;

import dev.sengi.buffer.PageFile;
import dev.sengi.engine.Backend;
import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import dev.sengi.spi.Finding;
import dev.sengi.txn.StatusTable;
import dev.sengi.verify.Damage;
import dev.sengi.verify.PageCheck;
import dev.sengi.verify.Pages;
import dev.sengi.verify.Shown;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds a heap's live rows by its slots alone, following no link. A page whose checksum fails is passed over whole,
 * since a flipped bit could bring a deleted row back or change a value unseen.
 */
final class LiveRows {
    private final String name;
    private final Heap heap;
    private final StatusTable statuses;
    private final boolean logIsWhole;
    private final LostCommits lostCommits;
    private final Consumer<Finding> losses;

    /** For each damaged page that could be read in part, the slots that are accounted for. */
    private final Map<Integer, BitSet> knownSlots = new HashMap<>();

    private final BitSet damagedPages = new BitSet();
    private long copied;
    private long deletedLater;

    /** Takes a row, and returns why it refused it, or null. */
    interface Sink {
        @Nullable
        String offer(@Nullable Object[] row);
    }

    LiveRows(
            String name,
            Heap heap,
            Backend work,
            boolean logIsWhole,
            LostCommits lostCommits,
            Consumer<Finding> losses) {
        this.name = name;
        this.heap = heap;
        this.statuses = work.internals().transactions().statuses();
        this.logIsWhole = logIsWhole;
        this.lostCommits = lostCommits;
        this.losses = losses;
    }

    /** Returns how many rows the sink took. */
    long copy(Heap.TupleReader<@Nullable Object[]> reader, Sink sink) {
        int pageCount = heap.file().pageCount();
        boolean cutShort = false;
        for (int i = 0; i < pageCount; i++) {
            int number = i;
            ByteBuffer bytes = ByteBuffer.allocate(PageHeader.PAGE_BYTES);
            String fault = Damage.in(number, () -> bytes.put(Pages.copy(heap.file(), number)));
            if (fault == null) {
                copyPage(new HeapPage(bytes), number, reader, sink);
                continue;
            }
            damagedPages.set(number);
            boolean missing = fault.equals(PageFile.MISSING);
            if (!missing) lose(number, fault, "The rows on the page are lost.");
            else if (!cutShort)
                lose(
                        number,
                        fault,
                        "The rows on pages " + number + ".." + (pageCount - 1) + " are lost, unless the log had them.");
            cutShort |= missing;
        }
        return copied;
    }

    private void copyPage(HeapPage page, int number, Heap.TupleReader<@Nullable Object[]> reader, Sink sink) {
        // After a damaged log, pages may name transactions that it no longer tells of.
        String fault = PageCheck.ofHeap(page, number, logIsWhole ? statuses : null);
        if (fault != null) {
            damagedPages.set(number);
            lose(number, fault, "Rows on the page may be lost.");
            if (!PageHeader.isHeap(page.bytes())) return;
        }
        BitSet read = new BitSet();
        BitSet usedBytes = new BitSet();
        int slots = PageCheck.slotsThatFit(page);
        for (int slot = 0; slot < slots; slot++) {
            if (isGone(page, slot)) read.set(slot);
            if (!isLiveRow(page, slot)) continue;
            int start = page.offset(slot);
            int end = start + page.length(slot);
            // Two slots that lead to one tuple must not make two rows.
            if (fault != null && !usedBytes.get(start, end).isEmpty()) continue;
            if (lostCommits.deleted(heap.file().id(), page, number, slot)) deletedLater++;
            else if (!copyRow(page, number, slot, reader, sink)) continue;
            usedBytes.set(start, end);
            read.set(slot);
        }
        if (fault != null) knownSlots.put(number, withRoots(page, read));
    }

    /** Whether the slot plainly ends a row that was deleted or never committed, which is then no loss. */
    private boolean isGone(HeapPage page, int slot) {
        return page.isDead(slot)
                || (PageCheck.isTupleInPage(page, slot)
                        && Tuple.xmin(page.bytes(), page.offset(slot)) < statuses.nextXid()
                        && !PageCheck.isLive(page, slot, statuses)
                        && !Tuple.has(page.bytes(), page.offset(slot), Tuple.HOT_UPDATED));
    }

    private boolean isLiveRow(HeapPage page, int slot) {
        return PageCheck.isTupleInPage(page, slot)
                && page.isRow(slot)
                && PageCheck.isLive(page, slot, statuses)
                && (!logIsWhole || Tuple.xmax(page.bytes(), page.offset(slot)) < statuses.nextXid());
    }

    private boolean copyRow(
            HeapPage page, int number, int slot, Heap.TupleReader<@Nullable Object[]> reader, Sink sink) {
        List<@Nullable Object[]> row = new ArrayList<>(1);
        String fault = Damage.in(number, () -> row.add(reader.read(page, number, slot)));
        if (fault == null) fault = sink.offer(row.get(0));
        if (fault == null) {
            copied++;
            return true;
        }
        StringBuilder what = new StringBuilder("The row in slot " + slot + " is left out");
        Damage.in(() -> what.append(": " + Shown.row(Arrays.asList(page.values(slot)))));
        lose(number, fault, what + ".");
        return false;
    }

    /** Indexes name a chain's root, not the version that was read. */
    private static BitSet withRoots(HeapPage page, BitSet read) {
        BitSet roots = (BitSet) read.clone();
        int slots = PageCheck.slotsThatFit(page);
        for (int i = 0; i < slots; i++) {
            int root = i;
            Damage.in(() -> {
                int slot = page.firstVersion(root);
                for (int steps = slots; slot != HeapPage.NO_SLOT && !read.get(slot) && steps > 0; steps--)
                    slot = page.nextVersion(slot);
                if (slot != HeapPage.NO_SLOT && read.get(slot)) roots.set(root);
            });
        }
        return roots;
    }

    /** How many rows were left out because a lost commit deleted them. */
    long deletedLater() {
        return deletedLater;
    }

    /** The pages from which rows may be missing unseen. */
    BitSet damagedPages() {
        return damagedPages;
    }

    /** Whether the row at that address, on a damaged page, was copied all the same, or was not live. */
    boolean isAccountedFor(long rowId) {
        BitSet slots = knownSlots.get(RowId.page(rowId));
        return slots != null && slots.get(RowId.slot(rowId));
    }

    private void lose(int page, String problem, String consequence) {
        losses.accept(new Finding(name, PageFile.nameOf(heap.file().id()), page, problem, consequence));
    }
}
