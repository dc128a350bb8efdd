package dev.sengi.table;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.CatalogChanges;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.heap.HeapWriter;
import dev.sengi.lock.LockTag;
import dev.sengi.lock.Locker;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectKind;
import dev.sengi.txn.Sequences;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The schema as one transaction sees it: finds and locks tables, and holds its changes to the catalog. */
public final class SchemaView {
    private static final int MOST_PATHS = 255;

    private final Catalog catalog;
    private final Relations relations;
    private final TableCache committedTables;
    private final Locker locker;
    private final Consumer<Notice> notices;
    private final HeapWriter writer;
    private final SearchPath path = new SearchPath();
    private final Consumer<TableEntry> beforeLosingRows;
    private @Nullable CatalogChanges changes;
    private TableCache cache;
    private long ownChanges;
    private final Map<List<String>, Integer> pathNumbers = new HashMap<>();
    private int pathNumber;
    private IntPredicate isBeingWritten = table -> false;

    public SchemaView(
            Catalog catalog,
            Relations relations,
            TableCache committedTables,
            Locker locker,
            HeapWriter writer,
            Consumer<Notice> notices,
            Consumer<TableEntry> beforeLosingRows) {
        this.notices = notices;
        this.beforeLosingRows = beforeLosingRows;
        this.writer = writer;
        this.catalog = catalog;
        this.relations = relations;
        this.committedTables = committedTables;
        this.locker = locker;
        this.cache = committedTables;
    }

    public @Nullable CompiledTable find(String name) {
        return cache.named(name, path);
    }

    public @Nullable CompiledTable find(int id) {
        return cache.withId(id);
    }

    /** A table, an index, a sequence or a view. */
    public @Nullable Entry entryNamed(String name) {
        return entryNamed(ObjectKind.NameSpace.RELATIONS, name);
    }

    public @Nullable Entry entryNamed(ObjectKind.NameSpace space, String name) {
        return this.<@Nullable Entry>read(entries -> path.find(entries, space, name));
    }

    public @Nullable Entry entry(int id) {
        return this.<@Nullable Entry>read(entries -> entries.get(id));
    }

    /** Reads the entries, with this transaction's changes, while no commit changes them. */
    public <T extends @Nullable Object> T read(Function<Entries, T> reader) {
        return catalog.read(changes, reader);
    }

    public CatalogView listing() {
        return new CatalogListing(this, path, relations.sequences);
    }

    public List<CompiledTable> all() {
        List<CompiledTable> tables = new ArrayList<>();
        for (Entry entry : catalog.read(changes, Entries::all)) {
            CompiledTable table = entry instanceof TableEntry ? find(entry.id()) : null;
            if (table != null) tables.add(table);
        }
        return tables;
    }

    /** Without other sessions' temporary tables. */
    public List<CompiledTable> visible() {
        return all().stream()
                .filter(table -> !table.isTemporary() || table.entry().schemaId() == path.temporaryId())
                .toList();
    }

    /** Without this transaction's changes, in order of creation. */
    public List<Entry> committedEntries() {
        return catalog.read(null, Entries::all);
    }

    /** The common case of a weak lock that nobody opposes; else null, perhaps with a lock held needlessly. */
    public @Nullable CompiledTable lockAtOnce(String name, TableLockMode mode) {
        CompiledTable table = find(name);
        return table != null && locker.tryFastLock(LockTag.table(table.id()), mode) && find(name) == table
                ? table
                : null;
    }

    /** Tells the user of a change that was skipped, or that reached further than it said. */
    public void notice(Notice notice) {
        notices.accept(notice);
    }

    /** As {@link #lockIfExists}, but 42P01 if it does not. */
    public CompiledTable lock(String name, TableLockMode mode, boolean mayWait) {
        CompiledTable table = lockIfExists(name, mode, mayWait);
        if (table != null) return table;
        throw CatalogErrors.missing(ObjectKind.TABLE, name);
    }

    /** Looks the name up again once the lock is held, since whoever held it before may have changed anything. */
    public @Nullable CompiledTable lockIfExists(String name, TableLockMode mode, boolean mayWait) {
        for (CompiledTable table = find(name); table != null; ) {
            int mark = locker.mark();
            acquire(table, mode, mayWait);
            CompiledTable now = find(name);
            if (now != null && now.id() == table.id()) return now;
            locker.releaseSince(mark);
            table = now;
        }
        Entry other = entryNamed(name);
        if (other != null && !(other instanceof TableEntry)) throw CatalogErrors.wrongKind(other, ObjectKind.TABLE);
        return null;
    }

    /** Returns null if the table is gone. */
    public @Nullable CompiledTable lock(int id, TableLockMode mode, boolean mayWait) {
        CompiledTable table = find(id);
        if (table == null) return null;
        acquire(table, mode, mayWait);
        return find(id);
    }

