package dev.sengi.vacuum;

import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.heap.Heap;
import dev.sengi.page.PageHeader;
import dev.sengi.schema.TableLockMode;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.Storage;
import dev.sengi.table.Workspace;
import dev.sengi.trace.Activity;
import dev.sengi.txn.Transactions;
import java.time.Duration;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Decides which heaps need a pass, and runs it. It gives up its lock to anyone who asks. Not thread-safe. */
public final class AutoVacuum {
    private static final long MIN_GARBAGE_BYTES = 256 << 10;
    private static final int GARBAGE_SHARE = 10;
    /** Every heap is visited this often, in transaction ids, while aborted ones are being remembered. */
    private static final long IDS_PER_ROUND = 1 << 18;

    private static final int MIN_TAIL_PAGES = 16;
    private static final int TAIL_SHARE = 8;
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long PAUSE_AFTER_FAILURE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Workspace work;
    private final Storage storage;
    private final Map<Heap, Long> notBeforeNanos = new WeakHashMap<>();

    private volatile long progressAtLastLook = -1;
    private volatile long lastLookNanos;
    /** Whether a heap has enough garbage that could not be freed yet. */
    private volatile boolean waiting;

    public AutoVacuum(Storage storage) {
        this.storage = storage;
        this.work = new Workspace(storage);
        work.locker().setYields(true);
    }

    /** Cheap, and for any thread. Garbage comes only with writes and with the ends of transactions. */
    public boolean mayBeDue() {
        return progress() != progressAtLastLook || (waiting && System.nanoTime() - lastLookNanos > PAUSE_NANOS);
    }

    private long progress() {
        return storage.log().endLsn() + storage.transactions().lastCsn() + storage.rollbackCount();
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
        progressAtLastLook = progress();
        lastLookNanos = System.nanoTime();
        waiting = true;
        boolean leftSome = false;
        Transactions transactions = storage.transactions();
        long staleBelow = transactions.statuses().size() > 2 * IDS_PER_ROUND
                ? transactions.oldestRunningXid() - IDS_PER_ROUND
                : 0;
        for (Heap heap : storage.heaps()) {
            if (!mayGoOn.getAsBoolean()) return;
            boolean stale = heap.cleanBelow() < staleBelow;
            if (!stale && heap.file().garbage().bytes() < threshold(heap)) continue;
            leftSome = true;
            Long notBefore = notBeforeNanos.get(heap);
            if (notBefore != null && System.nanoTime() - notBefore < 0) continue;
            if (stale || heap.freeableBytes() >= threshold(heap)) tryVacuum(heap, timeLimit);
        }
        storage.shrinkStatuses();
        waiting = leftSome;
    }

    private static long threshold(Heap heap) {
        return MIN_GARBAGE_BYTES + (long) heap.file().pageCount() * PageHeader.PAGE_BYTES / GARBAGE_SHARE;
    }

    private void tryVacuum(Heap heap, Duration timeLimit) {
        work.locker().startClock(timeLimit);
        try {
            if (!work.guard().call(() -> work.inTransaction(() -> vacuum(heap)))) pause(heap, PAUSE_NANOS);
        } catch (SengiException e) {
            boolean gaveWay =
                    e instanceof LockNotAvailableException || e.sqlState().equals(SqlState.QUERY_CANCELED);
            pause(heap, gaveWay || e instanceof StorageException ? PAUSE_NANOS : PAUSE_AFTER_FAILURE_NANOS);
            if (gaveWay || storage.isClosed() || storage.log().isHalted()) return;
            if (e instanceof StorageException) {
                Activity.note("Vacuum met a shortage, and will be tried again", e);
                return;
            }
            Activity.warn("Vacuum failed, and will be tried again in a minute", e);
        }
    }

    private void pause(Heap heap, long nanos) {
        notBeforeNanos.put(heap, System.nanoTime() + nanos);
    }

    /** Returns false if no committed table has the heap. */
    private boolean vacuum(Heap heap) {
        if (heap.file().id() == Catalog.FILE_ID) {
            Vacuum.catalog(work);
            return true;
        }
        for (Entry entry : storage.catalog().read(null, Entries::all)) {
            CompiledTable table = entry.fileId() == heap.file().id()
                    ? work.tables().lock(entry.id(), TableLockMode.SHARE_UPDATE_EXCLUSIVE, false)
                    : null;
            if (table == null) continue;
            Vacuum.table(work, table, Math.max(MIN_TAIL_PAGES, table.pageCount() / TAIL_SHARE));
            return true;
        }
        return false;
    }
}
