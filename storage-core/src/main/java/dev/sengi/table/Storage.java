package dev.sengi.table;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.BTree;
import dev.sengi.buffer.BufferPool;
import dev.sengi.buffer.PageFiles;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.heap.Heap;
import dev.sengi.lock.LockManager;
import dev.sengi.page.PageHeader;
import dev.sengi.schema.Statistics;
import dev.sengi.spi.StoreStatistics;
import dev.sengi.txn.Sequences;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Transactions;
import dev.sengi.wal.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The parts of one open database that all its sessions share. Thread-safe. */
public final class Storage {
    /** The key cache takes at most this share of the pool's size, and half as much of the Java heap. */
    private static final int KEY_CACHE_SHARE = 16;

    final Log log;
    final BufferPool pool;
    final PageFiles files;
    final Transactions transactions;
    final Sequences sequences;
    final LockManager locks = new LockManager();
    final Catalog catalog;
    final TableCache tables;
    final KeyCache keys;
    final boolean readOnly;
    final LongAdder commits = new LongAdder();
    final LongAdder rollbacks = new LongAdder();
    /** Where the last commit that did not wait ends. */
    private final AtomicLong unawaitedLsn = new AtomicLong();

    final Runnable boundLog;

    private final Map<Integer, Heap> heaps = new ConcurrentHashMap<>();
    private final Map<Integer, IndexFile> indexFiles = new ConcurrentHashMap<>();
    private final Map<Workspace, Statistics.Build> builds = new ConcurrentHashMap<>();
    private final LongAdder vacuums = new LongAdder();
    private volatile boolean closed;
    private volatile boolean closedForRecovery;
    private volatile boolean commitsWait;

    /**
     * Reads the catalog from pages that redo has finished with.
     *
     * @param boundLog holds up a writer, between its changes, while checkpoints are too far behind
     */
    public Storage(
            Log log,
            BufferPool pool,
            PageFiles files,
            Transactions transactions,
            Sequences sequences,
            int lastId,
            boolean readOnly,
            boolean acceptDamage,
            Runnable boundLog) {
        this.log = log;
        this.pool = pool;
        this.files = files;
        this.transactions = transactions;
        this.sequences = sequences;
        this.keys = new KeyCache(Math.min(pool.bytes(), Runtime.getRuntime().maxMemory() / 2) / KEY_CACHE_SHARE);
        this.readOnly = readOnly;
        this.boundLog = boundLog;
        Heap catalogHeap = new Heap(files.get(Catalog.FILE_ID), transactions);
        heaps.put(Catalog.FILE_ID, catalogHeap);
        TransactionState reader = transactions.register();
        this.catalog = new Catalog(catalogHeap, reader.takeSnapshot(0), lastId, acceptDamage);
        reader.abort();
        transactions.unregister(reader);
        this.tables = new TableCache(this, null);
    }

    /** Finds each table's heap, and deletes the files and sequences that a crash left without an owner. */
    public void adoptFiles() throws IOException {
        Set<Integer> fileIds = new HashSet<>(Set.of(Catalog.FILE_ID));
        Set<Integer> sequenceIds = new HashSet<>();
        for (Entry entry : catalog.read(null, Entries::all)) {
            fileIds.add(entry.fileId());
            if (entry instanceof TableEntry table) {
                heap(table.fileId());
                table.columns().forEach(column -> sequenceIds.add(column.sequenceId()));
            }
        }
        files.dropAllBut(fileIds, catalog.lastId());
        sequences.retainOnly(sequenceIds);
    }

    Heap heap(int fileId) {
        return heaps.computeIfAbsent(fileId, id -> new Heap(files.get(id), transactions));
    }

    IndexFile indexFile(int fileId) {
        return indexFiles.computeIfAbsent(fileId, id -> new IndexFile(new BTree(files.get(id))));
    }

    /** Tells the indexes that a transaction built at which CSN it committed. */
    void noteCommitted(List<Integer> createdFiles) {
        for (int fileId : createdFiles) {
            IndexFile file = indexFiles.get(fileId);
            if (file != null) file.noteCommitted(transactions.lastCsn());
        }
    }

    /** Returns false if the log cannot be written, which a caller whose commit is already durable has no need to hear. */
    boolean tryConfirmLog() {
        try {
            log.flushConfirmed(log.endLsn());
            return true;
        } catch (UncheckedIOException failed) {
            return false;
        }
    }

