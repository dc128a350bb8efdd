package dev.sengi.engine;

import dev.sengi.access.KeyCache;
import dev.sengi.buffer.BufferPool;
import dev.sengi.buffer.PageFiles;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.ddl.BuildProgress;
import dev.sengi.guard.Lifecycle;
import dev.sengi.heap.Heap;
import dev.sengi.lock.LockManager;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.Statistics;
import dev.sengi.serializable.ConflictGraph;
import dev.sengi.session.CommitLog;
import dev.sengi.spi.StoreStatistics;
import dev.sengi.statistics.StatisticsStore;
import dev.sengi.table.Relations;
import dev.sengi.table.TableCache;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Transactions;
import dev.sengi.wal.Log;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;

/** The parts of one open database that all its backends share. Only {@link Backend} hands them on, one by one. */
final class SharedState {
    /** The key cache takes at most this share of the pool's size, and half as much of the Java heap. */
    private static final int KEY_CACHE_SHARE = 16;

    final Log log;
    final BufferPool pool;
    final PageFiles files;
    final Transactions transactions;
    final LockManager locks = new LockManager();
    final ConflictGraph conflicts;
    final Relations relations;
    final Catalog catalog;
    final TableCache tables;
    final KeyCache keys;
    final StatisticsStore samples;
    final CommitLog commits;
    final ArchiveLink archive;
    final Lifecycle lifecycle;
    final BuildProgress builds = new BuildProgress();
    final LongAdder vacuums = new LongAdder();
    final Runnable boundLog;

    /**
     * Reads the catalog from pages that redo has finished with.
     *
     * @param boundLog holds up a writer, between its changes, while checkpoints are too far behind
     */
    SharedState(
            Log log,
            BufferPool pool,
            DurableState recovered,
            boolean readOnly,
            boolean acceptDamage,
            ArchiveLink archive,
            Runnable boundLog) {
        this.log = log;
        this.pool = pool;
        this.files = recovered.files;
        this.transactions = recovered.transactions;
        this.conflicts = new ConflictGraph(transactions);
        this.relations = new Relations(log, files, transactions, recovered.sequences);
        this.keys = new KeyCache(Math.min(pool.bytes(), Runtime.getRuntime().maxMemory() / 2) / KEY_CACHE_SHARE);
        this.commits = new CommitLog(log, archive.clock());
        this.archive = archive;
        this.samples = new StatisticsStore(relations);
        this.lifecycle = new Lifecycle(log, readOnly);
        this.boundLog = boundLog;
        TransactionState reader = transactions.register();
        this.catalog =
                new Catalog(relations.heap(Catalog.FILE_ID), reader.takeSnapshot(0), recovered.lastId(), acceptDamage);
        reader.abort();
        transactions.unregister(reader);
        this.tables = new TableCache(catalog, relations, null);
    }

    /** Gives back what only a busy database needs. */
    void shrinkMemory() {
        pool.shrinkToNothing();
        log.shrinkBuffers();
        keys.shrink();
    }

    StoreStatistics statistics(long checkpoints) {
        Map<String, Long> deadRows = new TreeMap<>();
        for (Entry entry : catalog.read(null, Entries::all)) {
            Heap heap = relations.findHeap(entry.fileId());
            if (heap != null)
                deadRows.put(
                        SchemaNames.display(catalog.read(null, entries -> entries.shortName(entry))),
                        heap.file().garbage().rows());
        }
        return new StoreStatistics(
                commits.commitCount(),
                commits.rollbackCount(),
                log.syncs(),
                log.bytesAppended(),
                checkpoints,
                vacuums.sum(),
                pool.hits(),
                pool.misses(),
                Collections.unmodifiableMap(deadRows),
                transactions.statuses().size(),
                locks.waits(),
                oldestSnapshot(),
                conflicts.oldest(),
                conflicts.rememberedCount(),
                builds.all(),
                archive.archiveStatistics(),
                archive.followerStatistics());
    }

    private Optional<Statistics.OpenSnapshot> oldestSnapshot() {
        Statistics.OpenSnapshot oldest = null;
        long oldestCsn = Long.MAX_VALUE;
        for (TransactionState backend : transactions.all()) {
            long csn = backend.oldestSnapshotCsn();
            if (csn >= oldestCsn) continue;
            oldestCsn = csn;
            oldest = new Statistics.OpenSnapshot(backend.toString(), backend.beganAt(), transactions.lastCsn() - csn);
        }
        return Optional.ofNullable(oldest);
    }
}
