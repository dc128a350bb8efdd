package dev.sengi.vacuum;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.BTree;
import dev.sengi.buffer.Garbage;
import dev.sengi.catalog.Catalog;
import dev.sengi.heap.Heap;
import dev.sengi.heap.Leftovers;
import dev.sengi.heap.Pruner;
import dev.sengi.lock.LockTag;
import dev.sengi.page.RowId;
import dev.sengi.schema.TableLockMode;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.Workspace;
import dev.sengi.trace.Activity;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.Transactions;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.agrona.collections.Int2ObjectHashMap;

/** One pass over one heap. The caller's lock keeps out other passes and index builds, but not writers. */
public final class Vacuum {
    /** Bounds the memory for dead slots; a table with more such pages has its indexes read more than once. */
    private static final int MAX_BATCH_PAGES = 100_000;

    private final Workspace work;
    private final Heap heap;
    private final List<BTree> trees;
    private final Transactions transactions;
    private final long firstHorizon;
    private final Int2ObjectHashMap<BitSet> deadSlots = new Int2ObjectHashMap<>();

    private Vacuum(Workspace work, Heap heap, List<BTree> trees) {
        this.work = work;
        this.heap = heap;
        this.trees = trees;
        this.transactions = work.storage().transactions();
        this.firstHorizon = transactions.horizon();
    }

    /**
     * Vacuums a table that the caller's transaction has locked {@code SHARE_UPDATE_EXCLUSIVE}.
     *
     * @param minTailPages how many empty pages at the end are worth cutting off
     */
    public static void table(Workspace work, CompiledTable table, int minTailPages) {
        List<BTree> trees = table.allIndexes().stream()
                .filter(CompiledIndex::isMaintained)
                .map(CompiledIndex::tree)
                .toList();
        Activity.run("vacuum", table.name(), new Vacuum(work, table.heap(), trees)::run);
        int count = table.pageCount();
        boolean hasTail = count >= minTailPages
                && IntStream.range(count - minTailPages, count)
                        .allMatch(table.heap().hints()::looksEmpty);
        // Only if nobody is using the table: the cut unmaps its file, and is not worth a wait.
        if (hasTail
                && work.storage()
                        .locks()
                        .lock(
                                work.locker(),
                                LockTag.table(table.id()),
                                TableLockMode.ACCESS_EXCLUSIVE,
                                false,
                                table::name)) {
            table.heap().cutEmptyTail(work.storage().files());
        }
    }

    public static void catalog(Workspace work) {
        work.storage()
                .locks()
                .lock(
                        work.locker(),
                        LockTag.table(Catalog.FILE_ID),
                        TableLockMode.SHARE_UPDATE_EXCLUSIVE,
                        true,
                        () -> "another vacuum of the catalog");
        new Vacuum(work, work.storage().catalog().heap(), List.of()).run();
    }

    private void run() {
        long oldestRunningXid = transactions.oldestRunningXid();
        Garbage garbage = heap.file().garbage();
        long rowsBefore = garbage.rows();
        long bytesBefore = garbage.bytes();
        Leftovers left = new Leftovers();
        for (int number = 0, count = heap.file().pageCount(); number < count; number++) {
            if (!heap.hints().isUnsettled(number)) continue;
            work.breathe();
            BitSet dead = Pruner.vacuum(heap, number, horizon(), work.pages(), left);
            if (!dead.isEmpty()) deadSlots.put(number, dead);
            if (deadSlots.size() == MAX_BATCH_PAGES) freeDeadSlots();
        }
        if (!deadSlots.isEmpty()) freeDeadSlots();
        heap.noteVacuumed(oldestRunningXid, left);
        // What writers added during the pass stays counted.
        garbage.add(left.rows() - rowsBefore, left.bytes() - bytesBefore);
        work.storage().noteVacuum();
    }

    private void freeDeadSlots() {
        PausePoint.VACUUM_PRUNED.pass();
        for (BTree tree : trees) tree.removeAll(this::isDead, work.pages(), work::breathe);
        PausePoint.VACUUM_INDEXES_CLEANED.pass();
        for (int number : new TreeSet<>(deadSlots.keySet())) {
            work.breathe();
            Pruner.freeSlots(heap, number, requireNonNull(deadSlots.get(number)), horizon(), work.pages());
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
