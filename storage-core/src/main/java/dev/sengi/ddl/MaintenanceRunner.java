package dev.sengi.ddl;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.guard.CallGuard;
import dev.sengi.lock.Locker;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.session.SessionTransaction;
import dev.sengi.spi.Analyzer;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.trace.Activity;
import dev.sengi.vacuum.Vacuum;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs each task outside any transaction, through the session's guard, and then releases the locks that it kept. */
public final class MaintenanceRunner implements MaintenanceOperations {
    private final Vacuum vacuum;
    private final Analyzer analyzer;
    private final SessionTransaction transaction;
    private final SchemaView tables;
    private final Locker locker;
    private final CallGuard guard;
    private final ConstraintEditor constraints;
    private final TableRewrite rewrite;

    private final Runnable requireOwner;
    private final OnlineIndexes online;

    /** Takes a check that fails once the backend is no longer the caller's. */
    public MaintenanceRunner(
            Editors editors,
            Vacuum vacuum,
            Analyzer analyzer,
            SessionTransaction transaction,
            SchemaView tables,
            Locker locker,
            CallGuard guard,
            Runnable requireOwner) {
        this.vacuum = vacuum;
        this.analyzer = analyzer;
        this.transaction = transaction;
        this.tables = tables;
        this.locker = locker;
        this.guard = guard;
        this.requireOwner = requireOwner;
        this.constraints = editors.constraints;
        this.rewrite = editors.rewrite;
        this.online = new OnlineIndexes(
                transaction,
                tables,
                editors.builder.snapshots,
                locker,
                editors.indexes,
                editors.builder,
                editors.foreignKeys);
    }

    @Override
    public boolean createIndexConcurrently(
            String table, IndexDefinition index, IndexOptions options, boolean ifNotExists) {
        return attempt(
                "create index concurrently", () -> online.create(online.lock(table), index, options, ifNotExists));
    }

    @Override
    public boolean dropIndexConcurrently(String index, boolean ifExists) {
        return attempt("drop index concurrently", () -> online.drop(index, ifExists));
    }

    @Override
    public void reindexIndexConcurrently(String index) {
        run("reindex concurrently", () -> online.reindex(index));
    }

    /** As in PostgreSQL, it passes over the indexes that are not valid. */
    @Override
    public void reindexTableConcurrently(String table) {
        run("reindex concurrently", () -> {
            for (CompiledIndex index : online.lock(table).allIndexes()) {
                if (index.state() == IndexState.VALID) online.reindex(online.lock(table), index.entry());
            }
        });
    }

    @Override
    public void addUniqueKey(String table, UniqueKey key) {
        run("adding a key online", new OnlineKey(transaction, tables, locker, online, constraints, table, key)::add);
    }

    @Override
    public void vacuum(@Nullable String name, boolean full) {
        TableLockMode mode = full ? TableLockMode.ACCESS_EXCLUSIVE : TableLockMode.SHARE_UPDATE_EXCLUSIVE;
        run("vacuum", () -> {
            if (name != null) {
                transaction.run(() -> vacuumLocked(tables.lock(name, mode, true), full));
                return;
            }
            for (CompiledTable table : tables.all())
                transaction.run(() -> vacuumLocked(tables.lock(table.id(), mode, true), full));
            vacuum.catalog();
            vacuum.shrinkStatuses();
        });
    }

    @Override
    public void analyze(@Nullable String name) {
        TableLockMode mode = TableLockMode.SHARE_UPDATE_EXCLUSIVE;
        run("vacuum", () -> {
            if (name != null) transaction.run(() -> analyzeLocked(tables.lock(name, mode, true)));
            else
                for (CompiledTable table : tables.all())
                    transaction.run(() -> analyzeLocked(tables.lock(table.id(), mode, true)));
        });
    }

    private boolean analyzeLocked(@Nullable CompiledTable table) {
        if (table != null) analyzer.analyze(table);
        return table != null;
    }

    private boolean vacuumLocked(@Nullable CompiledTable table, boolean full) {
        if (table == null) return false;
        if (full)
            Activity.run("vacuum full", table.name(), () -> rewrite.run(table, table.entry(), (row, live) -> true));
        else vacuum.table(table, 1);
        return true;
    }

    private void run(String what, Runnable task) {
        attempt(what, () -> {
            task.run();
            return true;
        });
    }

    private boolean attempt(String what, BooleanSupplier task) {
        requireOwner.run();
        if (transaction.isActive())
            throw new SengiException(SqlState.ACTIVE_SQL_TRANSACTION, what + " cannot run inside a transaction block");
        return guard.call(() -> {
            transaction.requireWritable();
            int mark = locker.mark();
            try {
                return task.getAsBoolean();
            } finally {
                locker.releaseSince(mark);
            }
        });
    }
}
