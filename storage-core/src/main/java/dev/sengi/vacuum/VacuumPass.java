package dev.sengi.vacuum;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.BTree;
import dev.sengi.buffer.Garbage;
import dev.sengi.buffer.PageWriter;
import dev.sengi.guard.Pacer;
import dev.sengi.heap.Heap;
import dev.sengi.heap.Leftovers;
import dev.sengi.heap.Pruner;
import dev.sengi.page.RowId;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.Transactions;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;
import org.agrona.collections.Int2ObjectHashMap;

/** One pass over one heap. The caller's lock keeps out other passes and index builds, but not writers. */
final class VacuumPass {
    /** Bounds the memory for dead slots; a table with more such pages has its indexes read more than once. */
    private static final int MAX_BATCH_PAGES = 100_000;

    private final Heap heap;
    private final List<BTree> trees;
    private final Transactions transactions;
    private final PageWriter pages;
    private final Pacer pacer;

    private final long firstHorizon;
    private final Int2ObjectHashMap<BitSet> deadSlots = new Int2ObjectHashMap<>();

    VacuumPass(Heap heap, List<BTree> trees, Transactions transactions, PageWriter pages, Pacer pacer) {
        this.heap = heap;
        this.trees = trees;
        this.transactions = transactions;
        this.pages = pages;
        this.pacer = pacer;
        this.firstHorizon = transactions.horizon();
    }

    void run() {
        long oldestRunningXid = transactions.oldestRunningXid();
        Garbage garbage = heap.file().garbage();
        long rowsBefore = garbage.rows();
        long bytesBefore = garbage.bytes();
        Leftovers left = new Leftovers();
        for (int number = 0, count = heap.file().pageCount(); number < count; number++) {
            if (!heap.hints().isUnsettled(number)) continue;
            pacer.pace();
            BitSet dead = Pruner.vacuum(heap, number, horizon(), pages, left);
            if (!dead.isEmpty()) deadSlots.put(number, dead);
            if (deadSlots.size() == MAX_BATCH_PAGES) freeDeadSlots();
        }
        if (!deadSlots.isEmpty()) freeDeadSlots();
        heap.noteVacuumed(oldestRunningXid, left);
        // What writers added during the pass stays counted.
        garbage.add(left.rows() - rowsBefore, left.bytes() - bytesBefore);
    }

    private void freeDeadSlots() {
        PausePoint.VACUUM_PRUNED.pass();
        for (BTree tree : trees) tree.removeAll(this::isDead, pages, pacer::pace);
        PausePoint.VACUUM_INDEXES_CLEANED.pass();
        for (int number : new TreeSet<>(deadSlots.keySet())) {
            pacer.pace();
            Pruner.freeSlots(heap, number, requireNonNull(deadSlots.get(number)), horizon(), pages);
        }
        deadSlots.clear();
    }

    private long horizon() {
        return Math.max(firstHorizon, transactions.recentHorizon());
    }

    private boolean isDead(long rowId) {
        BitSet slots = deadSlots.get(RowId.page(rowId));
        return slots != null && slots.get(RowId.slot(rowId));
    }
}
