package dev.sengi.tools.torture;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** One session's random transactions, a statement at a time, so that one thread can interleave several workers. */
final class Worker {
    /** What a healthy engine may answer to this workload. */
    private static final Set<String> REFUSALS = Set.of(
            SqlState.UNIQUE_VIOLATION,
            SqlState.SERIALIZATION_FAILURE,
            SqlState.DEADLOCK_DETECTED,
            SqlState.LOCK_NOT_AVAILABLE);

    private static final ModelRow CONTESTED = new ModelRow(-1, 0, null, 0, 0, 0);

    private final int id;
    private final Session session;
    private final Shape shape;
    private final SplittableRandom random;
    private final Journal journal;
    private final Predicate<Throwable> excused;
    private final Reads reads;
    private final Statements statements;
    private final Queries queries;
    private final List<Effect> effects = new ArrayList<>();

    /** For each open savepoint, how many effects came before it. */
    private final List<Integer> savepoints = new ArrayList<>();

    private long serial;

    private boolean readOnly;

    Worker(
            int id,
            Session session,
            Shape shape,
            SplittableRandom random,
            Journal journal,
            long lastSerial,
            Predicate<Throwable> excused) {
        this.id = id;
        this.session = session;
        this.shape = shape;
        this.random = random;
        this.journal = journal;
        this.excused = excused;
        this.reads = new Reads(id, session, journal, effects);
        this.statements = new Statements(random, shape.keyCount(), effects, reads);
        this.queries = new Queries(random, shape.keyCount(), reads);
        this.serial = lastSerial;
    }

    static boolean isRefusal(SengiException e) {
        return REFUSALS.contains(e.sqlState());
    }

    /** What a failing disk may cause. The rig cancels nothing, but a reopening cancels the waits of the halted engine. */
    static boolean isStorageFailure(Throwable failure) {
        return failure instanceof StorageException
                || (failure instanceof SengiException e && e.sqlState().equals(SqlState.QUERY_CANCELED));
    }

    /** Whether the session must be fit for more work after this failure. */
    private boolean isSurvivable(Throwable failure) {
        return (failure instanceof SengiException e && isRefusal(e)) || excused.test(failure);
    }

    /** Commits one small write, which must succeed, creating the lasting tables if they are missing. */
    void proveWritable() {
        session.rollback();
        session.setLockTimeout(Duration.ZERO);
        try {
            begin(Isolation.READ_COMMITTED, false);
            create(Tables.MARKS);
            create(Tables.MAIN);
            commit();
        } finally {
            session.setLockTimeout(shape.lockTimeout());
        }
    }

