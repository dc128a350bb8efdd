package dev.sengi;

import dev.sengi.error.ConstraintViolationException;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.mapping.Misuse;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.Session;
import dev.sengi.statement.Selection;
import dev.sengi.statement.SelectionCursor;
import dev.sengi.statement.StatementRunner;
import dev.sengi.statement.Upsert;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A transaction, for one thread at a time. Each call is a statement: it sees the transaction's earlier calls, and it
 * takes effect whole or not at all. A call that fails, on a constraint, a timeout or anything else, changes nothing
 * and the transaction goes on. The exception is {@link TransactionConflictException}: it rolls the transaction back,
 * and every later call throws it again. An {@link Error} may roll it back too.
 *
 * <p>Reads wait only for a table lock such as a schema change takes. A write also waits for any transaction that has
 * changed or locked the same row, or written the same unique key. An interrupt cancels a wait with 57014. Once the
 * transaction has ended, calls fail with 25P01; the rows that it gave stay valid.
 */
public final class Transaction implements AutoCloseable {
    private final StatementRunner statements;
    private final Session session;
    private final List<Savepoint> savepoints = new ArrayList<>();

    /** A point in a transaction to which it can be rolled back. It is valid in that transaction alone. */
    public static final class Savepoint {
        private final int depth;

        private Savepoint(int depth) {
            this.depth = depth;
        }
    }

    Transaction(StatementRunner statements) {
        this.statements = statements;
        this.session = statements.session;
    }

    /**
     * Inserts a row; {@link Table} says which of its values are generated.
     *
     * @return the row as stored, with its identity number and defaults
     * @throws ConstraintViolationException if it breaks a constraint that is not deferred
     */
    public <R> R insert(Table<R> table, R row) {
        return statements.write(table.handle, (command, mapping) -> {
            @Nullable Object[] values = mapping.format().write(row);
            if (!command.insert(mapping.view(), values)) throw leftOut();
            return mapping.format().read(values);
        });
    }

    /**
     * Inserts a row unless any of its unique keys is taken. No race makes it fail on one of them.
     *
     * @return the row as stored, or empty if a key was taken
     * @throws SengiException 55000 if the table has a deferrable key; name the key to go by instead
     */
    public <R> Optional<R> insertIfAbsent(Table<R> table, R row) {
        return statements.write(
                table.handle,
                (command, mapping) -> Upsert.run(command, mapping, Upsert.arbiters(mapping.view(), null), row, null));
    }

    /**
     * Inserts a row unless the given unique key, which must not be deferrable, is taken.
     *
     * @return the row as stored, or empty if the key was taken
     */
    public <R> Optional<R> insertIfAbsent(Index<R> key, R row) {
        return upsertBy(key, row, null);
    }

    /** Inserts a row, or else gives its values to the row that has its key. Returns the row as stored. */
    public <R> R upsert(Index<R> key, R row) {
        return upsert(key, row, existing -> row);
    }

    /**
     * Inserts a row, or else changes the row that has its key. No race makes it fail on that key or lose an update.
     *
     * @param key a unique key that is not deferrable
     * @param change is given the newest version of the row in the way, already locked; it must not use the transaction
     * @return the row as stored
     */
    public <R> R upsert(Index<R> key, R row, UnaryOperator<R> change) {
        return upsertBy(key, row, Objects.requireNonNull(change)).orElseThrow();
    }

    /** The row with the given primary key. */
    public <R> Optional<R> get(Table<R> table, @Nullable Object... primaryKey) {
        return get(table.primaryKey(), primaryKey);
    }

    /** The row with the given unique key; see {@link #find(Index, Object...)}. */
    public <R> Optional<R> get(Index<R> key, @Nullable Object... values) {
        return statements.read(key.handle.table(), TableLockMode.ACCESS_SHARE, (command, mapping) -> {
            IndexView index = key.handle.in(mapping.view());
            KeyRange range = Selection.rangeOfKey(index, values);
            @Nullable
            Object[] row = range == null
                    ? null
                    : command.scan(
                                    mapping.view(),
                                    index,
                                    range,
                                    false,
                                    mapping.format().columns())
                            .next();
            return row == null ? Optional.empty() : Optional.of(mapping.format().read(row));
        });
    }

    /**
     * Gives this row's values to the row that has its primary key. To compute them from the old ones without losing a
     * rival's update, use {@link Query#update} instead.
     *
     * @return whether there was such a row
     */
    public <R> boolean update(Table<R> table, R row) {
        return statements.write(table.handle, (command, mapping) -> {
            @Nullable Object[] values = mapping.format().write(row);
            Selection<R> selection = Selection.ofKey(table.primaryKey().handle, mapping.primaryKeyOf(values));
            return new SelectionCursor<>(command, mapping, selection, true).update(old -> values, stored -> {}) > 0;
        });
    }

    /** Deletes the row with the given primary key, and returns whether there was one. */
    public <R> boolean delete(Table<R> table, @Nullable Object... primaryKey) {
        return find(table, primaryKey).delete() > 0;
    }

    /** A query for the row with the given primary key, to lock, update or delete it. */
    public <R> Query<R> find(Table<R> table, @Nullable Object... primaryKey) {
        return find(table.primaryKey(), primaryKey);
    }

    /**
     * A query for the row with the given unique key.
     *
     * @param values one for each part of the key. A null finds nothing, unless the key's nulls are not distinct.
     */
    public <R> Query<R> find(Index<R> key, @Nullable Object... values) {
        return new Query<>(statements, Selection.ofKey(key.handle, values));
    }

