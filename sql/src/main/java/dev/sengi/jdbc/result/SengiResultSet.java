package dev.sengi.jdbc.result;

import dev.sengi.error.SqlState;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.sql.ResultColumn;
import dev.sengi.sql.spill.SpooledValue;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A position in a run of rows. */
public final class SengiResultSet extends ColumnGetters {
    private final @Nullable ResultOwner statement;
    private final List<ResultColumn> columns;
    private final ResultRows rows;
    private final ZoneId timeZone;
    private @Nullable Object @Nullable [] row;
    private long rowNumber;
    private boolean lastWasNull;
    private boolean closed;
    private int fetchSize;
    private @Nullable Map<String, Integer> positionsByLabel;

    /** The statement is null for the results of {@link DatabaseMetaData}. */
    public SengiResultSet(
            @Nullable ResultOwner statement, List<ResultColumn> columns, ResultRows rows, ZoneId timeZone) {
        this.timeZone = timeZone;
        this.statement = statement;
        this.columns = columns;
        this.rows = rows;
        this.fetchSize = statement == null ? 0 : statement.fetchSize();
    }

    @Override
    public boolean next() throws SQLException {
        checkOpen();
        SpooledValue.releaseAll(row);
        row = null;
        if (!rows.hasNext()) return false;
        row = rows.next();
        rowNumber++;
        return true;
    }

    @Override
    @Nullable
    Object held(int column) throws SQLException {
        @Nullable Object[] values = row;
        checkOpen();
        if (values == null) {
            throw SqlExceptions.of(
                    SqlState.INVALID_CURSOR_STATE,
                    "The result set is not on a row. Call next(), and check that it gives true.");
        }
        Object value = values[SqlExceptions.index("column", column, columns.size())];
        lastWasNull = value == null;
        return value;
    }

    @Override
    DataType typeOf(int column) {
        return columns.get(column - 1).type();
    }

    @Override
    ZoneId timeZone() {
        return timeZone;
    }

    @Override
    public boolean wasNull() throws SQLException {
        checkOpen();
        return lastWasNull;
    }

    /** Ignores case, as JDBC asks, but prefers a label that matches exactly. */
    @Override
    public int findColumn(String label) throws SQLException {
        checkOpen();
        // Most results are short and narrow, and not worth a map.
        if (rowNumber <= 1) return search(label);
        if (positionsByLabel == null) positionsByLabel = new HashMap<>();
        Integer known = positionsByLabel.get(label);
        if (known != null) return known;
        int position = search(label);
        positionsByLabel.put(label, position);
        return position;
    }

    private int search(String label) throws SQLException {
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).name().equals(label)) return i + 1;
        }
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).name().equalsIgnoreCase(label)) return i + 1;
        }
        List<String> labels = columns.stream().map(ResultColumn::name).toList();
        throw SqlExceptions.of(
                SqlState.UNDEFINED_COLUMN, "The result has no column \"" + label + "\". It has " + labels + ".");
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return new SengiResultSetMetaData(columns);
    }

    @Override
    public @Nullable Statement getStatement() throws SQLException {
        checkOpen();
        return statement;
    }

    @Override
    public int getRow() throws SQLException {
        checkOpen();
        return row == null ? 0 : (int) Math.min(rowNumber, Integer.MAX_VALUE);
    }

    @Override
    public boolean isBeforeFirst() throws SQLException {
        checkOpen();
        return rowNumber == 0 && rows.hasNext();
    }

    @Override
    public boolean isFirst() throws SQLException {
        return getRow() == 1;
    }

    @Override
    public boolean isLast() throws SQLException {
        return getRow() > 0 && !rows.hasNext();
    }

    @Override
    public boolean isAfterLast() throws SQLException {
        return getRow() == 0 && rowNumber > 0;
    }

    @Override
    public int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    /** Only a hint, which comes too late to matter. */
    @Override
    public void setFetchSize(int size) throws SQLException {
        checkOpen();
        SqlExceptions.requireNotNegative("fetch size", size);
        fetchSize = size;
    }

    @Override
    public boolean isClosed() {
        return closed || (statement != null && statement.isClosed());
    }

    @Override
    public void close() throws SQLException {
        if (closed) return;
        release();
        if (statement != null) statement.completed(this);
    }

    /** Closes this on its statement's behalf. */
    public void release() throws SQLException {
        closed = true;
        SpooledValue.releaseAll(row);
        row = null;
        rows.close();
    }

    @Override
    protected void checkOpen() throws SQLException {
        if (isClosed()) throw SqlExceptions.closed("result set");
    }
}
