package dev.sengi.heap;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageFiles;
import dev.sengi.page.RowId;
import dev.sengi.schema.RowLockMode;
import dev.sengi.txn.Outcome;
import dev.sengi.txn.Snapshot;
import dev.sengi.txn.StatusTable;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Transactions;
import dev.sengi.txn.Verdict;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** One table's file of tuples, and the ways to read it. Thread-safe. */
public final class Heap {
    final PageFile file;
    final Transactions transactions;
    final PageHints hints;
    final RowLocks locks;
    private final Turnover turnover = new Turnover();

    /** Where the last insert went. */
    volatile int insertPage = -1;

    /** Set while a rewrite fills the heap and remembers the addresses of dead versions. */
    volatile boolean keepsDeadVersions;

    private volatile long cleanBelow;
    private volatile Leftovers leftByVacuum = new Leftovers();

    /** Reads from one tuple while its page is latched, so it must not wait or latch. */
    @FunctionalInterface
    public interface TupleReader<T> {
        T read(HeapPage page, int pageNumber, int slot);
    }

    public Heap(PageFile file, Transactions transactions) {
        this.file = file;
        this.transactions = transactions;
        this.hints = new PageHints(file);
        this.locks = new RowLocks(transactions.statuses());
        this.cleanBelow = file.pageCount() == 0 ? transactions.oldestRunningXid() : 0;
    }

    public PageFile file() {
        return file;
    }

    public void setKeepsDeadVersions(boolean keeps) {
        keepsDeadVersions = keeps;
    }

    public Turnover turnover() {
        return turnover;
    }

    public PageHints hints() {
        return hints;
    }

    /** No page holds an aborted id below this. */
    public long cleanBelow() {
        return cleanBelow;
    }

    /** About how many bytes a pass would free now: the garbage, less what the last pass had to leave and still must. */
    public long freeableBytes() {
        return file.garbage().bytes() - leftByVacuum.stillNeededBytes(transactions);
    }

    /** To be called after pruning every unsettled page, with the oldest id that was running before the first. */
    public void noteVacuumed(long oldestRunningXid, Leftovers left) {
        leftByVacuum = left;
        cleanBelow = oldestRunningXid;
        insertPage = -1;
        locks.sweep();
    }

    /** Cuts off the empty pages at the end. The caller keeps everyone else out of the table. */
    public void cutEmptyTail(PageFiles files) {
        int count = file.pageCount();
        while (count > 0 && hints.looksEmpty(count - 1) && isEmpty(count - 1)) count--;
        insertPage = -1;
        if (count < file.pageCount()) files.cut(file, count);
    }

    private boolean isEmpty(int number) {
        Page page = file.latchShared(number);
        try {
            return new HeapPage(page.bytes()).slotCount() == 0;
        } finally {
            page.unlatchShared();
        }
    }

    /** Reads a version that the caller's snapshot or transaction keeps from being pruned. */
    public <T> T read(long rowId, TupleReader<T> reader) {
        Page page = file.latchShared(RowId.page(rowId));
        try {
            return reader.read(withTuple(page, rowId), page.number(), RowId.slot(rowId));
        } finally {
            page.unlatchShared();
        }
    }

    /** Reads the version that a snapshot sees of the chain that an index entry names; null if it sees none. */
    public <T> @Nullable T readVisible(long root, Snapshot snapshot, TupleReader<T> reader) {
        Page page = file.latchShared(RowId.page(root));
        try {
            HeapPage heap = new HeapPage(page.bytes());
            int slot = heap.visibleVersion(RowId.slot(root), snapshot);
            return slot == HeapPage.NO_SLOT ? null : reader.read(heap, page.number(), slot);
        } finally {
            page.unlatchShared();
        }
    }

    /** Starts to fetch a row into the processor's cache, given about where on its page it was last seen. */
    public void prefetch(long root, int expectedAt) {
        HeapPage.prefetch(file.unlatched(RowId.page(root)).bytes(), RowId.slot(root), expectedAt);
    }

    /** For reading a page that the caller has latched. */
    public HeapPage view(Page latched) {
        return new HeapPage(latched.bytes(), hints.isAllVisible(latched.number()));
    }

    /** Shows a whole page to a reader that must not wait or latch. */
    public void readPage(int number, Consumer<HeapPage> reader) {
        Page page = file.latchShared(number);
        try {
            reader.accept(view(page));
        } finally {
            page.unlatchShared();
        }
    }

