package dev.sengi.vacuum;

import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entry;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.guard.CallGuard;
import dev.sengi.guard.Lifecycle;
import dev.sengi.heap.Heap;
import dev.sengi.lock.Locker;
import dev.sengi.page.PageHeader;
import dev.sengi.schema.TableLockMode;
import dev.sengi.session.SessionTransaction;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.Relations;
import dev.sengi.table.SchemaView;
import dev.sengi.trace.Activity;
import dev.sengi.txn.Transactions;
import java.time.Duration;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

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

    private final Vacuum vacuum;
    private final SessionTransaction transaction;
    private final SchemaView tables;
    private final Locker locker;
    private final CallGuard guard;
    private final Relations relations;
    private final Transactions transactions;
    private final Lifecycle lifecycle;
    private final LongSupplier progress;

    private final Map<Heap, Long> notBeforeNanos = new WeakHashMap<>();

    private final Map<Heap, GrowthWatch> growth = new WeakHashMap<>();
    private volatile long progressAtLastLook = -1;
    private volatile long lastLookNanos;
    /** Whether a heap has enough garbage that could not be freed yet. */
    private volatile boolean waiting;

    /** Takes a backend of its own, and a number that moves with each write and each end of a transaction. */
    public AutoVacuum(
            Vacuum vacuum,
            SessionTransaction transaction,
            SchemaView tables,
            Locker locker,
            CallGuard guard,
            Relations relations,
            Transactions transactions,
            Lifecycle lifecycle,
            LongSupplier progress) {
        this.vacuum = vacuum;
        this.transaction = transaction;
        this.tables = tables;
        this.locker = locker;
        this.guard = guard;
        this.relations = relations;
        this.transactions = transactions;
        this.lifecycle = lifecycle;
        this.progress = progress;
        locker.setYields(true);
    }

    /** Cheap, and for any thread. Garbage comes only with writes and with the ends of transactions. */
    public boolean mayBeDue() {
        return progress.getAsLong() != progressAtLastLook
                || (waiting && System.nanoTime() - lastLookNanos > PAUSE_NANOS);
    }

    /**
     * Vacuums whatever is due.
     *
     * @param timeLimit for each heap; zero for none
     */
    public void runDue(Duration timeLimit, BooleanSupplier mayGoOn) {
        progressAtLastLook = progress.getAsLong();
        lastLookNanos = System.nanoTime();
        waiting = true;
        boolean leftSome = false;
        long staleBelow = transactions.statuses().size() > 2 * IDS_PER_ROUND
                ? transactions.oldestRunningXid() - IDS_PER_ROUND
                : 0;
        for (Heap heap : relations.heaps()) {
            if (!mayGoOn.getAsBoolean()) return;
            boolean stale = heap.cleanBelow() < staleBelow;
            GrowthWatch watch = growth.computeIfAbsent(heap, GrowthWatch::new);
            boolean grown = watch.hasGrown(heap, transactions);
            if (!stale && !grown && heap.file().garbage().bytes() < threshold(heap)) continue;
            leftSome = true;
            Long notBefore = notBeforeNanos.get(heap);
            if (notBefore != null && System.nanoTime() - notBefore < 0) continue;
            boolean ripe = watch.isRipe(transactions);
            boolean due = stale || ripe || heap.freeableBytes() >= threshold(heap);
            if (due && tryVacuum(heap, timeLimit) && ripe) watch.noteVacuumed();
        }
        relations.shrinkStatuses();
        waiting = leftSome;
    }

    private static long threshold(Heap heap) {
        return MIN_GARBAGE_BYTES + (long) heap.file().pageCount() * PageHeader.PAGE_BYTES / GARBAGE_SHARE;
    }

    private boolean tryVacuum(Heap heap, Duration timeLimit) {
        locker.startClock(timeLimit);
        try {
            if (guard.call(() -> transaction.run(() -> vacuum(heap)))) return true;
            pause(heap, PAUSE_NANOS);
        } catch (SengiException e) {
            boolean gaveWay =
                    e instanceof LockNotAvailableException || e.sqlState().equals(SqlState.QUERY_CANCELED);
            pause(heap, gaveWay || e instanceof StorageException ? PAUSE_NANOS : PAUSE_AFTER_FAILURE_NANOS);
            if (gaveWay || lifecycle.isClosed() || lifecycle.isHalted()) return false;
            if (e instanceof StorageException) {
                Activity.note("Vacuum met a shortage, and will be tried again", e);
                return false;
            }
            Activity.warn("Vacuum failed, and will be tried again in a minute", e);
        }
        return false;
    }

    private void pause(Heap heap, long nanos) {
        notBeforeNanos.put(heap, System.nanoTime() + nanos);
    }

    /** Returns false if no committed table has the heap. */
    private boolean vacuum(Heap heap) {
        if (heap.file().id() == Catalog.FILE_ID) {
            vacuum.catalog();
            return true;
        }
        for (Entry entry : tables.committedEntries()) {
            CompiledTable table = entry.fileId() == heap.file().id()
                    ? tables.lock(entry.id(), TableLockMode.SHARE_UPDATE_EXCLUSIVE, false)
                    : null;
            if (table == null) continue;
            vacuum.table(table, Math.max(MIN_TAIL_PAGES, table.pageCount() / TAIL_SHARE));
            return true;
        }
        return false;
    }
}
