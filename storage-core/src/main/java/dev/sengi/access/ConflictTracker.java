package dev.sengi.access;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.BTree;
import dev.sengi.catalog.TableEntry;
import dev.sengi.expression.Context;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.lock.Locker;
import dev.sengi.page.RowId;
import dev.sengi.serializable.ConflictGraph;
import dev.sengi.serializable.ReadSet;
import dev.sengi.serializable.SerialTransaction;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Outcome;
import dev.sengi.txn.Snapshot;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Transactions;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Tells the {@link ConflictGraph} what one backend's transaction reads and writes, if it is serializable. Callers ask
 * {@link #isTracking} first, so that the other levels pay for nothing else.
 */
public final class ConflictTracker {
    /** Scans beyond these count as having read their whole range. */
    private static final int MAX_RUNNING_SCANS = 32;

    private final ConflictGraph graph;
    private final Transactions transactions;
    private final TransactionState state;
    private final Locker locker;
    private final Context context;
    private final List<TrackedScan> runningScans = new ArrayList<>();

    private @Nullable SerialTransaction own;
    /** The same, for a thread that ends this backend's session. */
    private volatile @Nullable SerialTransaction published;

    private long snapshotCsn;
    private boolean suspended;

    public ConflictTracker(
            ConflictGraph graph, Transactions transactions, TransactionState state, Locker locker, Context context) {
        this.graph = graph;
        this.transactions = transactions;
        this.state = state;
        this.locker = locker;
        this.context = context;
    }

    /** Takes the transaction's snapshot. If deferrable and read-only, waits for one that no conflict can ever fail. */
    Snapshot begin(boolean readOnly, boolean deferrable) {
        while (true) {
            Snapshot[] taken = new Snapshot[1];
            SerialTransaction started = graph.begin(
                    () -> {
                        taken[0] = state.takeSnapshot(0);
                        return taken[0].csn();
                    },
                    readOnly,
                    locker);
            own = started;
            published = started;
            snapshotCsn = taken[0].csn();
            if (!readOnly || !deferrable) return taken[0];
            try {
                graph.awaitVerdict(started);
            } finally {
                if (!started.hasSafeSnapshot()) {
                    end();
                    state.release(taken[0]);
                    locker.wakeWaiters();
                }
            }
            if (started.hasSafeSnapshot()) return taken[0];
        }
    }

    public boolean isTracking() {
        return own != null && !suspended && !own.hasSafeSnapshot();
    }

    /** Schema changes read the latest rows under locks that keep writers out, which orders them by itself. Returns what it was. */
    boolean suspend(boolean on) {
        boolean was = suspended;
        suspended = on;
        return was;
    }

    /** The last step before a commit's record; 40001 if there must be none. */
    public void prepare() {
        if (own != null && !own.hasSafeSnapshot()) graph.prepare(own, state.hasWritten() ? state.topXid() : 0);
    }

    /** Returns whether a conflict had failed the transaction. */
    boolean end() {
        SerialTransaction ending = own;
        if (ending == null) return false;
        boolean failed = ending.hasFailed();
        graph.end(ending);
        runningScans.clear();
        own = null;
        published = null;
        return failed;
    }

    /** For another thread, which has aborted the transaction. */
    public void revoke() {
        SerialTransaction ending = published;
        if (ending != null) graph.end(ending);
    }

    /** Waits for the commits that are in mid-sync, one of which may have failed this transaction, so that a retry sees them. */
    void awaitCommits() {
        transactions.awaitRunningCommits();
    }

    ReadSet reads() {
        SerialTransaction tracked = requireNonNull(own);
        tracked.requireViable();
        return tracked.reads();
    }

    /** To be called before the index is searched for that whole key. */
    public void readKey(CompiledTable table, CompiledIndex index, byte[] key) {
        reads().add(new ReadSet.Span(table.id(), index.fileId(), key, BTree.after(key)));
    }

    void addRunning(TrackedScan scan) {
        if (runningScans.size() == MAX_RUNNING_SCANS) runningScans.get(0).readToEnd();
        runningScans.add(scan);
    }

    void removeRunning(TrackedScan scan) {
        runningScans.remove(scan);
    }

    /** Narrows the ranges of a statement's unfinished scans to what they gave. It must still hold its snapshot. */
    public void endScansOf(CursorOwner owner) {
        for (int i = runningScans.size() - 1; i >= 0; i--) {
            if (i < runningScans.size()) runningScans.get(i).stopIfOwnedBy(owner);
        }
    }

    /** Adds the ids of those who changed a version after the transaction's snapshot. The page is latched. */
    void collectVersion(HeapPage page, int slot, Snapshot reading, LongConsumer xids) {
        long xmin = Tuple.xmin(page.bytes(), page.offset(slot));
        long xmax = Tuple.xmax(page.bytes(), page.offset(slot));
        boolean insertIsNew = isAfterSnapshot(xmin);
        if (insertIsNew) xids.accept(xmin);
        // A version that is not seen is a conflict with its inserter, whoever has deleted it since.
        if (xmax != 0 && isAfterSnapshot(xmax) && (!insertIsNew || reading.sees(xmin))) xids.accept(xmax);
    }

    void collectChain(HeapPage page, int root, Snapshot reading, LongConsumer xids) {
        int steps = page.slotCount();
        for (int slot = page.firstVersion(root); slot != HeapPage.NO_SLOT && steps-- > 0; slot = page.nextVersion(slot))
            collectVersion(page, slot, reading, xids);
    }

    private boolean isAfterSnapshot(long xid) {
        long status = transactions.statuses().status(xid);
        // One that was running may have committed by the second look, and counts all the same.
        return status > snapshotCsn || (status < 0 && state.outcomeOf(xid) != Outcome.OWN);
    }

    /** Takes an id that was collected. Only a foreign key's check reads under a snapshot that can see it. */
    void report(long xid, Snapshot reading, Supplier<String> where) {
        if (!isTracking()) return;
        if (reading.sees(xid)) graph.noteFollows(requireNonNull(own), xid, where);
        else graph.notePrecedes(requireNonNull(own), xid, where);
    }

    /**
     * A unique check goes by the latest commits. Returns those on which its verdict about a chain rests, and which the
     * snapshot lacks: for a free key its deleters, and for a taken one its inserters.
     */
    public void collectReliedOn(CompiledTable table, long root, boolean free, LongConsumer xids) {
        table.heap().readPage(RowId.page(root), page -> {
            int steps = page.slotCount();
            for (int slot = page.firstVersion(RowId.slot(root));
                    slot != HeapPage.NO_SLOT && steps-- > 0;
                    slot = page.nextVersion(slot)) {
                long xid = free
                        ? Tuple.xmax(page.bytes(), page.offset(slot))
                        : Tuple.xmin(page.bytes(), page.offset(slot));
                if (transactions.statuses().status(xid) > snapshotCsn) xids.accept(xid);
                if (!free) return;
            }
        });
    }

    /**
     * Takes what {@link #collectReliedOn} gave for a row's key.
     *
     * @param soughtKey the key, if it was taken; finding it absent and then taken fits no order, whoever took it
     */
    public void reliedOn(
            CompiledTable table,
            CompiledIndex index,
            @Nullable Object[] row,
            LongArrayList xids,
            byte @Nullable [] soughtKey) {
        if (xids.isEmpty()) return;
        Supplier<String> where = place(table, index, index.keyOf(row));
        if (soughtKey != null && reads().hasSought(table.id(), index.fileId(), soughtKey))
            throw graph.failOwn(requireNonNull(own), where);
        for (int i = 0; i < xids.size(); i++) graph.noteFollows(requireNonNull(own), xids.getLong(i), where);
    }

    /** To be called once a version is stored or deleted, with its index entries. The row has what the indexes read. */
    public void wrote(CompiledTable table, @Nullable Object[] row) {
        WrittenRow written = new WrittenRow(table, row);
        ZoneId zone = context.timeZone();
        graph.noteWrite(requireNonNull(own), state.writingXid(), written, () -> written.describe(zone));
    }

    /** For a table that is emptied, rewritten or dropped. */
    public void wroteAllOf(TableEntry table) {
        if (!isTracking()) return;
        ReadSet.Written all = new ReadSet.Written() {
            @Override
            public int tableId() {
                return table.id();
            }

            @Override
            public boolean hasKeyIn(int indexFile, Predicate<byte[]> test) {
                return true;
            }
        };
        graph.noteWrite(requireNonNull(own), state.writingXid(), all, () -> WrittenRow.describe(table.name()));
    }

    Supplier<String> place(CompiledTable table, CompiledIndex index, List<@Nullable Object> key) {
        ZoneId zone = context.timeZone();
        return () -> index.describeKey(key, zone) + " of " + WrittenRow.describe(table.name());
    }
}
