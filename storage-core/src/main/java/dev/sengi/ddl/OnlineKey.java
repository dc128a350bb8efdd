package dev.sengi.ddl;

import dev.sengi.catalog.IndexEntry;
import dev.sengi.error.DuplicateKeysException;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.lock.Locker;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.UniqueKey;
import dev.sengi.session.SessionTransaction;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.ObjectKind;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Adds a unique key to a table that is in use. It can be run again after a failure or a crash at any step. */
final class OnlineKey {
    private static final Duration ATTACH_TIMEOUT = Duration.ofMillis(50);
    private static final Duration ATTACH_PAUSE = Duration.ofMillis(200);
    private static final int ATTACH_TRIES = 240;

    private final SessionTransaction transaction;
    private final SchemaView tables;
    private final Locker locker;
    private final OnlineIndexes online;
    private final ConstraintEditor constraints;
    private final String tableName;
    private final UniqueKey key;

    OnlineKey(
            SessionTransaction transaction,
            SchemaView tables,
            Locker locker,
            OnlineIndexes online,
            ConstraintEditor constraints,
            String tableName,
            UniqueKey key) {
        this.transaction = transaction;
        this.tables = tables;
        this.locker = locker;
        this.online = online;
        this.constraints = constraints;
        this.tableName = tableName;
        this.key = key;
    }

    void add() {
        CompiledTable table = online.lock(tableName);
        if (table.allIndexes().stream().map(CompiledIndex::constraint).anyMatch(this::isWanted)) return;
        IndexDefinition unnamed = ConstraintEditor.indexFor(table, key);
        String name = key.name() != null
                ? key.name()
                : Naming.firstFree(
                        table.name(),
                        key.primary() ? List.of() : Naming.partsOf(unnamed),
                        key.primary() ? "pkey" : "key",
                        candidate -> !tables.isTaken(ObjectKind.NameSpace.RELATIONS, table.schemaId(), candidate)
                                || leftover(unnamed.named(candidate)) != null);
        IndexDefinition definition = unnamed.named(name);
        IndexEntry leftover = leftover(definition);
        if (leftover == null || leftover.state() != IndexState.VALID) build(definition, true);
        attach(name);
    }

    private boolean isWanted(@Nullable UniqueKey present) {
        return present != null
                && TableEditor.isSameKey(present, key)
                && present.primary() == key.primary()
                && (key.name() == null || key.name().equals(present.name()));
    }

    /** Leaves no index behind if there are duplicates, since one that is ready would go on refusing more. */
    private void build(IndexDefinition definition, boolean mayRetry) {
        dropLeftover(definition);
        try {
            online.create(online.lock(tableName), definition, IndexOptions.DEFAULTS, false);
        } catch (DuplicateKeysException e) {
            IndexEntry failed = leftover(definition);
            // The second pass stops at one duplicate. Building again lists them all, or finds that they have gone.
            if (mayRetry && failed != null && failed.state() == IndexState.READY) {
                build(definition, false);
                return;
            }
            dropLeftover(definition);
            throw e;
        }
    }

    private void dropLeftover(IndexDefinition definition) {
        IndexEntry leftover = leftover(definition);
        if (leftover != null) online.drop(leftover);
    }

    /** The index that an earlier try made, if any. */
    private @Nullable IndexEntry leftover(IndexDefinition definition) {
        return online.lock(tableName).allIndexes().stream()
                .map(CompiledIndex::entry)
                .filter(entry -> entry.key() == null && entry.definition().equals(definition))
                .findFirst()
                .orElse(null);
    }

    /** Others queue behind a request for the exclusive lock, so each one is short. */
    private void attach(String name) {
        Duration callersTimeout = locker.lockTimeout();
        locker.setLockTimeout(ATTACH_TIMEOUT);
        try {
            for (int tries = 1; !tryAttach(name, tries == ATTACH_TRIES); tries++)
                LockSupport.parkNanos(ATTACH_PAUSE.toNanos());
        } finally {
            locker.setLockTimeout(callersTimeout);
        }
    }

    private boolean tryAttach(String name, boolean lastTry) {
        try {
            return transaction.run(() -> {
                constraints.addUsingIndex(tableName, null, name, key.primary(), key.deferral());
                return true;
            });
        } catch (LockNotAvailableException e) {
            if (!lastTry) return false;
            throw new LockNotAvailableException(
                    "Index \"%s\" is built and refuses duplicates, but table \"%s\" was never free long enough to make it a constraint. Add the key again once its long transactions have ended."
                            .formatted(name, SchemaNames.display(tableName)));
        }
    }
}