    /** Inserts a key that the other workers want too, makes sure that none of them has it meanwhile, and rolls back. */
    void contest(AtomicInteger holders) {
        refusable(() -> {
            begin(Isolation.READ_COMMITTED, false);
            TableView marks = session.table(Tables.MARKS, TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
            try (Command command = session.command()) {
                command.insert(marks, CONTESTED.toInsert());
            }
            boolean alone = holders.incrementAndGet() == 1;
            LockSupport.parkNanos(1); // The others queue up, and the rollback lets them all go at once.
            holders.decrementAndGet();
            // A holder whose engine has been replaced holds nothing.
            if (!alone && !journal.hasReopening()) {
                throw new TortureFailure("two transactions inserted the same key at once");
            }
            session.rollback();
        });
    }

    private boolean isIdle() {
        return !session.inTransaction();
    }

    void step() {
        refusable(() -> {
            if (isIdle()) {
                start();
            } else if (readOnly) {
                readAgain();
            } else {
                write();
            }
        });
    }

    /** Ends the open transaction, if any. */
    void finish() {
        refusable(isIdle() || readOnly ? session::rollback : this::commit);
    }

    /** Frees whoever waits for this worker. */
    void abandon() {
        session.rollback();
    }

    private void refusable(Runnable work) {
        try {
            work.run();
        } catch (SengiException | OutOfMemoryError e) {
            if (!isSurvivable(e)) {
                throw e;
            }
            if (isIdle() || savepoints.isEmpty()) {
                session.rollback();
            } else {
                rollBackTo(savepoints.size());
            }
        }
    }

    private void begin(Isolation isolation, boolean readOnly) {
        effects.clear();
        savepoints.clear();
        this.readOnly = readOnly;
        reads.begin(isolation);
        session.begin(isolation, readOnly);
    }

    private void start() {
        if (random.nextInt(16) > 0) {
            begin(random.nextInt(4) == 0 ? Isolation.REPEATABLE_READ : Isolation.READ_COMMITTED, false);
            changeRows();
            return;
        }
        begin(random.nextInt(4) == 0 ? Isolation.READ_COMMITTED : Isolation.REPEATABLE_READ, true);
        readWholeTable();
    }

    /** The transaction stays open for some steps, so that its snapshot holds back pruning and vacuum. */
    private void readAgain() {
        switch (random.nextInt(6)) {
            case 0 -> {
                readWholeTable();
                session.commit();
            }
            case 1, 2, 3 -> query();
            default -> {}
        }
    }

    private void readWholeTable() {
        TableView table = session.table(Tables.MAIN, TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
        try (Command command = reads.command()) {
            Set<Long> ids = Tables.read(reads.scan(command, table), table).keySet();
            Tables.checkIndexes(command, table, ids, random.nextBoolean());
        }
    }

    private void query() {
        TableView table = lockAnyTable(TableLockMode.ACCESS_SHARE);
        try (Command command = reads.command()) {
            queries.runAny(command, table);
        }
    }

    private void write() {
        if (random.nextInt(5) == 0) {
            query();
            return;
        }
        int choice = random.nextInt(100);
        if (choice < 40) {
            commit();
        } else if (choice < 45) {
            session.rollback();
        } else if (choice < 55) {
            savepoints.add(effects.size());
            session.savepoint();
        } else if (choice < 65 && !savepoints.isEmpty()) {
            leaveSavepoint(1 + random.nextInt(savepoints.size()));
        } else if (choice < 96) {
            changeRows();
        } else {
            changeSchema();
        }
    }

    private void leaveSavepoint(int depth) {
        if (random.nextInt(3) > 0) {
            rollBackTo(depth);
        } else {
            session.release(depth);
            keepFirst(savepoints, depth - 1);
        }
    }

    private void rollBackTo(int depth) {
        session.rollbackTo(depth);
        keepFirst(savepoints, depth);
        keepFirst(effects, savepoints.get(depth - 1));
    }

    private static void keepFirst(List<?> list, int count) {
        list.subList(count, list.size()).clear();
    }

    private void changeRows() {
        TableView table = lockAnyTable(TableLockMode.ROW_EXCLUSIVE);
        int effectsBefore = effects.size();
        boolean undoable = random.nextBoolean();
        try (Command command = reads.command()) {
            if (undoable) {
                command.keepUndo();
            }
            try {
                statements.runAny(command, table);
                command.finish();
            } catch (SengiException | OutOfMemoryError e) {
                if (!undoable || !isSurvivable(e)) {
                    throw e;
                }
                command.undo();
                keepFirst(effects, effectsBefore);
            }
        }
    }

    private TableView lockAnyTable(TableLockMode mode) {
        if (random.nextInt(4) == 0) {
            try {
                return session.table(scratchTable(), mode, WaitPolicy.WAIT);
            } catch (SengiException e) {
                requireState(e, SqlState.UNDEFINED_TABLE);
            }
        }
        return session.table(Tables.MAIN, mode, WaitPolicy.WAIT);
    }

    private String scratchTable() {
        return Tables.SCRATCH.get(random.nextInt(Tables.SCRATCH.size()));
    }

    private void changeSchema() {
        SchemaEditor schema = session.schema();
        String scratch = scratchTable();
        try {
            switch (random.nextInt(8)) {
                case 0, 1, 2 -> create(scratch);
                case 3 -> {
                    schema.dropTables(List.of(scratch), false, false);
                    effects.add(new Effect.Drop(scratch));
                }
                case 4 -> {
                    schema.truncate(List.of(scratch), false, false);
                    effects.add(new Effect.Truncate(scratch));
                }
                case 5 -> {
                    IndexDefinition index =
                            IndexDefinition.on(IndexKey.of("seat").desc()).including("code");
                    schema.createIndex(Tables.MAIN, index.named(Tables.PLAIN_INDEX), true);
                    effects.add(new Effect.SetIndex(Tables.PLAIN_INDEX, true));
                }
                case 6 -> {
                    if (schema.dropIndex(Tables.PLAIN_INDEX, true, false)) {
                        effects.add(new Effect.SetIndex(Tables.PLAIN_INDEX, false));
                    }
                }
                default -> schema.reindexTable(random.nextBoolean() ? Tables.MAIN : scratch);
            }
        } catch (SengiException e) {
            // The table is missing; or, as in PostgreSQL, a change would strand this transaction's deferred checks.
            requireState(e, SqlState.UNDEFINED_TABLE, SqlState.OBJECT_IN_USE);
            session.rollback();
        }
    }

    private static void requireState(SengiException e, String... expected) {
        if (!List.of(expected).contains(e.sqlState())) {
            throw e;
        }
    }

    private void create(String table) {
        if (session.findTable(table) == null && session.schema().createTable(Tables.definitionOf(table), true)) {
            effects.add(new Effect.Create(table));
        }
    }

    private void commit() {
        TableView marks = session.table(Tables.MARKS, TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
        try (Command command = session.command()) {
            statements.mark(command, marks, id, ++serial);
            command.finish();
        }
        boolean synchronous = random.nextInt(100) >= shape.asyncPercent();
        session.setSynchronousCommit(synchronous);
        journal.add(new Event.Committing(id, serial, List.copyOf(effects)));
        try {
            session.commit();
        } catch (SengiException | OutOfMemoryError e) {
            boolean refused = e instanceof SengiException refusal && isRefusal(refusal);
            journal.add(refused ? new Event.Refused(id) : new Event.Failed(id));
            throw e;
        }
        journal.add(new Event.Committed(id, synchronous));
    }
}
