package dev.sengi.sql;

import java.util.List;

import dev.sengi.schema.Isolation;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;

/**
 * One connection's SQL state: its transaction, savepoints and settings. Used by one thread at a time; only
 * {@link #cancel} may be called from another.
 *
 * <p>With auto-commit on, each call to {@link Prepared#execute} or {@link Prepared#executeBatch} outside a
 * {@code begin} is one transaction, however many statements it holds. With it off, the first statement begins one. A
 * failed statement at once rolls back to the latest savepoint, or altogether, so that its waiters go free; the
 * transaction is then {@link Status#FAILED}.
 */
public final class SqlSession implements AutoCloseable {
    /** Where the session stands between statements. */
    public enum Status {
        IDLE,
        IN_TRANSACTION,
        /** Everything but a rollback fails with 25P02. */
        FAILED
    }

    private final Session engine;

    /** Opens a session of the store. Closing it leaves the store open. */
    public SqlSession(Store store) {
        engine = store.openSession();
    }

    /**
     * Parses one statement, or several with semicolons between. Never fails: as in PostgreSQL, a syntax error is thrown
     * by the execution, where it fails the transaction.
     */
    public Prepared prepare(String sql) {
        throw new UnsupportedOperationException();
    }

    /**
     * As {@link #prepare(String)}, with each insert, update or delete that has no {@code returning} clause giving
     * {@link Result#isGeneratedKeys generated keys}.
     *
     * @param keyColumns exact column names; empty for all columns
     */
    public Prepared prepare(String sql, List<String> keyColumns) {
        throw new UnsupportedOperationException();
    }

    /** Prepares and runs text that has no parameters. */
    public Result execute(String sql) {
        return prepare(sql).execute();
    }

    public Status status() {
        throw new UnsupportedOperationException();
    }

    public boolean autoCommit() {
        throw new UnsupportedOperationException();
    }

    /** A change commits the open transaction, as JDBC asks. */
    public void setAutoCommit(boolean on) {
        throw new UnsupportedOperationException();
    }

    /** Commits the open transaction, if any. Returns false if it had failed, and so was rolled back instead. */
    public boolean commit() {
        throw new UnsupportedOperationException();
    }

    /** Rolls back the open transaction, if any. */
    public void rollback() {
        throw new UnsupportedOperationException();
    }

    /** As SQL's {@code savepoint}, with an exact name. With auto-commit off it begins a transaction if need be. */
    public void savepoint(String name) {
        throw new UnsupportedOperationException();
    }

    /** As SQL's {@code rollback to}, with an exact name. */
    public void rollbackTo(String name) {
        throw new UnsupportedOperationException();
    }

    /** As SQL's {@code release}, with an exact name. */
    public void release(String name) {
        throw new UnsupportedOperationException();
    }

    /** The open transaction's level, or else the one that the next will have. */
    public Isolation isolation() {
        throw new UnsupportedOperationException();
    }

    /** Sets the level of later transactions; 25001 inside one. */
    public void setDefaultIsolation(Isolation isolation) {
        throw new UnsupportedOperationException();
    }

    public boolean defaultReadOnly() {
        throw new UnsupportedOperationException();
    }

    /** Sets whether later transactions refuse writes; 25001 inside one. */
    public void setDefaultReadOnly(boolean readOnly) {
        throw new UnsupportedOperationException();
    }

    /**
     * Gives a setting ({@code lock_timeout}, {@code statement_timeout}, {@code synchronous_commit}) the value that it
     * starts with and that {@code reset} returns to. For a connection's options, before its first statement.
     */
    public void configure(String setting, String value) {
        throw new UnsupportedOperationException();
    }

    /** The engine's session, for looking at the catalog ({@link Session#tables}). Leave its transaction alone. */
    public Session engine() {
        return engine;
    }

    /** Fails the running statement with 57014, soon. Does nothing to later statements. */
    public void cancel() {
        engine.cancel();
    }

    /** Rolls back what is open. */
    @Override
    public void close() {
        engine.close();
    }
}