    /** A query for all rows, in no particular order. */
    public <R> Query<R> scan(Table<R> table) {
        return new Query<>(statements, Selection.of(table.handle));
    }

    /**
     * A query for rows in the order of an index.
     *
     * @param prefix values for the first parts of the key, if any. A null finds the rows that have null there.
     */
    public <R> Query<R> scan(Index<R> index, @Nullable Object... prefix) {
        return new Query<>(statements, Selection.ofPrefix(index.handle, prefix));
    }

    /**
     * Runs several calls as one statement: deferrable unique keys and foreign keys are checked when it ends, so rows
     * can swap keys in it. If it throws, none of it takes effect. It cannot hold savepoints, schema changes or another
     * batch, and a query that is iterated inside it is read into memory first.
     */
    public void batch(Runnable calls) {
        statements.batch(calls);
    }

    /** Puts off the checks of the named deferrable constraints, or of all if none is named, until commit. */
    public void deferConstraints(String... names) {
        setConstraints(names, true);
    }

    /** Runs the pending checks of the named constraints, or of all, now, and stops putting them off. */
    public void checkConstraints(String... names) {
        setConstraints(names, false);
    }

    /** Marks the present point. */
    public Savepoint savepoint() {
        statements.refuseInBatch("a savepoint");
        Savepoint savepoint = new Savepoint(statements.call(session::savepoint));
        savepoints.add(savepoint);
        return savepoint;
    }

    /**
     * Undoes everything since a savepoint, locks included, and frees whoever waited for it. That savepoint stays, and
     * later ones end, as do the scans begun since.
     *
     * @throws SengiException 3B001 if the savepoint has ended or is another transaction's
     */
    public void rollbackTo(Savepoint savepoint) {
        statements.perform(() -> session.rollbackTo(depthOf(savepoint)));
        savepoints.subList(savepoint.depth, savepoints.size()).clear();
    }

    /** Ends a savepoint and later ones, keeping their work. */
    public void release(Savepoint savepoint) {
        statements.perform(() -> session.release(depthOf(savepoint)));
        savepoints.subList(savepoint.depth - 1, savepoints.size()).clear();
    }

    /**
     * Locks a table until the transaction ends. Requests queue fairly.
     *
     * @throws LockNotAvailableException under {@link WaitPolicy#NO_WAIT}, or after the lock timeout
     */
    public void lock(Table<?> table, TableLockMode mode, WaitPolicy policy) {
        if (policy == WaitPolicy.SKIP_LOCKED) throw Misuse.argument("only rows can be skipped; use WAIT or NO_WAIT");
        statements.perform(() -> statements.lockTable(table.handle, mode, policy));
    }

    /** Reads and changes the schema, as part of this transaction. */
    public Schema schema() {
        return new Schema(statements);
    }

    /** Fails a call with 55P03 when it has waited this long for any one lock; zero for no limit. */
    public void setLockTimeout(Duration timeout) {
        statements.perform(() -> session.setLockTimeout(Options.timeout(timeout)));
    }

    /** Fails a call, a batch or one step of an iteration with 57014 when it has run this long; zero for no limit. */
    public void setStatementTimeout(Duration timeout) {
        statements.perform(() -> statements.setTimeout(Options.timeout(timeout)));
    }

    /**
     * Whether {@link #commit} waits for the disk. If not, a sync starts within about 20 ms, and a crash before it
     * ends may lose the transaction, whole, together with all that committed after it. It never harms the database.
     */
    public void setSynchronousCommit(boolean synchronous) {
        statements.perform(() -> session.setSynchronousCommit(synchronous));
    }

    /** Makes the call that is running, if any, fail soon with 57014. The one method that another thread may call. */
    public void cancel() {
        session.cancel();
    }

    /**
     * Runs the deferred checks and commits, waiting until that is durable. If a check fails, the transaction is rolled
     * back. After a {@link StorageException} the outcome shows only when the database is reopened.
     */
    public void commit() {
        statements.commit();
    }

    /** Undoes the whole transaction. Does nothing if it has ended. */
    public void rollback() {
        statements.rollback();
    }

    /** Rolls back, unless the transaction has ended. */
    @Override
    public void close() {
        rollback();
    }

    void commitUnlessEnded() {
        if (!statements.wasEnded()) commit();
    }

    private <R> Optional<R> upsertBy(Index<R> key, R row, @Nullable UnaryOperator<R> change) {
        return statements.write(key.handle.table(), (command, mapping) -> {
            List<IndexView> arbiters = Upsert.arbiters(mapping.view(), key.handle.in(mapping.view()));
            Optional<R> stored = Upsert.run(command, mapping, arbiters, row, change);
            if (stored.isEmpty() && change != null) throw leftOut();
            return stored;
        });
    }

    private void setConstraints(String[] names, boolean deferred) {
        statements.refuseInBatch("a change to when constraints are checked");
        statements.perform(() -> statements.atomically(() -> session.setConstraints(List.of(names), deferred)));
    }

    private int depthOf(Savepoint savepoint) {
        statements.refuseInBatch("a savepoint");
        if (savepoint.depth > savepoints.size() || savepoints.get(savepoint.depth - 1) != savepoint) {
            throw new SengiException(
                    SqlState.INVALID_SAVEPOINT_SPECIFICATION,
                    "the savepoint was released or rolled past, or belongs to another transaction");
        }
        return savepoint.depth;
    }

    /** For a call that promises the row as stored. */
    private static SengiException leftOut() {
        return new SengiException(
                SqlState.TRIGGERED_ACTION_EXCEPTION,
                "a trigger returned null, so the row was not stored; insertIfAbsent takes that for an answer");
    }
}
