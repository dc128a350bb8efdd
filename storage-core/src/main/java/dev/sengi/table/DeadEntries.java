package dev.sengi.table;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreeScan;
import dev.sengi.heap.HeapPage;
import dev.sengi.lock.LockTag;
import dev.sengi.schema.TableLockMode;
import dev.sengi.trace.Activity;
import java.io.UncheckedIOException;

/**
 * Removes the index entries that one scan finds to name dead rows, once there are enough to slow the next scan. Without
 * it the head of a queue, or a row that was updated often, would stay slow until a tenth of its table is garbage.
 */
final class DeadEntries {
    private static final int WORTH_REMOVING = 16;
    /** Where fewer than one in so many entries are dead, visiting them all again costs more than it saves. */
    private static final int MAX_SPARSENESS = 8;

    private final Workspace work;
    private final CompiledTable table;
    private final BTree tree;
    private final TreeScan scan;
    private final long horizon;
    private final int settledCommand;
    private int dead;
    private long visitedBefore;

    DeadEntries(Workspace work, CompiledTable table, BTree tree, TreeScan scan) {
        this.work = work;
        this.table = table;
        this.tree = tree;
        this.scan = scan;
        this.horizon = work.storage.transactions.recentHorizon();
        this.settledCommand = work.settledCommand();
    }

    /** Takes a chain of which the scan's snapshot sees no version. The page is latched. */
    void noteUnseen(HeapPage page, int root) {
        if (table.heap.isDeadToAll(page, root, horizon, work.transaction, settledCommand)) dead++;
    }

    /** With no latch held, given how many entries the scan has visited in all. */
    void removeIfMany(long visited) {
        if (dead < WORTH_REMOVING) return;
        boolean dense = (long) dead * MAX_SPARSENESS >= visited - visitedBefore;
        dead = 0;
        visitedBefore = visited;
        TreeScan.Stretch stretch = scan.takeCopied();
        if (stretch != null && dense && !work.storage.readOnly && !work.isHalted()) remove(stretch);
    }

    /** As a writer, for a moment, and only if that takes no wait: those who keep writers out rely on a still tree. */
    private void remove(TreeScan.Stretch stretch) {
        int mark = work.locker.mark();
        try {
            if (work.storage.locks.tryFastLock(work.locker, LockTag.table(table.id()), TableLockMode.ROW_EXCLUSIVE))
                tree.removeBetween(
                        stretch.low(), stretch.high(), new IndexWriter(work, table).deadRows(true), work.pages);
        } catch (UncheckedIOException e) {
            Activity.note("Dead index entries stay for now, since a read must not fail for want of room", e);
        } finally {
            work.storage.locks.releaseSince(work.locker, mark);
        }
    }
}
