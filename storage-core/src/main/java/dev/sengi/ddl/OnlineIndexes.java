package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.access.Snapshots;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.error.SqlState;
import dev.sengi.lock.LockTag;
import dev.sengi.lock.Locker;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableLockMode;
import dev.sengi.session.SessionTransaction;
import dev.sengi.spi.IndexOptions;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.trace.PausePoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds, rebuilds and drops indexes while writers go on. Each state is committed, and those who may not know of it are
 * waited for, before anything relies on it. The table stays locked {@code SHARE_UPDATE_EXCLUSIVE} throughout, until the
 * caller releases it, which keeps out vacuum and other schema changes.
 */
final class OnlineIndexes {
    private final SessionTransaction transaction;
    private final SchemaView tables;
    private final Snapshots snapshots;
    private final Locker locker;
    private final IndexEditor editor;
    private final IndexBuilder builder;
    private final ForeignKeyEditor foreignKeys;

    OnlineIndexes(
            SessionTransaction transaction,
            SchemaView tables,
            Snapshots snapshots,
            Locker locker,
            IndexEditor editor,
            IndexBuilder builder,
            ForeignKeyEditor foreignKeys) {
        this.transaction = transaction;
        this.tables = tables;
        this.snapshots = snapshots;
        this.locker = locker;
        this.editor = editor;
        this.builder = builder;
        this.foreignKeys = foreignKeys;
    }

    CompiledTable lock(String table) {
        return tables.lock(table, TableLockMode.SHARE_UPDATE_EXCLUSIVE, true);
    }

    boolean create(CompiledTable table, IndexDefinition definition, IndexOptions options, boolean ifNotExists) {
        IndexEntry entry = transaction.<@Nullable IndexEntry>run(() -> {
            IndexDefinition builtIn = editor.withBuiltInsOnly(definition);
            IndexOptions checked = IndexEditor.check(table, builtIn, options);
            IndexDefinition named = editor.named(table, builtIn, ifNotExists);
            return named == null ? null : declare(table, named, checked, 0);
        });
        if (entry == null) return false;
        fill(entry);
        commit(entry.inState(IndexState.VALID));
        return true;
    }

    void reindex(String name) {
        IndexEditor.Located located =
                requireNonNull(editor.locate(name, TableLockMode.SHARE_UPDATE_EXCLUSIVE, SqlState.UNDEFINED_TABLE));
        reindex(located.table(), located.index().entry());
    }

    /** Builds a twin, and then the two exchange files. The original keeps its id, name and constraint. */
    void reindex(CompiledTable table, IndexEntry original) {
        for (CompiledIndex leftover : table.allIndexes()) {
            if (leftover.entry().twinOf() == original.id()) drop(leftover.entry());
        }
        IndexEntry twin = transaction.run(() -> {
            String name = Naming.firstFree(
                    original.name(), List.of(), "ccnew", free -> tables.claimName(original.schemaId(), free));
            return declare(table, original.definition().named(name), original.options(), original.id());
        });
        fill(twin);
        drop(transaction.run(() -> exchangeFiles(original, twin)));
    }

    /** Returns the twin, which now has the old file and a name that says so. */
    private IndexEntry exchangeFiles(IndexEntry original, IndexEntry twin) {
        String name = Naming.firstFree(
                original.name(), List.of(), "ccold", free -> tables.claimName(original.schemaId(), free));
        IndexState state = original.state() == IndexState.VALID ? IndexState.READY : original.state();
        IndexEntry retired = twin.with(twin.definition().named(name), null).inFile(original.fileId(), state);
        tables.set(original.id(), original.inFile(twin.fileId(), IndexState.VALID));
        tables.set(retired.id(), retired);
        return retired;
    }

    boolean drop(String name, boolean ifExists) {
        IndexEditor.Located located =
                editor.locate(name, TableLockMode.SHARE_UPDATE_EXCLUSIVE, ifExists ? null : SqlState.UNDEFINED_OBJECT);
        if (located == null) return false;
        IndexEditor.requireNoConstraint(located.index());
        foreignKeys.removeDependents(located.table(), located.index(), false);
        for (CompiledIndex other : located.table().allIndexes()) {
            if (other.entry().twinOf() == located.index().id()) drop(other.entry());
        }
        drop(located.index().entry());
        return true;
    }

    /** Readers leave it first, while writers still maintain it; then the writers; then it goes. */
    void drop(IndexEntry entry) {
        if (entry.state() == IndexState.VALID) commit(entry.inState(IndexState.READY));
        awaitLockers(entry, TableLockMode.ACCESS_EXCLUSIVE);
        commit(entry.inState(IndexState.GOING));
        awaitLockers(entry, TableLockMode.ACCESS_EXCLUSIVE);
        transaction.run(() -> {
            tables.set(entry.id(), null);
            return true;
        });
    }

    private IndexEntry declare(CompiledTable table, IndexDefinition definition, IndexOptions options, int twinOf) {
        IndexEntry entry = new IndexEntry(
                        tables.newId(),
                        table.id(),
                        tables.newFile(),
                        definition,
                        IndexState.NOT_READY,
                        null,
                        twinOf,
                        Naming.inSchema(table.schemaId()))
                .withOptions(options);
        tables.put(entry);
        return entry;
    }

    /** Takes a committed index from not ready to complete for every snapshot. */
    private void fill(IndexEntry entry) {
        // After this wait, no HOT update changes the index's columns.
        awaitLockers(entry, TableLockMode.SHARE);
        transaction.run(() -> snapshots.withLatest(snapshot -> {
            buildOf(entry).run(snapshot);
            return true;
        }));
        commit(entry.inState(IndexState.READY));
        // After this one, every writer adds its own entries.
        awaitLockers(entry, TableLockMode.SHARE);
        long completeFromCsn = transaction.run(() -> snapshots.withLatest(snapshot -> {
            buildOf(entry).addMissedRows(snapshot);
            return snapshot.csn();
        }));
        // An older snapshot may see rows that neither pass did.
        waitAs(
                entry,
                "waiting for older snapshots",
                () -> locker.awaitSnapshots(
                        completeFromCsn, () -> "a snapshot older than index \"" + entry.name() + "\""));
    }

    private IndexBuild buildOf(IndexEntry entry) {
        PausePoint.ONLINE_BUILD_STEP.pass();
        CompiledTable table = requireNonNull(tables.find(entry.tableId()));
        return builder.of(table, entry.id());
    }

    private void commit(IndexEntry entry) {
        PausePoint.ONLINE_BUILD_STEP.pass();
        transaction.run(() -> {
            tables.set(entry.id(), entry);
            return true;
        });
    }

    private void awaitLockers(IndexEntry entry, TableLockMode conflictingWith) {
        waitAs(
                entry,
                "waiting for open transactions",
                () -> locker.awaitHolders(
                        LockTag.table(entry.tableId()),
                        conflictingWith,
                        () -> "a transaction that uses the table of index \"" + entry.name() + "\""));
    }

    private void waitAs(IndexEntry entry, String phase, Runnable waiting) {
        buildOf(entry).report(phase, 0, 0);
        try {
            waiting.run();
        } finally {
            builder.finishReport();
        }
    }
}
