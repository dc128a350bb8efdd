package dev.sengi.heap;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageWriter;
import dev.sengi.codec.ByteWriter;
import dev.sengi.txn.StatusTable;
import java.util.BitSet;

/** Removes from one page what no snapshot can see, and clears the ids of aborted deleters. Used once. */
public final class Pruner {
    private final Heap heap;
    private final Page page;
    private final HeapPage slots;
    private final long horizon;
    private final ByteWriter steps = new ByteWriter(32);
    private final BitSet decided = new BitSet();
    private final long lastCsn;
    private final long rollbacks;
    private long oldestDeleter = PruneHint.NEVER;
    private int flags;
    private int freedRows;
    private int freedBytes;

    private Pruner(Heap heap, Page page, long horizon) {
        this.heap = heap;
        this.page = page;
        this.slots = new HeapPage(page.bytes());
        this.horizon = horizon;
        // Read before any outcome: whatever ends after this has a higher CSN, or changes the count.
        this.lastCsn = heap.transactions.lastCsn();
        this.rollbacks = heap.transactions.aborts();
    }

    /**
     * Prunes for a writer, who holds the exclusive latch.
     *
     * @param thorough whether to read every tuple, and so find aborted inserts too
     */
    static void prune(Heap heap, Page page, long horizon, PageWriter writer, boolean thorough) {
        Pruner pruner = new Pruner(heap, page, horizon);
        if (thorough) pruner.run(writer);
        else pruner.runOnDoomedChains(writer);
        if (pruner.freedRows > 0) heap.file.garbage().add(-pruner.freedRows, -pruner.freedBytes);
    }

    /**
     * Prunes a page for vacuum, and adds the deleted tuples that had to stay to {@code left}.
     *
     * @return the dead slots, which indexes may still name
     */
    public static BitSet vacuum(Heap heap, int number, long horizon, PageWriter writer, Leftovers left) {
        Page page = heap.file.latchExclusive(number);
        try {
            new Pruner(heap, page, horizon).run(writer);
            HeapPage slots = new HeapPage(page.bytes());
            BitSet dead = new BitSet();
            for (int slot = 0; slot < slots.slotCount(); slot++) {
                if (slots.isDead(slot)) dead.set(slot);
                long xmax = slots.hasTuple(slot) ? Tuple.xmax(slots.bytes(), slots.offset(slot)) : 0;
                if (xmax != 0)
                    left.add(
                            slots.length(slot),
                            xmax,
                            heap.transactions.statuses().status(xmax));
            }
            return dead;
        } finally {
            page.unlatchExclusive();
        }
    }

    /** Frees dead slots that no index names any more. */
    public static void freeSlots(Heap heap, int number, BitSet dead, long horizon, PageWriter writer) {
        Page page = heap.file.latchExclusive(number);
        try {
            Pruner pruner = new Pruner(heap, page, horizon);
            dead.stream().forEach(slot -> pruner.decide(slot, HeapPage.UNUSED));
            pruner.run(writer);
        } finally {
            page.unlatchExclusive();
        }
    }

    private void run(PageWriter writer) {
        int count = slots.slotCount();
        for (int slot = 0; slot < count; slot++) {
            if (!decided.get(slot) && slots.isRoot(slot)) pruneChain(slot);
        }
        // What no chain reached: chunks, and versions whose update was undone.
        for (int slot = decided.nextClearBit(0); slot < count; slot = decided.nextClearBit(slot + 1)) {
            if (!slots.hasTuple(slot)) continue;
            if (heap.isDead(slots, slot, horizon)) free(slot);
            else keep(slot);
        }
        finish(writer);
        PruneHint.setSeen(page, rollbacks);
    }

    private void runOnDoomedChains(PageWriter writer) {
        flags = PageHints.UNSETTLED;
        BitSet doomed = new BitSet();
        for (int slot = slots.nextWithGarbage(0); slot != HeapPage.NO_SLOT; slot = slots.nextWithGarbage(slot + 1)) {
            if (slots.isDoomed(slot)) doomed.set(slot);
            if (slots.isDead(slot)) flags |= PageHints.GARBAGE;
            else if (!decided.get(slot) && slots.isRoot(slot)) pruneChain(slot);
        }
        doomed.andNot(decided);
        if (!doomed.isEmpty()) {
            flags |= PageHints.GARBAGE;
            oldestDeleter = 0;
        }
        finish(writer);
    }

    private void finish(PageWriter writer) {
        if (steps.length() > 0) writer.perform(0, page, new HeapChanges.Prune(steps.toArray()));
        heap.hints.notePruned(page.number(), new HeapPage(page.bytes()), flags);
        PruneHint.setOldestDeleter(page, oldestDeleter);
    }

    /** A row's versions commit in order, so the dead ones come first. */
    private void pruneChain(int root) {
        int slot = slots.firstVersion(root);
        while (slot != HeapPage.NO_SLOT && !decided.get(slot) && heap.isDead(slots, slot, horizon)) {
            if (slot == root) noteFreed(root);
            else free(slot);
            slot = successor(slot);
        }
        if (slot == HeapPage.NO_SLOT) {
            if (!slots.isDead(root)) {
                // Its index entries stay, so vacuum must still count it.
                if (slots.hasTuple(root)) {
                    freedRows--;
                    freedBytes -= slots.length(root);
                }
                decide(root, HeapPage.DEAD);
            }
            flags |= PageHints.UNSETTLED | PageHints.GARBAGE;
            return;
        }
        if (slot != slots.firstVersion(root)) decide(root, HeapPage.REDIRECT | slot);
        for (; slot != HeapPage.NO_SLOT && !decided.get(slot); slot = successor(slot)) keep(slot);
    }

    private int successor(int slot) {
        long xmax = Tuple.xmax(slots.bytes(), slots.offset(slot));
        return status(xmax) == StatusTable.ABORTED ? HeapPage.NO_SLOT : slots.nextVersion(slot);
    }

    private void keep(int slot) {
        decided.set(slot);
        int at = slots.offset(slot);
        long inserted = status(Tuple.xmin(slots.bytes(), at));
        if (inserted <= 0 || inserted > horizon) flags |= PageHints.UNSETTLED;
        long xmax = Tuple.xmax(slots.bytes(), at);
        if (xmax == 0) return;
        long deleted = status(xmax);
        if (deleted == StatusTable.ABORTED) {
            decide(slot, HeapChanges.Prune.CLEAR_XMAX);
        } else {
            flags |= PageHints.UNSETTLED | PageHints.GARBAGE;
            oldestDeleter = Math.min(oldestDeleter, deleted > 0 ? deleted : lastCsn + 1);
        }
    }

    private void free(int slot) {
        noteFreed(slot);
        decide(slot, HeapPage.UNUSED);
    }

    private void noteFreed(int slot) {
        decided.set(slot);
        freedRows++;
        freedBytes += slots.length(slot);
    }

    private void decide(int slot, int word) {
        decided.set(slot);
        steps.u16(slot);
        steps.i32(word);
    }

    private long status(long xid) {
        return heap.transactions.statuses().status(xid);
    }
}
