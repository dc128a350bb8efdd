package dev.sengi.statistics;

import dev.sengi.access.Snapshots;
import dev.sengi.error.CorruptionException;
import dev.sengi.guard.CallGuard;
import dev.sengi.lock.Locker;
import dev.sengi.spi.Analyzer;
import dev.sengi.spi.TableStatistics;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledTable;
import dev.sengi.trace.Activity;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Samples tables for one backend: what has been committed, and what its own transaction has written. */
public final class BackendAnalyzer implements Analyzer {
    private static final int GUESSED_ROWS_PER_PAGE = 50;

    private final StatisticsStore store;
    private final Snapshots snapshots;
    private final CallGuard guard;
    private final Locker locker;

    public BackendAnalyzer(StatisticsStore store, Snapshots snapshots, CallGuard guard, Locker locker) {
        this.store = store;
        this.snapshots = snapshots;
        this.guard = guard;
        this.locker = locker;
    }

    @Override
    public @Nullable TableStatistics latest(TableView table) {
        return store.latest((CompiledTable) table);
    }

    @Override
    public @Nullable TableStatistics current(TableView table) {
        return store.current((CompiledTable) table);
    }

    @Override
    public TableStatistics analyze(TableView view) {
        CompiledTable table = (CompiledTable) view;
        return guard.call(() -> store.replace(
                table,
                () -> snapshots.withLatest(snapshot -> TableSample.take(table, snapshot, locker::checkCancelled))));
    }

    @Override
    public TableStatistics currentOrNew(TableView table) {
        TableStatistics known = current(table);
        return known != null ? known : analyzeDespiteDamage((CompiledTable) table);
    }

    /** A damaged page must fail only the statements that need it. */
    TableStatistics analyzeDespiteDamage(CompiledTable table) {
        try {
            return analyze(table);
        } catch (CorruptionException e) {
            Activity.note("A sample of \"" + table.name() + "\" met damage", e);
            int pages = table.pageCount();
            return store.replace(
                    table, () -> new TableStatistics((long) pages * GUESSED_ROWS_PER_PAGE, pages, Map.of()));
        }
    }
}
