package dev.sengi.ddl;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.Workspace;
import dev.sengi.trace.Activity;
import dev.sengi.vacuum.Vacuum;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs each task outside any transaction, through the session's guard, and then releases the locks that it kept. */
public final class MaintenanceRunner implements MaintenanceOperations {
    private final Workspace work;
    private final Runnable requireOwner;
    private final OnlineIndexes online;

    /** Takes a check that fails once the workspace is no longer the caller's. */
    public MaintenanceRunner(Workspace work, Runnable requireOwner) {
        this.requireOwner = requireOwner;
        this.work = work;
        this.online = new OnlineIndexes(work);
    }

    @Override
    public boolean createIndexConcurrently(String table, IndexDefinition index, boolean ifNotExists) {
        return attempt("create index concurrently", () -> online.create(online.lock(table), index, ifNotExists));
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
        run("adding a key online", new OnlineKey(work, table, key)::add);
    }

    @Override
    public void vacuum(@Nullable String name, boolean full) {
        TableLockMode mode = full ? TableLockMode.ACCESS_EXCLUSIVE : TableLockMode.SHARE_UPDATE_EXCLUSIVE;
        run("vacuum", () -> {
            if (name != null) {
                work.inTransaction(() -> vacuumLocked(work.tables().lock(name, mode, true), full));
                return;
            }
            for (CompiledTable table : work.tables().all())
                work.inTransaction(() -> vacuumLocked(work.tables().lock(table.id(), mode, true), full));
            Vacuum.catalog(work);
            work.storage().shrinkStatuses();
        });
    }

    private boolean vacuumLocked(@Nullable CompiledTable table, boolean full) {
        if (table == null) return false;
        if (full) Activity.run("vacuum full", table.name(), () -> new TableRewrite(work, table).run(row -> {}));
        else Vacuum.table(work, table, 1);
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
        if (work.isActive())
            throw new SengiException(SqlState.ACTIVE_SQL_TRANSACTION, what + " cannot run inside a transaction block");
        return work.guard().call(() -> {
            work.requireWritable();
            int mark = work.locker().mark();
            try {
                return task.getAsBoolean();
            } finally {
                work.storage().locks().releaseSince(work.locker(), mark);
            }
        });
    }
}
