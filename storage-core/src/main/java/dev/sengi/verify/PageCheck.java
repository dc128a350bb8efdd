package dev.sengi.verify;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreePage;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import dev.sengi.txn.StatusTable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What can be told from one page's bytes, whatever they hold. Each check returns the first fault, or null. */
public final class PageCheck {
    private static final int MAX_HEAP_SLOTS = HeapPage.MAX_SLOTS;
    private static final int MAX_ENTRIES = (PageHeader.PAGE_BYTES - TreePage.HEADER_BYTES) / TreePage.SLOT_BYTES;

    private PageCheck() {}

    /** The slot count or, if that is wild, how many slots fit below the tuples. */
    public static int slotsThatFit(HeapPage page) {
        if (page.slotCount() <= MAX_HEAP_SLOTS) return page.slotCount();
        return Math.max(0, Math.min(MAX_HEAP_SLOTS, page.slotCount() + page.gapBytes() / HeapPage.SLOT_BYTES));
    }

    /** The entry count or, if that is wild, how many slots fit below the bodies. */
    public static int entriesThatFit(TreePage node) {
        if (node.count() <= MAX_ENTRIES) return node.count();
        return Math.max(0, Math.min(MAX_ENTRIES, node.count() + node.freeBytes() / TreePage.SLOT_BYTES));
    }

    /** Whether the slot has a tuple that lies within the page. */
    public static boolean isTupleInPage(HeapPage page, int slot) {
        return page.offset(slot) >= page.headerBytes()
                && page.payloadBytes(slot) > 0
                && page.offset(slot) + page.length(slot) <= PageHeader.PAGE_BYTES;
    }

    /** Whether the tuple's inserter committed and its deleter did not. */
    public static boolean isLive(HeapPage page, int slot, StatusTable statuses) {
        return statuses.status(Tuple.xmin(page.bytes(), page.offset(slot))) > 0
                && statuses.status(Tuple.xmax(page.bytes(), page.offset(slot))) <= 0;
    }

    /** Checks a heap page's layout and, if the outcomes of transactions are known, its ids and HOT chains. */
    public static @Nullable String ofHeap(HeapPage page, int number, @Nullable StatusTable statuses) {
        String fault = ofHeapLayout(page);
        for (int slot = 0; fault == null && slot < page.slotCount(); slot++)
            fault = ofSlot(page, number, slot, statuses);
        return fault != null || statuses == null ? fault : ofChains(page, statuses);
    }

    private static @Nullable String ofHeapLayout(HeapPage page) {
        if (!PageHeader.isHeap(page.bytes())) return "it is not a heap page";
        if (page.gapBytes() < 0 || page.lowestTuple() > PageHeader.PAGE_BYTES) return "its slots overlap its tuples";
        Extents tuples = new Extents(page.lowestTuple(), PageHeader.PAGE_BYTES);
        int unused = 0;
        for (int slot = 0; slot < page.slotCount(); slot++) {
            if (page.isUnused(slot)) unused++;
            if (page.isUnused(slot) || page.isDead(slot) || page.isRedirect(slot)) continue;
            if (!isTupleInPage(page, slot) || !tuples.claim(page.offset(slot), page.length(slot)))
                return "the tuple in slot " + slot + " is out of range, or overlaps another";
        }
        if (tuples.unclaimed() != page.holeBytes()) return "it miscounts the holes between its tuples";
        for (int hole = page.firstHole(); hole != 0; hole = page.nextHole(hole)) {
            if (hole + HeapPage.MIN_HOLE_BYTES > PageHeader.PAGE_BYTES
                    || page.holeLength(hole) < HeapPage.MIN_HOLE_BYTES
                    || !tuples.claim(hole, page.holeLength(hole)))
                return "its list of holes leads into a tuple, or loops";
        }
        return unused == page.unusedCount() ? null : "it miscounts its unused slots";
    }