    /** The addresses of the rows on a page that the snapshot sees. */
    public long[] visibleRows(int number, Snapshot snapshot) {
        LongArrayList rowIds = new LongArrayList();
        readPage(number, page -> {
            for (int slot = 0; slot < page.slotCount(); slot++) {
                if (page.isVisibleRow(slot, snapshot)) rowIds.addLong(RowId.of(number, slot));
            }
        });
        return rowIds.toLongArray();
    }

    /** Judges a whole HOT chain by how transactions stand now: a row hidden from our snapshot still owns its key. */
    public Verdict judge(long root, TransactionState transaction) {
        Page page = file.latchShared(RowId.page(root));
        try {
            HeapPage heap = new HeapPage(page.bytes());
            int steps = heap.slotCount();
            for (int slot = heap.firstVersion(RowId.slot(root));
                    slot != HeapPage.NO_SLOT && steps-- > 0;
                    slot = heap.nextVersion(slot)) {
                Verdict verdict =
                        judgeVersion(heap.bytes(), heap.offset(slot), RowId.of(page.number(), slot), transaction);
                if (!(verdict instanceof Verdict.Free)) return verdict;
            }
            return Verdict.FREE;
        } finally {
            page.unlatchShared();
        }
    }

    private static Verdict judgeVersion(ByteBuffer page, int at, long rowId, TransactionState transaction) {
        long xmin = Tuple.xmin(page, at);
        long xmax = Tuple.xmax(page, at);
        return switch (transaction.outcomeOf(xmin)) {
            case ABORTED -> Verdict.FREE;
            case RUNNING -> new Verdict.WaitFor(transaction.blocker(xmin));
            case COMMITTED, OWN ->
                switch (transaction.outcomeOf(xmax)) {
                    case ABORTED -> new Verdict.Taken(rowId);
                    case RUNNING -> new Verdict.WaitFor(transaction.blocker(xmax));
                    case COMMITTED, OWN -> Verdict.FREE;
                };
        };
    }

    /**
     * Whether no snapshot can see any version of the chain.
     *
     * @param settledCommand the transaction can neither read as of, nor undo, any statement of its own before this
     */
    public boolean isDeadToAll(long root, long horizon, TransactionState transaction, int settledCommand) {
        Page page = file.latchShared(RowId.page(root));
        try {
            return isDeadToAll(new HeapPage(page.bytes()), RowId.slot(root), horizon, transaction, settledCommand);
        } finally {
            page.unlatchShared();
        }
    }

    /** The same, for a page that the caller has latched. */
    public boolean isDeadToAll(
            HeapPage page, int root, long horizon, TransactionState transaction, int settledCommand) {
        int steps = page.slotCount();
        for (int slot = page.firstVersion(root);
                slot != HeapPage.NO_SLOT && steps-- > 0;
                slot = page.nextVersion(slot)) {
            if (!isDead(page, slot, horizon) && !isSpent(page, slot, transaction, settledCommand)) return false;
        }
        return true;
    }

    /** Made and deleted under one id, so that nobody else ever sees it, however that id ends. */
    private static boolean isSpent(HeapPage page, int slot, TransactionState transaction, int settledCommand) {
        int at = page.offset(slot);
        long xmax = Tuple.xmax(page.bytes(), at);
        return xmax == Tuple.xmin(page.bytes(), at)
                && transaction.outcomeOf(xmax) == Outcome.OWN
                && transaction.commands.deleting(Tuple.command(page.bytes(), at)) < settledCommand;
    }

    public boolean isDead(HeapPage page, int slot, long horizon) {
        StatusTable statuses = transactions.statuses();
        int at = page.offset(slot);
        if (statuses.status(Tuple.xmin(page.bytes(), at)) == StatusTable.ABORTED) return true;
        long deleted = statuses.status(Tuple.xmax(page.bytes(), at));
        return deleted > 0 && deleted <= horizon;
    }

    HeapPage withTuple(Page page, long rowId) {
        HeapPage heap = new HeapPage(page.bytes());
        if (!heap.hasTuple(RowId.slot(rowId)))
            throw file.damaged(page.number(), "slot " + RowId.slot(rowId) + " should hold a tuple");
        return heap;
    }

    public long xmin(long rowId) {
        return read(rowId, (page, number, slot) -> Tuple.xmin(page.bytes(), page.offset(slot)));
    }

    /** As PostgreSQL shows it, where a lock is kept in the same field. */
    public long xmax(long rowId, TransactionState asking) {
        return read(rowId, (page, number, slot) -> {
            long changer = Tuple.xmax(page.bytes(), page.offset(slot));
            if (changer != 0) return changer;
            return locks.isHeld(rowId, RowLockMode.KEY_SHARE, asking)
                    ? asking.xid()
                    : locks.conflicting(rowId, RowLockMode.UPDATE, asking);
        });
    }
}
