package dev.sengi.jdbc.result;

import dev.sengi.jdbc.support.SqlExceptions;
import java.sql.SQLException;

/** Refuses every way of moving but forwards. */
public abstract class ForwardOnlyResultSet extends ReadOnlyResultSet {
    public static final String SCROLLING = "scrollable result sets; use order by, limit and offset";

    @Override
    public int getType() throws SQLException {
        checkOpen();
        return TYPE_FORWARD_ONLY;
    }

    @Override
    public int getHoldability() throws SQLException {
        checkOpen();
        return HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public int getFetchDirection() throws SQLException {
        checkOpen();
        return FETCH_FORWARD;
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        if (direction != getFetchDirection()) throw SqlExceptions.unsupported(SCROLLING);
    }

    @Override
    public String getCursorName() throws SQLException {
        throw SqlExceptions.unsupported("named cursors");
    }

    @Override
    public void beforeFirst() throws SQLException {
        throw SqlExceptions.unsupported(SCROLLING);
    }

    @Override
    public void afterLast() throws SQLException {
        throw SqlExceptions.unsupported(SCROLLING);
    }

    @Override
    public boolean first() throws SQLException {
        throw SqlExceptions.unsupported(SCROLLING);
    }

    @Override
    public boolean last() throws SQLException {
        throw SqlExceptions.unsupported(SCROLLING);
    }

    @Override
    public boolean previous() throws SQLException {
        throw SqlExceptions.unsupported(SCROLLING);
    }

    @Override
    public boolean absolute(int row) throws SQLException {
        throw SqlExceptions.unsupported(SCROLLING);
    }

    @Override
    public boolean relative(int rows) throws SQLException {
        throw SqlExceptions.unsupported(SCROLLING);
    }
}
