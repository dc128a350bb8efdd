package dev.sengi.catalog;

import dev.sengi.buffer.PageFiles;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapWriter;
import dev.sengi.heap.LargeValues;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.spi.ObjectKind;
import dev.sengi.txn.Snapshot;
import dev.sengi.type.LargeValue;
import dev.sengi.type.RowCodec;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The committed entries, and the heap in which they are stored. Thread-safe. */
public final class Catalog {
    public static final int FILE_ID = PageFiles.CATALOG_ID;

    private static final int MAX_INLINE_BYTES = 4000;
    private static final int MAX_ID = 999_999_999;

    private final Heap heap;
    private final ReentrantLock lock = new ReentrantLock();
    private final Entries committed = new Entries(null);
    private final Map<Integer, Long> rowIds = new ConcurrentHashMap<>();
    private final AtomicInteger lastId;
    private final AtomicLong generation = new AtomicLong();

    private boolean whole = true;

    /**
     * Reads the entries that the snapshot sees.
     *
     * @param acceptDamage whether to leave out what cannot be read, rather than fail
     */
    public Catalog(Heap heap, Snapshot snapshot, int lastId, boolean acceptDamage) {
        this.heap = heap;
        this.lastId = new AtomicInteger(Math.max(FILE_ID, lastId));
        loadAll(snapshot, acceptDamage);
    }

    /** For a follower that has replayed a change of the catalog. */
    public void reload(Snapshot snapshot) {
        lock.lock();
        try {
            for (Entry entry : committed.all()) committed.set(entry.id(), null);
            rowIds.clear();
            loadAll(snapshot, false);
        } finally {
            generation.incrementAndGet();
            lock.unlock();
        }
    }

    private void loadAll(Snapshot snapshot, boolean acceptDamage) {
        committed.set(SchemaEntry.PUBLIC_ID, SchemaEntry.PUBLIC);
        for (int number = 0; number < heap.file().pageCount(); number++) {
            int page = number;
            attempt(acceptDamage, () -> {
                for (long rowId : heap.visibleRows(page, snapshot)) attempt(acceptDamage, () -> load(rowId));
            });
        }
        if (acceptDamage) forgetLooseForeignKeys();
    }

