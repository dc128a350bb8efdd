package dev.sengi.jdbc;

import dev.sengi.Database;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.jdbc.metadata.SengiDatabaseMetaData;
import dev.sengi.jdbc.support.SessionLock;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.Isolation;
import dev.sengi.sql.SqlSession;
import java.lang.invoke.MethodHandles;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One session of a store, with its transaction. */
final class SengiConnection extends AbstractConnection {
    private final SessionLock sessionLock;
    private final ConnectionOptions options;
    private final SharedStore store;
    private final BooleanSupplier valid;
    private @Nullable Database database;
    /** Used only under the session lock. */
    private final PlanCache plans = new PlanCache();

    static Connection open(ConnectionOptions options) throws SQLException {
        try {
            SharedStore store = options.openStore();
            try {
                options.checkFits(store.openedWith());
                options.startServer(store);
                return new SengiConnection(store, options);
            } catch (SQLException | RuntimeException | Error e) {
                store.close();
                throw e;
            }
        } catch (RuntimeException e) {
            throw SqlExceptions.translate(e);
        }
    }

    /** Takes over the hold, and closes it after its session. */
    SengiConnection(SharedStore store, ConnectionOptions options) {
        SqlSession session = new SqlSession(store);
        try {
            options.applyTo(session);
        } catch (RuntimeException e) {
            session.close();
            throw e;
        }
        this.sessionLock = new SessionLock(session, this);
        this.options = options;
        this.store = store;
        this.valid = session::isValid;
    }

    boolean untypedStrings() {
        return options.untypedStrings();
    }

    SessionLock sessionLock() {
        return sessionLock;
    }

    String url() {
        return options.url();
    }

    @Override
    protected void checkOpen() throws SQLException {
        sessionLock.checkOpen();
    }

    @Override
    public Statement createStatement() throws SQLException {
        checkOpen();
        return new SengiStatement(this);
    }

    @Override
    PreparedStatement prepare(String sql, @Nullable List<String> keyColumns) throws SQLException {
        SengiStatement.checkText(sql);
        return new SengiPreparedStatement(
                this, sessionLock.call(session -> plans.get(session, sql, keyColumns)), keyColumns != null);
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        checkOpen();
        return new SengiDatabaseMetaData(this, url(), options.productName(), sessionLock);
    }

    @Override
    public @Nullable String getSchema() throws SQLException {
        return sessionLock
                .call(session ->
                        session.engine().catalog().searchPath().stream().findFirst())
                .orElse(null);
    }

    @Override
    public void setSchema(@Nullable String schema) throws SQLException {
        sessionLock.run(session -> session.setSchema(schema));
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        return sessionLock.call(SqlSession::autoCommit);
    }

    @Override
    public void setAutoCommit(boolean on) throws SQLException {
        boolean rolledBack = sessionLock.call(session -> {
            boolean endsFailed = session.autoCommit() != on && session.status() == SqlSession.Status.FAILED;
            session.setAutoCommit(on);
            return endsFailed;
        });
        if (rolledBack) throw notCommitted();
    }

    @Override
    public void commit() throws SQLException {
        if (!sessionLock.call(session -> inTransactionMode(session, "commit").commit())) throw notCommitted();
    }

    @Override
    public void rollback() throws SQLException {
        sessionLock.run(session -> inTransactionMode(session, "roll back").rollback());
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        return newSavepoint(null);
    }

    @Override
    public Savepoint setSavepoint(@Nullable String name) throws SQLException {
        if (name == null)
            throw SqlExceptions.invalid("The savepoint's name is null. Call setSavepoint() for one without a name.");
        return newSavepoint(name);
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        SengiSavepoint own = own(savepoint);
        sessionLock.run(session -> session.rollbackTo(SengiSavepoint.sessionName(own.name()), own.id()));
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        SengiSavepoint own = own(savepoint);
        sessionLock.run(session -> session.release(SengiSavepoint.sessionName(own.name()), own.id()));
    }

