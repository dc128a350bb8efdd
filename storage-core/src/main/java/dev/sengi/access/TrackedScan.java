package dev.sengi.access;

import dev.sengi.btree.BTree;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.guard.CallGuard;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.RowId;
import dev.sengi.serializable.ReadSet;
import dev.sengi.spi.KeyRange;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.trace.Activity;
import dev.sengi.txn.Snapshot;
import java.util.Arrays;
import java.util.function.Supplier;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * What one cursor of a serializable transaction has read. A cursor reads ahead, but only the rows up to the last that it
 * gave count: a query that stops after one row conflicts with nothing beyond it.
 */
final class TrackedScan {
    private final ConflictTracker tracker;
    private final CallGuard guard;
    private final CompiledTable table;
    private final Snapshot snapshot;
    private Supplier<String> where;

    /** Pairs of a position in the cursor's batch, and an id that was met before or at that row. */
    private final LongArrayList unreported = new LongArrayList();

    private int reported;
    private long lastRowId = RowId.NONE;
    private @Nullable Running running;

    private record Running(
            ReadSet reads, ReadSet.Span span, CompiledIndex index, boolean backwards, CursorOwner owner) {}

    TrackedScan(ConflictTracker tracker, CallGuard guard, CompiledTable table, Snapshot snapshot) {
        this.tracker = tracker;
        this.guard = guard;
        this.table = table;
        this.snapshot = snapshot;
        this.where = () -> WrittenRow.describe(table.name());
    }

    void startOnTable() {
        if (tracker.isTracking()) tracker.reads().addTable(table.id());
    }

    void startOnRange(
            CompiledIndex index, KeyRange range, KeySpan bounds, boolean backwards, @Nullable CursorOwner owner) {
        if (!tracker.isTracking()) return;
        ReadSet.Span span = new ReadSet.Span(table.id(), index.fileId(), bounds.low(), bounds.high());
        if (range.equal().length == index.keyCount())
            where = tracker.place(table, index, Arrays.asList(range.equal().clone()));
        ReadSet reads = tracker.reads();
        if (owner == null) {
            reads.add(span);
            return;
        }
        reads.startScan(span);
        running = new Running(reads, span, index, backwards, owner);
        tracker.addRunning(this);
    }

    /** The page is latched. */
    void meetVersion(HeapPage page, int slot, int position) {
        tracker.collectVersion(page, slot, snapshot, xid -> note(position, xid));
    }

    /** The page is latched. */
    void meetChain(HeapPage page, int root, int position) {
        tracker.collectChain(page, root, snapshot, xid -> note(position, xid));
    }

    private void note(int position, long xid) {
        if (unreported.size() > reported && unreported.getLong(unreported.size() - 1) == xid) return;
        unreported.addLong(position);
        unreported.addLong(xid);
    }

    /** The cursor is about to give the row at that position. */
    void give(int position, long rowId) {
        for (; reported < unreported.size() && unreported.getLong(reported) <= position; reported += 2)
            tracker.report(unreported.getLong(reported + 1), snapshot, where);
        lastRowId = rowId;
    }

    /** The cursor has given all of its batch, and is asked for more. */
    void passBatch() {
        give(Integer.MAX_VALUE, lastRowId);
        forgetBatch();
    }

    /** What was met belongs to another key. */
    void forgetBatch() {
        unreported.clear();
        reported = 0;
    }

    void readToEnd() {
        if (running != null) end(running, running.span);
    }

    void stopIfOwnedBy(CursorOwner owner) {
        Running scan = running;
        if (scan == null || scan.owner != owner) return;
        ReadSet.Span read = scan.span;
        try {
            if (lastRowId != RowId.NONE) read = guard.call(() -> upToLastRow(scan));
        } catch (SengiException e) {
            Activity.note("A scan's last row could not be read again, so all of its range counts as read", e);
        }
        end(scan, read);
    }

    private ReadSet.Span upToLastRow(Running scan) {
        ByteWriter out = new ByteWriter(32);
        scan.index.writeKey(table.read(lastRowId, scan.index.usedColumns()), out);
        byte[] key = out.toArray();
        ReadSet.Span all = scan.span;
        return new ReadSet.Span(
                all.tableId(),
                all.indexFile(),
                scan.backwards ? key : all.low(),
                scan.backwards ? all.high() : BTree.after(key));
    }

    private void end(Running scan, ReadSet.Span read) {
        running = null;
        tracker.removeRunning(this);
        scan.reads.endScan(scan.span, read);
    }
}