    private void attempt(boolean acceptDamage, Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            if (!acceptDamage) throw e;
            whole = false;
        }
    }

    private void load(long rowId) {
        Entry entry = entryAt(rowId);
        committed.set(entry.id(), entry instanceof SchemaEntry schema && schema.isNoPublic() ? null : entry);
        rowIds.put(entry.id(), rowId);
        lastId.set(Math.max(lastId.get(), highestIdIn(entry)));
    }

    /** A table cannot be compiled with a foreign key whose other end is lost. */
    private void forgetLooseForeignKeys() {
        for (Entry entry : committed.all()) {
            if (entry instanceof ForeignKeyEntry key
                    && (committed.get(key.tableId()) == null || committed.get(key.parentId()) == null)) {
                committed.set(key.id(), null);
                whole = false;
            }
        }
    }

    /** Decodes one row of the catalog's heap. */
    public Entry entryAt(long rowId) {
        Object value = storedAt(rowId);
        if (value instanceof LargeValue large) value = LargeValues.read(heap, large);
        if (!(value instanceof byte[] bytes))
            throw heap.file().damaged(RowId.page(rowId), "slot " + RowId.slot(rowId) + " holds no catalog entry");
        return EntryCodec.decode(bytes);
    }

    /** Adds an entry that has no row yet, while the database is being opened. */
    public void supply(Entry entry) {
        committed.set(entry.id(), entry);
    }

    /** False if damaged entries were left out. */
    public boolean isWhole() {
        return whole;
    }

    private static int highestIdIn(Entry entry) {
        int highest = Math.max(entry.id(), entry.fileId());
        if (entry instanceof IndexEntry index && index.key() != null)
            highest = Math.max(highest, index.key().constraintId());
        if (entry.kind() == ObjectKind.TYPE) highest = entry.id() + 1;
        if (entry instanceof SequenceEntry sequence) highest = Math.max(highest, sequence.counterId());
        if (entry instanceof TableEntry table) {
            for (TableEntry.StoredColumn column : table.columns()) highest = Math.max(highest, column.sequenceId());
            for (TableEntry.StoredCheck check : table.checks()) highest = Math.max(highest, check.id());
        }
        return highest;
    }

    public Heap heap() {
        return heap;
    }

    public int newId() {
        return takeIds(1);
    }

    /** The id after a type's is the oid of its array type, so nothing else may get it. */
    public int newTypeId() {
        return takeIds(2);
    }

    /** Has every new id be higher than this one. */
    public void skipIdsThrough(int id) {
        lastId.accumulateAndGet(id, Math::max);
    }

    private int takeIds(int count) {
        if (lastId.get() >= MAX_ID)
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "All ids for tables and indexes are used. Dump the database and load it into a new one.");
        return lastId.getAndAdd(count) + 1;
    }

    public int lastId() {
        return lastId.get();
    }

    /** Rises with every commit that changes the catalog. */
    public long generation() {
        return generation.get();
    }

    public CatalogChanges beginChanges() {
        return new CatalogChanges(committed);
    }

    /** Reads the committed entries, with a transaction's changes over them if given, while no commit changes them. */
    public <T extends @Nullable Object> T read(@Nullable CatalogChanges changes, Function<Entries, T> reader) {
        lock.lock();
        try {
            return reader.apply(changes == null ? committed : changes.entries);
        } finally {
            lock.unlock();
        }
    }

    /** In order of creation. */
    public List<Entry> committedEntries() {
        return read(null, Entries::all);
    }

    /** Stores the changes as rows of their transaction, which is about to commit. */
    public void write(CatalogChanges changes, HeapWriter writer) {
        for (int id : changes.entries.changedIds()) {
            Long old = rowIds.get(id);
            if (old != null) {
                if (storedAt(old) instanceof LargeValue large)
                    LargeValues.forEachChunk(heap, large, chunk -> delete(chunk, writer));
                delete(old, writer);
            }
            Entry entry = changes.entries.get(id);
            if (entry == null && id == SchemaEntry.PUBLIC_ID) entry = SchemaEntry.NO_PUBLIC;
            if (entry != null) changes.rowIds.put(id, insert(EntryCodec.encode(entry), writer));
        }
    }

    /** Shows everyone the changes, now committed, and returns the files that no entry names any more. */
    public Set<Integer> publish(CatalogChanges changes) {
        lock.lock();
        try {
            Set<Integer> unnamed = new TreeSet<>(changes.createdFiles());
            Set<Integer> named = new HashSet<>(Set.of(0));
            for (int id : changes.entries.changedIds()) {
                Entry old = committed.get(id);
                Entry entry = changes.entries.get(id);
                if (old != null) unnamed.add(old.fileId());
                if (entry != null) named.add(entry.fileId());
                committed.set(id, entry);
                rowIds.remove(id);
            }
            rowIds.putAll(changes.rowIds);
            generation.incrementAndGet();
            unnamed.removeAll(named);
            return unnamed;
        } finally {
            lock.unlock();
        }
    }

    private long insert(byte[] entry, HeapWriter writer) {
        boolean large = entry.length > MAX_INLINE_BYTES;
        Object value = large ? LargeValues.write(entry, chunk -> writer.insert(heap, 0, Tuple.CHUNK, chunk)) : entry;
        ByteWriter row = new ByteWriter();
        RowCodec.encode(new SqlType<?>[] {SqlTypes.BYTEA}, new Object[] {value}, row);
        return writer.insert(heap, 0, large ? Tuple.HAS_LARGE : 0, row);
    }

    private void delete(long rowId, HeapWriter writer) {
        if (writer.delete(heap, rowId, 0) == HeapWriter.REFUSED)
            throw new IllegalStateException("Two transactions changed the catalog's row " + RowId.toString(rowId));
    }

    private @Nullable Object storedAt(long rowId) {
        @Nullable Object[] values = heap.read(rowId, (page, number, slot) -> page.values(slot));
        return values.length == 1 ? values[0] : null;
    }
}
