package dev.sengi.write;

import dev.sengi.access.Snapshots;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.heap.Claim;
import dev.sengi.heap.HeapWriter;
import dev.sengi.lock.LockTag;
import dev.sengi.lock.Locker;
import dev.sengi.page.RowId;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.table.CompiledTable;
import java.util.function.Supplier;

/** Waits for a row, in a fair queue, and locks its newest version. */
public final class RowLocker {
    /** The row is gone, was skipped, or has been changed by this transaction already. */
    static final long NOTHING = RowId.NONE;

    private final HeapWriter heaps;
    private final Locker locker;
    private final Snapshots snapshots;

    /** The version at which {@link #lock} last gave up because this transaction had changed it; else {@link #NOTHING}. */
    long ownChange = NOTHING;

    public RowLocker(HeapWriter heaps, Locker locker, Snapshots snapshots) {
        this.heaps = heaps;
        this.locker = locker;
        this.snapshots = snapshots;
    }

    /**
     * Returns the version that stands for the row now: the one given, unless a commit has replaced it. The caller's
     * snapshot keeps every version on the way from being pruned.
     */
    long lock(CompiledTable table, long rowId, RowLockMode mode, WaitPolicy policy) {
        ownChange = NOTHING;
        int queueMark = locker.mark();
        long queuedFor = RowId.NONE;
        long newest = rowId;
        long version = rowId;
        long xmin = HeapWriter.ANY_XMIN;
        try {
            while (true) {
                Claim claim = heaps.lock(table.heap(), version, xmin, mode);
                if (claim instanceof Claim.Granted) return newest;
                if (claim instanceof Claim.Carried carried) {
                    version = carried.next();
                    xmin = carried.nextXmin();
                } else if (claim instanceof Claim.Superseded superseded) {
                    if (snapshots.isRepeatableRead()) throw Snapshots.concurrentChange(table);
                    if (superseded.next() == RowId.NONE) return NOTHING;
                    version = superseded.next();
                    xmin = superseded.nextXmin();
                    newest = version;
                } else if (claim instanceof Claim.Busy busy) {
                    if (policy == WaitPolicy.SKIP_LOCKED) return NOTHING;
                    if (policy == WaitPolicy.NO_WAIT)
                        throw new LockNotAvailableException(
                                "could not obtain lock on row in relation \"" + table.name() + "\"");
                    if (queuedFor != version && !busy.holdsRow()) {
                        // The place is kept until the lock is ours, so that whoever came next stays behind us.
                        locker.releaseSince(queueMark);
                        locker.lock(
                                LockTag.rowQueue(table.fileId(), version),
                                queueMode(mode),
                                true,
                                describe(table, version));
                        queuedFor = version;
                    } else {
                        locker.await(busy.blocker(), describe(table, version));
                    }
                } else if (claim instanceof Claim.Vanished && version != newest) {
                    version = newest;
                    xmin = HeapWriter.ANY_XMIN;
                } else {
                    if (claim instanceof Claim.AlreadyChanged) ownChange = version;
                    return NOTHING;
                }
                locker.checkCancelled();
            }
        } finally {
            if (queuedFor != RowId.NONE) locker.releaseSince(queueMark);
        }
    }

    /** Table lock modes that conflict with one another just as the row lock modes do. */
    private static TableLockMode queueMode(RowLockMode mode) {
        return switch (mode) {
            case KEY_SHARE -> TableLockMode.ACCESS_SHARE;
            case SHARE -> TableLockMode.ROW_SHARE;
            case NO_KEY_UPDATE -> TableLockMode.EXCLUSIVE;
            case UPDATE -> TableLockMode.ACCESS_EXCLUSIVE;
        };
    }

    private static Supplier<String> describe(CompiledTable table, long rowId) {
        return () -> "row " + RowId.toString(rowId) + " of table \"" + table.name() + "\"";
    }
}
