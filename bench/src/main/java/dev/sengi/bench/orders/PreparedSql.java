package dev.sengi.bench.orders;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;

/** A prepared statement that takes its parameters as arguments. It is closed with its connection. */
final class PreparedSql {
    /** A null parameter, with its constant from {@link java.sql.Types}. */
    record NullOf(int type) {}

    private final String sql;
    private final PreparedStatement statement;

    PreparedSql(Connection connection, String sql) throws SQLException {
        this.sql = sql;
        statement = connection.prepareStatement(sql);
    }

    ResultSet rows(Object... values) throws SQLException {
        bind(values);
        return statement.executeQuery();
    }

    /** Returns the result at its first row, which must exist. */
    ResultSet row(Object... values) throws SQLException {
        ResultSet result = rows(values);
        if (!result.next()) throw new IllegalStateException("No row from: " + sql);
        return result;
    }

    /** Returns how many rows it changed. */
    int change(Object... values) throws SQLException {
        bind(values);
        return statement.executeUpdate();
    }

    void changeOne(Object... values) throws SQLException {
        requireOne(change(values));
    }

    void addToBatch(Object... values) throws SQLException {
        bind(values);
        statement.addBatch();
    }

    void runBatch() throws SQLException {
        for (int count : statement.executeBatch()) {
            if (count != Statement.SUCCESS_NO_INFO) requireOne(count);
        }
    }

    void clearBatch() throws SQLException {
        statement.clearBatch();
    }

    private void requireOne(int count) {
        if (count != 1) throw new IllegalStateException(count + " rows were changed, and not one, by: " + sql);
    }

    private void bind(Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            if (value instanceof Integer number) statement.setInt(i + 1, number);
            else if (value instanceof String text) statement.setString(i + 1, text);
            else if (value instanceof BigDecimal amount) statement.setBigDecimal(i + 1, amount);
            else if (value instanceof Timestamp time) statement.setTimestamp(i + 1, time);
            else statement.setNull(i + 1, ((NullOf) value).type());
        }
    }
}
