package dev.sengi.jdbc;

import dev.sengi.jdbc.result.HeldRows;
import dev.sengi.jdbc.result.ResultRows;
import dev.sengi.jdbc.result.SengiResultSet;
import dev.sengi.jdbc.support.SessionLock;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.sql.Result;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What plain and prepared statements share: the results of the last execution, and the ways to start one. */
abstract class AbstractStatement extends StatementSettings {
    final SengiConnection connection;
    final SessionLock sessionLock;

    private volatile boolean closed;
    private boolean keysWanted;
    private long firstUpdateCount;
    /** The result that the caller has reached; null past the last. */
    private @Nullable Result current;
    /** The rows of {@link #current}, be they a query's or generated keys. */
    private @Nullable SengiResultSet rows;

    AbstractStatement(SengiConnection connection) {
        this.connection = connection;
        this.sessionLock = connection.sessionLock();
    }

    /** Runs text that comes with the call; see {@link KeyColumns}. Returns as {@link #execute(String)} does. */
    abstract boolean executeText(String sql, @Nullable List<String> keyColumns) throws SQLException;

    /** Drops the last execution's results and runs the work. Returns whether its first result is a result set. */
    final boolean run(boolean withKeys, SessionLock.Work<Result> work) throws SQLException {
        dropResults();
        keysWanted = withKeys;
        // As call() does, but without a second lambda for each execution.
        return sessionLock.call(this, session -> {
            checkOpen();
            try {
                Result first = work.on(session);
                firstUpdateCount = first.updateCount();
                return moveTo(first);
            } finally {
                warn(session.takeNotices());
            }
        });
    }

    /** Does work that {@link #close} from another thread either prevents, or stops and waits for. */
    final <T extends @Nullable Object> T call(SessionLock.Work<T> work) throws SQLException {
        return sessionLock.call(this, session -> {
            checkOpen();
            try {
                return work.on(session);
            } finally {
                warn(session.takeNotices());
            }
        });
    }

    /** Lets go of the parameters and the batch. */
    abstract void dropInput();

    final ResultSet queryResult() throws SQLException {
        Result result = current;
        SengiResultSet found = rows;
        if (closed) throw SqlExceptions.closed("statement");
        if (found == null || result == null || result.isGeneratedKeys())
            throw SqlExceptions.of(
                    SqlExceptions.NO_DATA,
                    "The statement ran, but returns no rows. Use executeUpdate or execute for it.");
        if (result.following() == null) return found;
        dropResults();
        throw SqlExceptions.of(
                SqlExceptions.UNEXPECTED_RESULT,
                "The statements ran, but give several results. Use execute and getMoreResults for them.");
    }

    final long updateResult() throws SQLException {
        Result result = current;
        // Another thread has closed the statement, too late to stop it. Its work is done, so that is no failure.
        if (result == null) return firstUpdateCount;
        if (!result.hasRows() || result.isWrite()) return result.updateCount();
        dropResults();
        throw SqlExceptions.of(
                SqlExceptions.UNEXPECTED_RESULT,
                "The statement ran, but returns rows. Use executeQuery or execute for it.");
    }

    /** Marks as failed every entry from {@code kept} on, since a failure undoes those before it too. */
    static BatchUpdateException batchFailure(SQLException cause, long[] counts, int kept, int failed) {
        Arrays.fill(counts, kept, counts.length, EXECUTE_FAILED);
        String place = failed < counts.length ? "Entry " + (failed + 1) + " of the batch" : "The batch's commit";
        BatchUpdateException failure = new BatchUpdateException(
                place + " failed: " + cause.getMessage(), cause.getSQLState(), 0, counts, cause);
        failure.setNextException(cause);
        return failure;
    }

    final void dropResults() throws SQLException {
        clearWarnings();
        discard();
    }

    /** Called when the user closes a result set. */
    @Override
    public final void completed(SengiResultSet closedRows) throws SQLException {
        if (closesOnCompletion() && closedRows == rows && current != null && current.following() == null) close();
    }

    @Override
    protected final void checkOpen() throws SQLException {
        sessionLock.checkOpen();
        if (closed) throw SqlExceptions.closed("statement");
    }

    @Override
    public @Nullable ResultSet getResultSet() throws SQLException {
        checkOpen();
        return atResultSet() ? rows : null;
    }

    @Override
    public int getUpdateCount() throws SQLException {
        return saturate(getLargeUpdateCount());
    }

    @Override
    public long getLargeUpdateCount() throws SQLException {
        checkOpen();
        return current == null || atResultSet() ? -1 : current.updateCount();
    }