    @Override
    public int getTransactionIsolation() throws SQLException {
        return switch (sessionLock.call(SqlSession::isolation)) {
            case READ_COMMITTED -> TRANSACTION_READ_COMMITTED;
            case REPEATABLE_READ -> TRANSACTION_REPEATABLE_READ;
            case SERIALIZABLE -> TRANSACTION_SERIALIZABLE;
        };
    }

    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        Isolation isolation = switch (level) {
            case TRANSACTION_READ_UNCOMMITTED, TRANSACTION_READ_COMMITTED -> Isolation.READ_COMMITTED;
            case TRANSACTION_REPEATABLE_READ -> Isolation.REPEATABLE_READ;
            case TRANSACTION_SERIALIZABLE -> Isolation.SERIALIZABLE;
            default -> throw SqlExceptions.invalid(level + " is not an isolation level.");
        };
        sessionLock.run(session -> session.setDefaultIsolation(isolation));
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return sessionLock.call(SqlSession::defaultReadOnly);
    }

    /** The option {@code read_only} wins, since a pool resets this flag to its own default. */
    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        boolean wanted = readOnly || options.storeOptions().readOnly();
        sessionLock.run(session -> {
            if (session.defaultReadOnly() != wanted) session.setDefaultReadOnly(wanted);
        });
    }

    @Override
    public boolean isClosed() {
        return sessionLock.isClosed();
    }

    @Override
    public void close() throws SQLException {
        try {
            if (sessionLock.shut()) end();
        } catch (RuntimeException e) {
            throw SqlExceptions.translate(e);
        }
    }

    @Override
    public void abort(@Nullable Executor executor) throws SQLException {
        if (executor == null) throw SqlExceptions.invalid("The executor is null.");
        if (!sessionLock.shut()) return;
        try {
            executor.execute(this::end);
        } catch (RejectedExecutionException e) {
            end();
        }
    }

    private void end() {
        try {
            sessionLock.closeSession();
        } finally {
            leaveStore();
        }
    }

    private Savepoint newSavepoint(@Nullable String name) throws SQLException {
        int id = sessionLock.call(
                session -> inTransactionMode(session, "set a savepoint").savepoint(SengiSavepoint.sessionName(name)));
        return new SengiSavepoint(this, id, name);
    }

    private SengiSavepoint own(Savepoint savepoint) throws SQLException {
        if (savepoint instanceof SengiSavepoint own && own.connection() == this) return own;
        throw SqlExceptions.of(
                SqlState.INVALID_SAVEPOINT_SPECIFICATION, "The savepoint is not one of this connection's.");
    }

    private static SqlSession inTransactionMode(SqlSession session, String action) {
        if (!session.autoCommit() || session.status() != SqlSession.Status.IDLE) return session;
        throw new SengiException(
                SqlState.NO_ACTIVE_SQL_TRANSACTION,
                "Cannot " + action + " while auto-commit is on. Call setAutoCommit(false) first.");
    }

    private static SQLException notCommitted() {
        return new SQLTransactionRollbackException(
                "The transaction was rolled back, not committed, because one of its statements had failed. To go on"
                        + " after a failure, roll back to a savepoint.",
                SqlState.IN_FAILED_SQL_TRANSACTION);
    }

    /** False while the database is halted and cannot be recovered, or if its recovery has lost the open transaction. */
    @Override
    public boolean isValid(int timeoutSeconds) throws SQLException {
        SqlExceptions.requireNotNegative("timeout", timeoutSeconds);
        return !isClosed() && valid.getAsBoolean();
    }

    /** A {@link Database} is the Java API of the same open database, with transactions of its own. It closes with this. */
    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return type == Database.class ? type.cast(database()) : super.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type == Database.class || super.isWrapperFor(type);
    }

    private synchronized Database database() throws SQLException {
        checkOpen();
        try {
            MethodHandles.publicLookup().ensureInitialized(Database.class);
        } catch (IllegalAccessException e) {
            throw new LinkageError("dev.sengi is exported", e);
        }
        if (database == null) database = (Database) store.asJavaApi();
        return database;
    }

    private void leaveStore() {
        Database handedOut;
        synchronized (this) {
            handedOut = database;
        }
        try (store) {
            if (handedOut != null) handedOut.close();
        }
    }

    @Override
    public CallableStatement prepareCall(String sql) throws SQLException {
        return CallableProxy.of(this, sql);
    }
}