    private static @Nullable String ofSlot(HeapPage page, int number, int slot, @Nullable StatusTable statuses) {
        if (page.isRedirect(slot) && !isHeapOnly(page, page.length(slot)))
            return "slot " + slot + " redirects to no heap-only tuple";
        if (!page.hasTuple(slot)) return null;
        ByteBuffer bytes = page.bytes();
        int at = page.offset(slot);
        if (Tuple.has(bytes, at, ~Tuple.ALL_FLAGS)) return "slot " + slot + " has flags of no known meaning";
        if (Tuple.has(bytes, at, Tuple.HOT_UPDATED) && RowId.page(Tuple.next(bytes, at)) != number)
            return "the HOT link of slot " + slot + " leaves the page";
        if (statuses != null && Math.max(Tuple.xmin(bytes, at), Tuple.xmax(bytes, at)) >= statuses.nextXid())
            return "slot " + slot + " names a transaction that has not begun";
        return null;
    }

    private static @Nullable String ofChains(HeapPage page, StatusTable statuses) {
        BitSet reached = new BitSet();
        for (int root = 0; root < page.slotCount(); root++) {
            for (int slot = page.firstVersion(root); slot != HeapPage.NO_SLOT; slot = page.nextVersion(slot)) {
                if (reached.get(slot)) return "slot " + slot + " is in two HOT chains, or in a loop";
                reached.set(slot);
                // The slot of an aborted successor may have been reused, even by a tuple with the same xmin.
                if (statuses.status(Tuple.xmax(page.bytes(), page.offset(slot))) <= 0) break;
                if (Tuple.has(page.bytes(), page.offset(slot), Tuple.HOT_UPDATED)
                        && page.nextVersion(slot) == HeapPage.NO_SLOT)
                    return "the version that replaced slot " + slot + " is gone";
            }
        }
        for (int slot = reached.nextClearBit(0); slot < page.slotCount(); slot = reached.nextClearBit(slot + 1)) {
            if (isHeapOnly(page, slot) && isLive(page, slot, statuses))
                return "no HOT chain reaches the live tuple in slot " + slot;
        }
        return null;
    }

    private static boolean isHeapOnly(HeapPage page, int slot) {
        return page.hasTuple(slot) && Tuple.has(page.bytes(), page.offset(slot), Tuple.HEAP_ONLY);
    }

    /** Checks the layout of a page of a tree, and the order of its entries. */
    public static @Nullable String ofNode(ByteBuffer page) {
        TreePage node = new TreePage(page);
        int end = PageHeader.PAGE_BYTES - node.prefixLength();
        if (node.freeBytes() < 0 || node.lowestBody() > end) return "its slots, entries and prefix overlap";
        Extents bodies = new Extents(node.lowestBody(), end);
        byte[] previous = null;
        for (int i = 0; i < node.count(); i++) {
            int length = node.prefixLength() + node.suffixLength(i);
            if (length > BTree.MAX_KEY_BYTES + RowId.BYTES || (node.level() == 0 && length <= RowId.BYTES))
                return "entry " + i + " has an impossible length";
            if (!bodies.claim(node.bodyOffset(i), node.bodyLength(i)))
                return "entry " + i + " is out of range, or overlaps another";
            if (!node.isHeadPadded(i)) return "the slot of entry " + i + " is not padded with zeros";
            byte[] entry = node.entry(i);
            if (previous != null && Arrays.compareUnsigned(previous, entry) >= 0)
                return "entry " + i + " is out of order";
            previous = entry;
        }
        return bodies.unclaimed() == 0 ? null : "its entries leave holes";
    }

    /** A part of a page, each byte of which must belong to exactly one item. */
    private static final class Extents {
        private final int start;
        private final int end;
        private final BitSet used = new BitSet(PageHeader.PAGE_BYTES);

        Extents(int start, int end) {
            this.start = start;
            this.end = end;
        }

        boolean claim(int offset, int length) {
            if (offset < start || offset + length > end) return false;
            int taken = used.nextSetBit(offset);
            used.set(offset, offset + length);
            return taken < 0 || taken >= offset + length;
        }

        int unclaimed() {
            return end - start - used.cardinality();
        }
    }
}
