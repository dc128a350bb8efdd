package dev.sengi.access;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreeScan;
import dev.sengi.heap.HeapPage;
import dev.sengi.table.CompiledTable;

/**
 * Removes the index entries that one scan finds to name dead rows, once there are enough to slow the next scan. Without
 * it the head of a queue, or a row that was updated often, would stay slow until a tenth of its table is garbage.
 */
final class DeadEntries {
    private static final int WORTH_REMOVING = 16;
    /** Where fewer than one in so many entries are dead, visiting them all again costs more than it saves. */
    private static final int MAX_SPARSENESS = 8;

    private final IndexCleaner cleaner;
    private final CompiledTable table;
    private final BTree tree;
    private final TreeScan scan;
    private final IndexCleaner.ChainTest chains;
    private int dead;
    private long visitedBefore;

    DeadEntries(IndexCleaner cleaner, CompiledTable table, BTree tree, TreeScan scan) {
        this.cleaner = cleaner;
        this.table = table;
        this.tree = tree;
        this.scan = scan;
        this.chains = cleaner.deadChains(table.heap());
    }

    /** Takes a chain of which the scan's snapshot sees no version. The page is latched. */
    void noteUnseen(HeapPage page, int root) {
        if (chains.isDead(page, root)) dead++;
    }

    /** With no latch held, given how many entries the scan has visited in all. */
    void removeIfMany(long visited) {
        if (dead < WORTH_REMOVING) return;
        boolean dense = (long) dead * MAX_SPARSENESS >= visited - visitedBefore;
        dead = 0;
        visitedBefore = visited;
        TreeScan.Stretch stretch = scan.takeCopied();
        if (stretch != null && dense) cleaner.tryRemoveDead(table, tree, stretch);
    }
}
