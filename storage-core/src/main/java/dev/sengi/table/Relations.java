package dev.sengi.table;

import dev.sengi.btree.BTree;
import dev.sengi.buffer.PageFiles;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.heap.Heap;
import dev.sengi.page.PageHeader;
import dev.sengi.txn.Sequences;
import dev.sengi.txn.Transactions;
import dev.sengi.wal.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The heaps, trees and sequences of one database, by the ids under which the catalog names them. Thread-safe. */
public final class Relations {
    final Sequences sequences;
    private final Log log;
    private final PageFiles files;
    private final Transactions transactions;
    private final Map<Integer, Heap> heaps = new ConcurrentHashMap<>();
    private final Map<Integer, IndexFile> indexFiles = new ConcurrentHashMap<>();

    public Relations(Log log, PageFiles files, Transactions transactions, Sequences sequences) {
        this.log = log;
        this.files = files;
        this.transactions = transactions;
        this.sequences = sequences;
    }

    /** Finds each table's heap, and deletes the files and sequences that a crash left without an owner. */
    public void adoptFiles(Catalog catalog) throws IOException {
        Set<Integer> fileIds = new HashSet<>(Set.of(Catalog.FILE_ID));
        Set<Integer> counterIds = new HashSet<>();
        for (Entry entry : catalog.committedEntries()) {
            fileIds.add(entry.fileId());
            if (entry instanceof TableEntry table) heap(table.fileId());
            if (entry instanceof SequenceEntry sequence) counterIds.add(sequence.counterId());
        }
        files.dropAllBut(fileIds, catalog.lastId());
        sequences.retainOnly(counterIds);
    }

    public Sequences sequences() {
        return sequences;
    }

    public Heap heap(int fileId) {
        return heaps.computeIfAbsent(fileId, id -> new Heap(files.get(id), transactions));
    }

    /** Null if the file is not that of a table, or has been dropped. */
    public @Nullable Heap findHeap(int fileId) {
        return heaps.get(fileId);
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

    /** The files that no entry names: those of transactions that are running, or were when they crashed. */
    public List<Integer> unnamedFiles(Catalog catalog) {
        Set<Integer> ids = files.ids();
        ids.remove(Catalog.FILE_ID);
        for (Entry entry : catalog.committedEntries()) ids.remove(entry.fileId());
        return List.copyOf(ids);
    }

    /** For a follower, whose writer has dropped the file. */
    public void deleteFile(int fileId) {
        heaps.remove(fileId);
        indexFiles.remove(fileId);
        files.delete(fileId);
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

    boolean isForeignFile(int id) {
        return files.isForeign(id);
    }

    void createFile(int id) {
        files.create(id);
    }
}