    @Override
    public ResultSet getGeneratedKeys() throws SQLException {
        checkOpen();
        return rows != null && !atResultSet()
                ? rows
                : new SengiResultSet(this, List.of(), ResultRows.of(List.of()), ZoneOffset.UTC);
    }

    @Override
    public boolean getMoreResults() throws SQLException {
        checkOpen();
        if (rows != null) rows.release();
        return moveTo(current == null ? null : current.following());
    }

    @Override
    public boolean getMoreResults(int mode) throws SQLException {
        if (mode == CLOSE_CURRENT_RESULT || mode == CLOSE_ALL_RESULTS) return getMoreResults();
        if (mode == KEEP_CURRENT_RESULT) throw SqlExceptions.unsupported("several open results of one statement");
        throw SqlExceptions.invalid(mode + " is not a mode of getMoreResults.");
    }

    @Override
    public Connection getConnection() throws SQLException {
        checkOpen();
        return connection;
    }

    @Override
    public void cancel() throws SQLException {
        checkOpen();
        sessionLock.cancel(this);
    }

    @Override
    public boolean isClosed() {
        return closed || sessionLock.isClosed();
    }

    @Override
    public void close() throws SQLException {
        if (closed) return;
        closed = true;
        sessionLock.stop(this);
        dropInput();
        discard();
    }

    @Override
    public int[] executeBatch() throws SQLException {
        long[] counts = executeLargeBatch();
        int[] narrow = new int[counts.length];
        for (int i = 0; i < counts.length; i++) narrow[i] = saturate(counts[i]);
        return narrow;
    }

    @Override
    public ResultSet executeQuery(String sql) throws SQLException {
        executeText(sql, null);
        return queryResult();
    }

    @Override
    public boolean execute(String sql) throws SQLException {
        return executeText(sql, null);
    }

    @Override
    public boolean execute(String sql, int autoGeneratedKeys) throws SQLException {
        return executeText(sql, KeyColumns.of(autoGeneratedKeys));
    }

    @Override
    public boolean execute(String sql, int[] keyPositions) throws SQLException {
        return executeText(sql, KeyColumns.of(keyPositions));
    }

    @Override
    public boolean execute(String sql, String[] keyNames) throws SQLException {
        return executeText(sql, KeyColumns.of(keyNames));
    }

    @Override
    public int executeUpdate(String sql) throws SQLException {
        return saturate(executeLargeUpdate(sql));
    }

    @Override
    public int executeUpdate(String sql, int autoGeneratedKeys) throws SQLException {
        return saturate(executeLargeUpdate(sql, autoGeneratedKeys));
    }

    @Override
    public int executeUpdate(String sql, int[] keyPositions) throws SQLException {
        return saturate(executeLargeUpdate(sql, keyPositions));
    }

    @Override
    public int executeUpdate(String sql, String[] keyNames) throws SQLException {
        return saturate(executeLargeUpdate(sql, keyNames));
    }

    @Override
    public long executeLargeUpdate(String sql) throws SQLException {
        return update(sql, null);
    }

    @Override
    public long executeLargeUpdate(String sql, int autoGeneratedKeys) throws SQLException {
        return update(sql, KeyColumns.of(autoGeneratedKeys));
    }

    @Override
    public long executeLargeUpdate(String sql, int[] keyPositions) throws SQLException {
        return update(sql, KeyColumns.of(keyPositions));
    }

    @Override
    public long executeLargeUpdate(String sql, String[] keyNames) throws SQLException {
        return update(sql, KeyColumns.of(keyNames));
    }

    private long update(String sql, @Nullable List<String> keyColumns) throws SQLException {
        executeText(sql, keyColumns);
        return updateResult();
    }

    private boolean moveTo(@Nullable Result result) {
        current = result;
        rows = result == null || !result.hasRows()
                ? null
                : new SengiResultSet(this, result.columns(), rowsOf(result), result.timeZone());
        return atResultSet();
    }

    private ResultRows rowsOf(Result result) {
        long limit = result.isGeneratedKeys() ? Long.MAX_VALUE : rowLimit();
        return result.isSelfContained() ? new HeldRows(result, limit) : new FetchedRows(this, result, limit);
    }

    /** When keys are asked for, a write's own {@code returning} clause gives them. */
    private boolean atResultSet() {
        Result result = current;
        return result != null && result.hasRows() && !result.isGeneratedKeys() && !(keysWanted && result.isWrite());
    }

    final void discard() throws SQLException {
        Result following = current == null ? null : current.following();
        SengiResultSet open = rows;
        current = null;
        rows = null;
        if (open != null) open.release();
        if (following != null && !sessionLock.isClosed()) sessionLock.run(session -> closeAll(following));
    }

    static void closeAll(Result first) {
        for (Result result = first; result != null; result = result.following()) result.close();
    }
}
