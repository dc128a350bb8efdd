package dev.sengi.access;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreeScan;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.RowId;
import dev.sengi.table.CompiledTable;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Removes the index entries that one scan finds to name dead rows, so that no later scan or unique check visits them.
 * Without it the head of a queue, or a row that was updated often, would stay slow until a tenth of its table is garbage.
 */
final class DeadEntries {
    private final IndexCleaner cleaner;
    private final CompiledTable table;
    private final BTree tree;
    private final TreeScan scan;
    private IndexCleaner.@Nullable ChainTest chains;
    private @Nullable LongHashSet found;

    DeadEntries(IndexCleaner cleaner, CompiledTable table, BTree tree, TreeScan scan) {
        this.cleaner = cleaner;
        this.table = table;
        this.tree = tree;
        this.scan = scan;
    }

    /** Takes a chain of which the scan's snapshot sees no version. The page is latched. */
    void noteUnseen(HeapPage page, long root) {
        if (chains == null) chains = cleaner.deadChains(table.heap());
        if (!chains.isDead(page, RowId.slot(root))) return;
        if (found == null) found = new LongHashSet();
        found.add(root);
    }

    /** To be called with no latch held, once the entries that the scan has given were all visited. */
    void remove() {
        if (found != null) cleaner.tryRemoveDead(table, tree, scan.copied(), found);
        found = null;
        scan.forgetCopied();
    }
}