    /** Waits until no statement can be reading the indexes of a table, which the caller has locked against drops. */
    public CompiledTable lockIndexes(CompiledTable table) {
        locker.lock(
                LockTag.indexesOf(table.id()),
                TableLockMode.ACCESS_EXCLUSIVE,
                true,
                () -> "the indexes of table \"" + table.name() + "\"");
        return requireNonNull(find(table.id()));
    }

    private void acquire(CompiledTable table, TableLockMode mode, boolean mayWait) {
        long tag = LockTag.table(table.id());
        if (locker.tryFastLock(tag, mode)) return;
        Supplier<String> wanted = () -> "the "
                + mode.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " lock on table \"" + table.name() + "\"";
        if (!locker.lock(tag, mode, mayWait, wanted))
            throw new LockNotAvailableException("could not obtain " + wanted.get());
    }

    /** Locks any entry, or the table of an index, a foreign key or a trigger, and returns it as it then is; null if it is gone. */
    public @Nullable Entry lockEntry(int id, TableLockMode mode) {
        Entry entry = entry(id);
        if (entry == null) return null;
        long tag = LockTag.table(entry instanceof IndexEntry || entry.isNamedInTable() ? entry.tableId() : id);
        if (!locker.tryFastLock(tag, mode))
            locker.lock(tag, mode, true, () -> "a lock on " + CatalogErrors.title(entry));
        return entry(id);
    }

    /** As {@link #lockIfExists}, for any kind of entry. */
    public @Nullable Entry lockNamed(ObjectKind.NameSpace space, String name, TableLockMode mode) {
        for (Entry entry = entryNamed(space, name); entry != null; ) {
            int mark = locker.mark();
            lockEntry(entry.id(), mode);
            Entry now = entryNamed(space, name);
            if (now != null && now.id() == entry.id()) return now;
            locker.releaseSince(mark);
            entry = now;
        }
        return null;
    }

    /** As {@link #lockNamed}, but fails unless there is one, and of that kind. */
    public Entry lockExisting(ObjectKind kind, String name, TableLockMode mode) {
        Entry entry = lockNamed(kind.nameSpace(), name, mode);
        if (entry == null) throw missing(kind, name);
        if (entry.kind() != kind) throw CatalogErrors.wrongKind(entry, kind);
        return entry;
    }

    /** The error for a name that was not found, which blames its schema if that is missing too. */
    public SengiException missing(ObjectKind kind, String name) {
        String schema = SchemaNames.schemaOf(name);
        return schema != null && entryNamed(ObjectKind.NameSpace.SCHEMAS, schema) == null
                ? CatalogErrors.missing(ObjectKind.SCHEMA, schema)
                : CatalogErrors.missing(kind, name);
    }

    /** The schema in which an object of that name is made, locked against being dropped. */
    public SchemaEntry schemaToCreate(String name) {
        String schema = SchemaNames.schemaOf(name);
        if (schema == null) schema = this.<@Nullable String>read(path::firstUsable);
        if (schema == null)
            throw new SengiException(
                    SqlState.INVALID_SCHEMA_NAME,
                    "no schema has been selected to create in. Name one, or set search_path.");
        if (SearchPath.SYSTEM.contains(schema))
            throw new SengiException(
                    SqlState.INSUFFICIENT_PRIVILEGE,
                    "permission denied to create \"" + schema + "." + SchemaNames.localName(name) + "\"");
        if (schema.equals(SearchPath.TEMPORARY) && temporarySchema() == null) {
            int id = newId();
            set(
                    id,
                    new SchemaEntry(
                            id, SearchPath.TEMPORARY + "_" + id, Attributes.NONE.with(Attribute.TEMPORARY, true)));
            path.setTemporaryId(id);
        }
        return (SchemaEntry) lockExisting(ObjectKind.SCHEMA, schema, TableLockMode.ACCESS_SHARE);
    }

    public @Nullable SchemaEntry temporarySchema() {
        return path.temporaryId() != 0 && entry(path.temporaryId()) instanceof SchemaEntry own ? own : null;
    }

    public List<String> searchPath() {
        return path.names();
    }

    public void setSearchPath(List<String> schemas) {
        if (schemas.equals(path.names())) return;
        path.set(schemas);
        if (pathNumbers.size() == MOST_PATHS) {
            pathNumbers.clear();
            ownChanges++;
        }
        pathNumbers.putIfAbsent(path.names(), pathNumbers.size() + 1);
        pathNumber = requireNonNull(pathNumbers.get(path.names()));
    }

    /** For a new session. */
    public void resetNames() {
        if (path.isDefault()) return;
        path.setTemporaryId(0);
        setSearchPath(SearchPath.DEFAULT);
    }

    /** Rises with every change to the catalog, committed or this session's own. */
    public long catalogVersion() {
        return catalog.generation() + ownChanges;
    }

    /** A search path that comes back has its old number, so a function that sets one while it runs outdates no plan. */
    public long namesVersion() {
        return catalogVersion() * (MOST_PATHS + 1) + pathNumber;
    }

