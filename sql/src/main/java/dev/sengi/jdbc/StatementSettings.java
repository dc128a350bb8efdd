package dev.sengi.jdbc;

import dev.sengi.jdbc.result.ResultOwner;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.jdbc.support.WarningSource;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;

/** A statement's limits and hints. */
abstract class StatementSettings extends WarningSource implements ResultOwner {
    private Duration timeout = Duration.ZERO;
    private long maxRows;
    private int fetchSize;
    private int fetchDirection = ResultSet.FETCH_FORWARD;
    private boolean poolable = this instanceof PreparedStatement;
    private boolean closeOnCompletion;

    Duration timeout() {
        return timeout;
    }

    long rowLimit() {
        return maxRows == 0 ? Long.MAX_VALUE : maxRows;
    }

    @Override
    public final int fetchSize() {
        return fetchSize;
    }

    /** An int for the older half of JDBC, whose counts stop there. */
    static int saturate(long count) {
        return (int) Math.min(count, Integer.MAX_VALUE);
    }

    @Override
    public int getQueryTimeout() throws SQLException {
        checkOpen();
        return (int) timeout.toSeconds();
    }

    @Override
    public void setQueryTimeout(int seconds) throws SQLException {
        checkOpen();
        SqlExceptions.requireNotNegative("timeout", seconds);
        timeout = Duration.ofSeconds(seconds);
    }

    @Override
    public int getMaxRows() throws SQLException {
        return saturate(getLargeMaxRows());
    }

    @Override
    public void setMaxRows(int max) throws SQLException {
        setLargeMaxRows(max);
    }

    @Override
    public long getLargeMaxRows() throws SQLException {
        checkOpen();
        return maxRows;
    }

    @Override
    public void setLargeMaxRows(long max) throws SQLException {
        checkOpen();
        SqlExceptions.requireNotNegative("row limit", max);
        maxRows = max;
    }

    @Override
    public int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    @Override
    public void setFetchSize(int rows) throws SQLException {
        checkOpen();
        SqlExceptions.requireNotNegative("fetch size", rows);
        fetchSize = rows;
    }

    @Override
    public int getFetchDirection() throws SQLException {
        checkOpen();
        return fetchDirection;
    }

    /** Only a hint, which forward-only results have no use for. */
    @Override
    public void setFetchDirection(int direction) throws SQLException {
        checkOpen();
        if (direction != ResultSet.FETCH_FORWARD
                && direction != ResultSet.FETCH_REVERSE
                && direction != ResultSet.FETCH_UNKNOWN) {
            throw SqlExceptions.invalid(direction + " is not a fetch direction.");
        }
        fetchDirection = direction;
    }

    @Override
    public int getMaxFieldSize() throws SQLException {
        checkOpen();
        return 0;
    }

    @Override
    public void setMaxFieldSize(int max) throws SQLException {
        SqlExceptions.requireNotNegative("field size", max);
        if (max != getMaxFieldSize()) throw SqlExceptions.unsupported("cutting values short; use left() in the query");
    }

    @Override
    public boolean isPoolable() throws SQLException {
        checkOpen();
        return poolable;
    }

    @Override
    public void setPoolable(boolean poolable) throws SQLException {
        checkOpen();
        this.poolable = poolable;
    }

    @Override
    public void closeOnCompletion() throws SQLException {
        checkOpen();
        closeOnCompletion = true;
    }

    @Override
    public boolean isCloseOnCompletion() throws SQLException {
        checkOpen();
        return closeOnCompletion;
    }

    boolean closesOnCompletion() {
        return closeOnCompletion;
    }

    /** Either way, an escape in braces is a syntax error. */
    @Override
    public void setEscapeProcessing(boolean enable) throws SQLException {
        checkOpen();
    }

    @Override
    public void setCursorName(String name) throws SQLException {
        throw SqlExceptions.unsupported("named cursors");
    }

    @Override
    public int getResultSetType() throws SQLException {
        checkOpen();
        return ResultSet.TYPE_FORWARD_ONLY;
    }

    @Override
    public int getResultSetConcurrency() throws SQLException {
        checkOpen();
        return ResultSet.CONCUR_READ_ONLY;
    }

    @Override
    public int getResultSetHoldability() throws SQLException {
        return getConnection().getHoldability();
    }
}
