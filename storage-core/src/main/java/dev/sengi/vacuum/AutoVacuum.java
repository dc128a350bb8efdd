package dev.sengi.vacuum;

import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.heap.Heap;
import dev.sengi.page.PageHeader;
import dev.sengi.schema.TableLockMode;
import dev.sengi.table.Storage;
import dev.sengi.table.Table;
import dev.sengi.table.Workspace;
import dev.sengi.trace.Activity;
import dev.sengi.txn.Transactions;
import java.time.Duration;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Decides which heaps need a pass, and runs it. It gives up its lock to anyone who asks. Not thread-safe. */
public final class AutoVacuum {
    private static final long MIN_GARBAGE_BYTES = 256 << 10;
    private static final int GARBAGE_SHARE = 10;
    /** Every heap is visited this often, in transaction ids, while aborted ones are being remembered. */
    private static final long IDS_PER_ROUND = 1 << 18;

    private static final int MIN_TAIL_PAGES = 16;
    private static final int TAIL_SHARE = 8;
    private static final long PAUSE_AFTER_FAILURE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Workspace work;
    private final Storage storage;
    private final Map<Heap, LastPass> lastPasses = new WeakHashMap<>();

    /** What a pass had to leave may go once the horizon is past this CSN. */
    private record LastPass(long csn, long notBeforeNanos) {}

    public AutoVacuum(Storage storage) {
        this.storage = storage;
        this.work = new Workspace(storage);
        work.locker().setYields(true);
    }

    public Workspace workspace() {
        return work;
    }

    /**
     * Vacuums whatever is due.
     *
     * @param timeLimit for each heap; zero for none
     */
    public void runDue(Duration timeLimit, BooleanSupplier mayGoOn) {
        Transactions transactions = storage.transactions();
        long staleBelow = transactions.statuses().size() > 2 * IDS_PER_ROUND
                ? transactions.oldestRunningXid() - IDS_PER_ROUND
                : 0;
        for (Heap heap : storage.heaps()) {
            if (!mayGoOn.getAsBoolean()) return;
            LastPass last = lastPasses.get(heap);
            if (last != null && System.nanoTime() - last.notBeforeNanos < 0) continue;
            if (heap.cleanBelow() < staleBelow || hasEnoughGarbage(heap, last)) tryVacuum(heap, timeLimit);
        }
        storage.shrinkStatuses();
    }

    private boolean hasEnoughGarbage(Heap heap, @Nullable LastPass last) {
        long bytes = heap.file().garbage().bytes();
        long threshold = MIN_GARBAGE_BYTES + (long) heap.file().pageCount() * PageHeader.PAGE_BYTES / GARBAGE_SHARE;
        if (bytes < threshold) return false;
        return last == null
                || bytes - heap.bytesLeftByVacuum() >= threshold
                || storage.transactions().horizon() > last.csn;
    }

    private void tryVacuum(Heap heap, Duration timeLimit) {
        work.locker().startClock(timeLimit);
        long horizon = storage.transactions().horizon();
        try {
            work.gate().run(() -> work.inTransaction(() -> vacuum(heap)));
            lastPasses.put(
                    heap, new LastPass(Math.max(horizon, storage.transactions().lastCsn() - 1), System.nanoTime()));
        } catch (SengiException e) {
            boolean gaveWay =
                    e instanceof LockNotAvailableException || e.sqlState().equals(SqlState.QUERY_CANCELED);
            if (gaveWay || storage.isClosed() || storage.log().isHalted()) return;
            lastPasses.put(heap, new LastPass(0, System.nanoTime() + PAUSE_AFTER_FAILURE_NANOS));
            Activity.warn("Vacuum failed, and will be tried again in a minute", e);
        }
    }

    private boolean vacuum(Heap heap) {
        if (heap.file().id() == Catalog.FILE_ID) {
            Vacuum.catalog(work);
            return true;
        }
        for (Entry entry : storage.catalog().read(null, Entries::all)) {
            Table table = entry.fileId() == heap.file().id()
                    ? work.tables().lock(entry.id(), TableLockMode.SHARE_UPDATE_EXCLUSIVE, false)
                    : null;
            if (table != null) Vacuum.table(work, table, Math.max(MIN_TAIL_PAGES, table.pageCount() / TAIL_SHARE));
        }
        return true;
    }
}