    void dropFile(int fileId) {
        heaps.remove(fileId);
        indexFiles.remove(fileId);
        files.drop(fileId);
    }

    /** Every heap, with the catalog's and those of uncommitted tables. */
    public Collection<Heap> heaps() {
        return Collections.unmodifiableCollection(heaps.values());
    }

    /** For when a crash or a close has aborted transactions, whose rows nobody counted. */
    public void suspectGarbage() {
        for (Heap heap : heaps.values()) {
            long pages = IntStream.range(0, heap.file().pageCount())
                    .filter(heap.hints()::isUnsettled)
                    .count();
            heap.file().garbage().add(0, pages * PageHeader.PAGE_BYTES);
        }
    }

    /** Forgets the outcomes that no snapshot and no page needs. */
    public void shrinkStatuses() {
        long cleanBelow = transactions.oldestRunningXid();
        for (Heap heap : heaps.values()) cleanBelow = Math.min(cleanBelow, heap.cleanBelow());
        transactions.shrinkStatuses(cleanBelow);
    }

    /** Gives back what only a busy database needs. */
    public void shrinkMemory() {
        pool.shrinkToNothing();
        log.shrinkBuffers();
        keys.shrink();
    }

    /** For when the JVM is exiting, and no background thread may get to sync a commit. */
    public void makeCommitsWait() {
        commitsWait = true;
    }

    /** A commit does not return ahead of its sync when there is reason to think that none will follow. */
    boolean mustCommitsWait() {
        return commitsWait || log.isWriteFailing();
    }

    /** Noted before it looks, as the exit hook marks before it syncs: one of the two syncs the commit. */
    void noteUnawaited(long lsn) {
        unawaitedLsn.accumulateAndGet(lsn, Math::max);
        if (commitsWait) log.flush(lsn);
    }

    public boolean hasUnsyncedCommits() {
        return unawaitedLsn.get() > log.durableLsn();
    }

    /** Syncs the commits that did not wait, or throws if some can never be. */
    public void syncCommits() {
        log.flush(unawaitedLsn.get());
    }

    /** Null says that the builder has finished. */
    public void reportBuild(Workspace builder, Statistics.@Nullable Build progress) {
        if (progress == null) builds.remove(builder);
        else builds.put(builder, progress);
    }

    public long rollbackCount() {
        return rollbacks.sum();
    }

    public void noteVacuum() {
        vacuums.increment();
    }

    public StoreStatistics statistics(long checkpoints) {
        Map<String, Long> deadRows = new TreeMap<>();
        for (Entry entry : catalog.read(null, Entries::all)) {
            Heap heap = heaps.get(entry.fileId());
            if (heap != null) deadRows.put(entry.name(), heap.file().garbage().rows());
        }
        return new StoreStatistics(
                commits.sum(),
                rollbacks.sum(),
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
                List.copyOf(builds.values()));
    }

    private Optional<Statistics.OpenSnapshot> oldestSnapshot() {
        Statistics.OpenSnapshot oldest = null;
        long oldestCsn = Long.MAX_VALUE;
        for (TransactionState seat : transactions.all()) {
            long csn = seat.oldestSnapshotCsn();
            if (csn >= oldestCsn) continue;
            oldestCsn = csn;
            oldest = new Statistics.OpenSnapshot(seat.toString(), seat.beganAt(), transactions.lastCsn() - csn);
        }
        return Optional.ofNullable(oldest);
    }

    /** From now on every {@link CallGuard} turns callers away. */
    public void markClosed(boolean forRecovery) {
        closedForRecovery = forRecovery;
        closed = true;
    }

    /** What a caller who is turned away is told. */
    public SengiException refusal() {
        if (!closedForRecovery) return CallGuard.closed();
        return new StorageException(
                SqlState.IO_ERROR,
                "The database was halted by a failure and has begun to recover, which rolled this transaction back. Try it again.",
                requireNonNull(log.haltCause()));
    }

    public boolean isClosed() {
        return closed;
    }

    public Log log() {
        return log;
    }

    public BufferPool pool() {
        return pool;
    }

    public PageFiles files() {
        return files;
    }

    public Transactions transactions() {
        return transactions;
    }

    public Sequences sequences() {
        return sequences;
    }

    public LockManager locks() {
        return locks;
    }

    public Catalog catalog() {
        return catalog;
    }
}
