package dev.sengi.access;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreeScan;
import dev.sengi.buffer.PageWriter;
import dev.sengi.guard.Lifecycle;
import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.PageHints;
import dev.sengi.lock.LockTag;
import dev.sengi.lock.Locker;
import dev.sengi.page.RowId;
import dev.sengi.schema.TableLockMode;
import dev.sengi.table.CompiledTable;
import dev.sengi.trace.Activity;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Transactions;
import java.io.UncheckedIOException;
import java.util.function.IntSupplier;
import java.util.function.LongPredicate;
import org.agrona.collections.LongHashSet;

/** Tells which rows one backend may remove from an index, and removes those that its scans have found. */
public final class IndexCleaner {
    private final Transactions transactions;
    private final TransactionState transaction;
    private final IntSupplier settledCommand;
    private final Locker locker;
    private final PageWriter pages;
    private final Lifecycle lifecycle;

    /** Takes the first statement that the transaction can still read as of, or undo. */
    public IndexCleaner(
            Transactions transactions,
            TransactionState transaction,
            IntSupplier settledCommand,
            Locker locker,
            PageWriter pages,
            Lifecycle lifecycle) {
        this.transactions = transactions;
        this.transaction = transaction;
        this.settledCommand = settledCommand;
        this.locker = locker;
        this.pages = pages;
        this.lifecycle = lifecycle;
    }

    /** See {@link dev.sengi.btree.RowJudge#deadRows}. */
    public LongPredicate deadRows(Heap heap, boolean thorough) {
        long horizon = transactions.recentHorizon();
        int settled = settledCommand.getAsInt();
        PageHints hints = heap.hints();
        return rowId -> (thorough ? hints.isUnsettled(RowId.page(rowId)) : hints.mayHoldGarbage(RowId.page(rowId)))
                && heap.isDeadToAll(rowId, horizon, transaction, settled);
    }

    /** The same test for the root of a chain, on a page that the caller has latched. */
    ChainTest deadChains(Heap heap) {
        long horizon = transactions.recentHorizon();
        int settled = settledCommand.getAsInt();
        return (page, root) -> heap.isDeadToAll(page, root, horizon, transaction, settled);
    }

    @FunctionalInterface
    interface ChainTest {
        boolean isDead(HeapPage page, int root);
    }

    /** As a writer, for a moment, and only if that takes no wait: those who keep writers out rely on a still tree. The rows are judged again, since a slot may have been reused. */
    void tryRemoveDead(CompiledTable table, BTree tree, TreeScan.Stretch stretch, LongHashSet roots) {
        if (lifecycle.isReadOnly() || lifecycle.isHalted()) return;
        int mark = locker.mark();
        try {
            if (locker.tryFastLock(LockTag.table(table.id()), TableLockMode.ROW_EXCLUSIVE))
                tree.removeBetween(
                        stretch.low(),
                        stretch.high(),
                        ((LongPredicate) roots::contains).and(deadRows(table.heap(), true)),
                        pages);
        } catch (UncheckedIOException e) {
            Activity.note("Dead index entries stay for now, since a read must not fail for want of room", e);
        } finally {
            locker.releaseSince(mark);
        }
    }
}
