package dev.sengi;

import dev.sengi.declaration.Declaration;
import dev.sengi.declaration.Respelling;
import dev.sengi.disk.RealDisk;
import dev.sengi.engine.Engine;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.DuplicateKeysException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.mapping.RecordFormat;
import dev.sengi.mapping.RecordShape;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.Statistics;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.statement.StatementRunner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An open database. Thread-safe: open it once, share it, and close it when the program ends. After that, calls that
 * need its files fail with 08003.
 *
 * <p>Each method runs on the caller's thread and returns when its work is done. Those that build or drop indexes
 * online, {@link #vacuum}, {@link #vacuumFull} and {@link #verify} run transactions of their own and wait for others.
 * Never call one from a thread that has a transaction open: it could wait for that transaction for ever. Interrupting
 * the thread cancels such a wait with 57014. A missing table or index is refused as by {@link Schema}.
 */
public final class Database implements AutoCloseable {
    private static final long FIRST_PAUSE_NANOS = 20_000;
    private static final int MAX_PAUSE_DOUBLINGS = 11;

    static {
        SharedStore.registerJavaApi(
                store -> new Database(store, Options.DEFAULTS), database -> ((Database) database).store);
    }

    private final Store store;
    private final Options options;

    Database(Store store, Options options) {
        this.store = store;
        this.options = options;
    }

    /** A handle whose rows are records of a class. The table is looked up, and matched to the class, at each use. */
    public <R extends Record> Table<R> table(String name, Class<R> type) {
        RecordShape shape = RecordShape.of(type);
        return new Table<>(name, view -> new RecordFormat<>(type, shape, view));
    }

    /** A handle whose rows are generic. The table is looked up at each use. */
    public Table<Row> table(String name) {
        return new Table<>(name, Row::format);
    }

    /**
     * Creates a table for a record class, or gives an existing one what is declared and missing, as
     * {@link #createTableIfAbsent(TableDefinition)} does.
     *
     * @param refine adds keys, indexes and the like to what {@link Table#definitionOf} gives
     * @throws SengiException 42703 or 42804 if the existing table does not fit the class
     */
    public <R extends Record> Table<R> createTableIfAbsent(
            String name, Class<R> type, UnaryOperator<TableDefinition> refine) {
        return establish(
                table(name, type), RecordShape.of(type).declaration(refine.apply(Table.definitionOf(name, type))));
    }

    /**
     * Creates a table, in a transaction of its own. An existing table gets the declared columns, defaults, constraints
     * and indexes that it lacks, all or none, and others are kept out of it meanwhile. Nothing is ever dropped. A
     * definition that the table has once met is not applied again, so what {@link Schema} or SQL changed since stays.
     *
     * @throws SengiException naming what differs, if the rows break a declared rule or the table has something in
     *     another form
     */
    public Table<Row> createTableIfAbsent(TableDefinition definition) {
        return establish(table(definition.name()), Declaration.of(definition, Map.of()));
    }

    /** Runs work that has a result in a read committed transaction; see {@link #transact(TransactionOptions, Function)}. */
    public <T extends @Nullable Object> T transact(Function<Transaction, T> work) {
        return transact(TransactionOptions.DEFAULTS, work);
    }

    /**
     * Runs work in a transaction, which commits if the work returns and rolls back if it throws. After a deadlock or a
     * serialization failure the work runs again from the start, so it should have no effect outside the database. Work
     * that calls {@link Transaction#rollback} itself still has its result returned.
     *
     * @throws TransactionConflictException if the last attempt that the options allow fails too
     * @throws SengiException 40P01 at once, if the work starts another transaction that would wait for this one
     */
    public <T extends @Nullable Object> T transact(TransactionOptions how, Function<Transaction, T> work) {
        for (int attempt = 1; ; attempt++) {
            try (Transaction transaction = begin(how, true)) {
                T result = work.apply(transaction);
                transaction.commitUnlessEnded();
                return result;
            } catch (TransactionConflictException conflict) {
                if (attempt >= how.maxAttempts || Thread.currentThread().isInterrupted()) throw conflict;
            }
            // A random pause keeps rivals from meeting again in step.
            long longest = FIRST_PAUSE_NANOS << Math.min(attempt, MAX_PAUSE_DOUBLINGS);
            LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(longest));
        }
    }

    /** As {@link #transact(Function)}, for work that has no result. */
    public void run(Consumer<Transaction> work) {
        run(TransactionOptions.DEFAULTS, work);
    }

    /** As {@link #transact(TransactionOptions, Function)}, for work that has no result. */
    public void run(TransactionOptions how, Consumer<Transaction> work) {
        transact(how, transaction -> {
            work.accept(transaction);
            return true;
        });
    }

    /** Starts a read committed transaction, which the caller must commit or close. Never blocks. */
    public Transaction begin() {
        return begin(TransactionOptions.DEFAULTS);
    }

    /** Starts a transaction, which the caller must commit or close. Never blocks. */
    public Transaction begin(TransactionOptions how) {
        return begin(how, false);
    }

    private Transaction begin(TransactionOptions how, boolean endsOnThisThread) {
        Session session = openSession();
        try {
            if (endsOnThisThread) session.bindToThread();
            session.begin(how.isolation, how.readOnly);
            if (how.deferrable) session.setDeferrable(true);
        } catch (RuntimeException | Error e) {
            session.close();
            throw e;
        }
        return new Transaction(new StatementRunner(session, options.statementTimeout));
    }

    /**
     * Adds a unique or primary key to a table that is in use, without holding up its writers. It clears what an earlier
     * try left behind and does nothing if the key is there, so it can be called at every start.
     *
     * @throws DuplicateKeysException listing the keys that stand in the way
     */
    public void addUniqueKey(String table, UniqueKey key) {
        maintenance(
                maintenance -> maintenance.addUniqueKey(table, namesOf(table).key(key)));
    }

    /**
     * Builds an index while writers go on. A failure or a crash leaves it behind, not valid: {@link Schema#indexStates}
     * lists it, and it can be rebuilt or dropped.
     *
     * @param flags {@link Schema.Flag#IF_NOT_EXISTS}, or none
     */
    public void createIndexConcurrently(String table, IndexDefinition index, Schema.Flag... flags) {
        boolean ifNotExists = Schema.Flag.only(flags, Schema.Flag.IF_NOT_EXISTS);
        maintenance(maintenance ->
                maintenance.createIndexConcurrently(table, namesOf(table).index(index), ifNotExists));
    }

    /**
     * Drops an index while readers and writers go on.
     *
     * @param flags {@link Schema.Flag#IF_EXISTS}, or none
     */
    public void dropIndexConcurrently(String index, Schema.Flag... flags) {
        boolean ifExists = Schema.Flag.only(flags, Schema.Flag.IF_EXISTS);
        maintenance(maintenance -> maintenance.dropIndexConcurrently(index, ifExists));
    }

    /** Rebuilds an index, valid or not, while writers go on. */
    public void reindexConcurrently(String index) {
        maintenance(maintenance -> maintenance.reindexIndexConcurrently(index));
    }

    /** Rebuilds a table's valid indexes while writers go on. */
    public void reindexTableConcurrently(String table) {
        maintenance(maintenance -> maintenance.reindexTableConcurrently(table));
    }

    /** Removes the dead rows of every table now. The database also does this by itself. */
    public void vacuum() {
        maintenance(maintenance -> maintenance.vacuum(null, false));
    }

    /** Removes the dead rows of one table now, while readers and writers go on. */
    public void vacuum(String table) {
        maintenance(maintenance -> maintenance.vacuum(Objects.requireNonNull(table), false));
    }

    /** Rewrites a table at its true size, keeping everyone else out of it meanwhile. */
    public void vacuumFull(String table) {
        maintenance(maintenance -> maintenance.vacuum(Objects.requireNonNull(table), true));
    }

    /** Writes all changed pages, so that a reopening has no log to replay. The database also does this by itself. */
    public void checkpoint() {
        store.checkpoint();
    }

    /**
     * Copies the database into a new or empty directory while writers go on, and verifies the copy, which opens like
     * any database.
     *
     * @throws SengiException 22023 if the directory is not empty
     * @throws CorruptionException if the copy is not sound; it is left where it is
     */
    public void backup(Path directory) {
        try {
            store.backup(RealDisk.open(directory, true));
        } catch (IOException e) {
            throw new StorageException(SqlState.IO_ERROR, "cannot back up to " + directory + ": " + e, e);
        }
        try (Database copy = new Database(
                Engine.open(directory, options.withoutArchive().readOnly().forStore()), options)) {
            AtomicReference<@Nullable String> first = new AtomicReference<>();
            if (copy.verify(problem -> first.compareAndSet(null, problem)) > 0) {
                throw new CorruptionException(
                        "The backup in " + directory + " is not sound, so verify the original too. " + first.get(),
                        null);
            }
        }
    }

    /**
     * Opens an in-memory database that starts as a copy of this one, and ends when it is closed. Writers go on meanwhile.
     * Tests can migrate one database, and each take a copy.
     */
    public Database copyInMemory() {
        return new Database(SharedStore.copyToMemory(store, options.maxMemoryBytes, options.forStore()), options);
    }

    /**
     * Checks every page, index and constraint, holding off each table's writers in turn.
     *
     * @param problems is given a sentence for each fault, with its place and its remedy
     * @return how many faults there are; 0 for a sound database
     */
    public long verify(Consumer<String> problems) {
        return store.verify(
                finding -> problems.accept(finding.place() + ": " + finding.problem() + " " + finding.remedy()));
    }

    /**
     * Makes a follower a database of its own, which takes writes. It first replays all that its archive has, and fences
     * the writer there, which refuses writes from when it next ships. Open transactions fail with 40001.
     *
     * @throws SengiException 55000 if this is no follower
     * @throws StorageException if the archive cannot be reached; it then stays a follower
     */
    public void promote() {
        store.promote();
    }

    /** The counters, waits, oldest snapshot and index builds of this moment. */
    public Statistics statistics() {
        return store.statistics();
    }

    /** Cancels waits, rolls back open transactions, and makes all commits durable. Closing again does nothing. */
    @Override
    public void close() {
        store.close();
    }

    private <R> Table<R> establish(Table<R> table, Declaration declaration) {
        boolean follows = options.forStore().archive().followed() != null
                && statistics().follower().isPresent();
        boolean readOnly = follows || options.forStore().readOnly();
        run(transaction -> {
            transaction.schema().establish(declaration, readOnly);
            transaction.lock(table, TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
        });
        return table;
    }

    private Respelling namesOf(String table) {
        try (Session session = openSession()) {
            return Respelling.forTable(session.findTable(table));
        }
    }

    private void maintenance(Consumer<MaintenanceOperations> work) {
        try (Session session = openSession()) {
            work.accept(session.maintenance());
        }
    }

    private Session openSession() {
        Session session = store.openSession();
        session.setLockTimeout(options.lockTimeout);
        return session;
    }
}