    public boolean isTaken(ObjectKind.NameSpace space, int schemaId, String name) {
        return read(entries -> entries.named(space, schemaId, name) != null);
    }

    /** Claims the name of a table, an index, a sequence or a view. */
    public boolean claimName(int schemaId, String name) {
        return claimName(ObjectKind.NameSpace.RELATIONS, schemaId, name);
    }

    /** Returns false if the name is taken, having waited for anyone who is giving it to something. */
    public boolean claimName(ObjectKind.NameSpace space, int schemaId, String name) {
        if (isTaken(space, schemaId, name)) return false;
        int mark = locker.mark();
        locker.lock(
                LockTag.name(schemaId + "." + name), TableLockMode.EXCLUSIVE, true, () -> "the name \"" + name + "\"");
        if (!isTaken(space, schemaId, name)) return true;
        locker.releaseSince(mark);
        return false;
    }

    public boolean isCommitted(int id) {
        return catalog.read(null, entries -> entries.get(id) != null);
    }

    public Sequences counters() {
        return relations.sequences;
    }

    /** Adds or replaces an entry, and returns its table as it then is. */
    public CompiledTable put(Entry entry) {
        set(entry.id(), entry);
        return requireNonNull(find(entry.tableId()));
    }

    /** Null deletes. Nothing is compiled, so entries may disagree until the last of a series is set. */
    public void set(int id, @Nullable Entry entry) {
        refuseIfBeingWritten(entry != null ? entry : entry(id));
        if (catalog.<@Nullable Entry>read(changes, entries -> entries.get(id)) instanceof TableEntry old
                && (entry == null || entry.fileId() != old.fileId())) beforeLosingRows.accept(old);
        if (entry(id) instanceof SequenceEntry old) changes().noteCounterOf(old);
        Entry stored = entry == null ? null : EnumUses.refreshed(this, entry);
        ownChanges++;
        changes().set(id, stored);
        cache = new TableCache(catalog, relations, changes);
    }

    /** Says which tables the open statements write. */
    public void watchWrites(IntPredicate tables) {
        isBeingWritten = tables;
    }

    /** A function may change the schema in mid-statement, and that statement would go on with the table as it was. */
    private void refuseIfBeingWritten(@Nullable Entry entry) {
        if (entry != null && entry.tableId() != 0 && isBeingWritten.test(entry.tableId()))
            throw new SengiException(
                    SqlState.OBJECT_IN_USE,
                    "cannot change " + CatalogErrors.title(entry)
                            + " while a statement of this session is writing its rows");
    }

    public void skipIdsThrough(int id) {
        catalog.skipIdsThrough(id);
    }

    public int newTypeId() {
        return catalog.newTypeId();
    }

    public int newId() {
        return catalog.newId();
    }

    /** An empty file, which is deleted when the transaction ends unless it commits an entry that names it. */
    public int newFile() {
        int id = newId();
        while (relations.isForeignFile(id)) id = newId();
        changes().createdFiles().add(id);
        relations.createFile(id);
        return id;
    }

    private CatalogChanges changes() {
        if (changes == null) changes = catalog.beginChanges();
        return changes;
    }

    public int mark() {
        return changes == null ? 0 : changes.mark();
    }

    public void rollBackTo(int mark) {
        if (changes == null || changes.mark() == mark) return;
        changes.rollBackTo(mark);
        ownChanges++;
        cache = new TableCache(catalog, relations, changes);
    }

    /** Stores the changes ahead of the commit, and returns whether there are any. */
    public boolean write() {
        if (changes != null) catalog.write(changes, writer);
        return changes != null;
    }

    /** Runs while the transaction's locks still keep readers out of the files that it deletes. */
    public void end(boolean committed) {
        CatalogChanges made = changes;
        if (made == null) return;
        changes = null;
        ownChanges++;
        cache = committedTables;
        if (committed) relations.noteCommitted(made.createdFiles());
        Collection<Integer> unwanted = committed ? catalog.publish(made) : made.createdFiles();
        // If damage to the commit's record could pass for a torn tail, the old catalog would name deleted files.
        if (committed && !unwanted.isEmpty() && !relations.tryConfirmLog()) return;
        unwanted.forEach(relations::dropFile);
        made.counters().forEach((counterId, sequenceId) -> {
            if (!(entry(sequenceId) instanceof SequenceEntry sequence && sequence.counterId() == counterId))
                relations.sequences.drop(counterId);
        });
    }

    /** For another thread, which has aborted the transaction and shut its own thread out. */
    public void dropCreatedFiles() {
        CatalogChanges made = changes;
        if (made != null) made.createdFiles().forEach(relations::dropFile);
    }

    /** Whether a name in an expression may stand for a stored function. */
    public boolean hasRoutine(String name) {
        return read(entries -> !path.routines(entries, name).isEmpty());
    }
}
