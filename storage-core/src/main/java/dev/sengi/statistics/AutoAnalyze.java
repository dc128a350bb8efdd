package dev.sengi.statistics;

import dev.sengi.catalog.Entry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.guard.CallGuard;
import dev.sengi.lock.Locker;
import dev.sengi.schema.TableLockMode;
import dev.sengi.session.SessionTransaction;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.trace.Activity;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Samples the tables whose statistics have gone stale, in the background. It gives up its lock to anyone who asks. */
public final class AutoAnalyze {
    /** A smaller table is sampled when a plan first needs it, which takes no time worth saving. */
    private static final int FEWEST_PAGES = 10;

    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long MOST_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);
    /** After a round it rests so many times as long, so that it takes about a hundredth of a core. */
    private static final int REST_PER_WORK = 100;

    private final StatisticsStore store;
    private final BackendAnalyzer analyzer;
    private final SessionTransaction transaction;
    private final SchemaView tables;
    private final Locker locker;
    private final CallGuard guard;
    private final LongSupplier progress;
    private volatile long progressAtLastRound = -1;
    private volatile long nextRoundNanos = System.nanoTime() + PAUSE_NANOS;

    /** Takes a backend whose locker yields, and a number that moves with each commit. */
    public AutoAnalyze(
            StatisticsStore store,
            BackendAnalyzer analyzer,
            SessionTransaction transaction,
            SchemaView tables,
            Locker locker,
            CallGuard guard,
            LongSupplier progress) {
        this.store = store;
        this.analyzer = analyzer;
        this.transaction = transaction;
        this.tables = tables;
        this.locker = locker;
        this.guard = guard;
        this.progress = progress;
    }

    /** Cheap, and for any thread. */
    public boolean isDue() {
        return System.nanoTime() - nextRoundNanos > 0
                && (progress.getAsLong() != progressAtLastRound || store.hasUnsaved());
    }

    public void runRound(BooleanSupplier mayGoOn) {
        long start = System.nanoTime();
        progressAtLastRound = progress.getAsLong();
        try {
            for (Entry entry : tables.committedEntries()) {
                if (!mayGoOn.getAsBoolean()) return;
                if (entry instanceof TableEntry table && store.mayBeStale(table.fileId(), FEWEST_PAGES))
                    tryAnalyze(table.id());
            }
            store.save();
        } finally {
            long now = System.nanoTime();
            nextRoundNanos = now + Math.min(MOST_PAUSE_NANOS, Math.max(PAUSE_NANOS, REST_PER_WORK * (now - start)));
        }
    }

    private void tryAnalyze(int tableId) {
        locker.startClock(Duration.ZERO);
        try {
            guard.run(() -> transaction.run(() -> analyzeIfStale(tableId)));
        } catch (LockNotAvailableException inUse) {
            progressAtLastRound = -1;
        } catch (RuntimeException e) {
            // Sampling changes nothing, so no failure of it is a reason to halt.
            progressAtLastRound = -1;
            Activity.note("A table could not be sampled, and will be tried again", e);
        }
    }

    private boolean analyzeIfStale(int tableId) {
        CompiledTable seen = tables.find(tableId);
        if (seen == null || !store.isStale(seen)) return false;
        CompiledTable table = tables.lock(tableId, TableLockMode.ACCESS_SHARE, false);
        if (table != null) analyzer.analyzeDespiteDamage(table);
        return table != null;
    }
}
