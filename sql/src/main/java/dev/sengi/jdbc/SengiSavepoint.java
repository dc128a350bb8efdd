package dev.sengi.jdbc;

import dev.sengi.error.SqlState;
import dev.sengi.jdbc.support.SqlExceptions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;

/**
 * A savepoint that a connection set.
 *
 * @param name null if the caller gave none
 */
record SengiSavepoint(
        Connection connection, int id, @Nullable String name) implements Savepoint {
    /** The name by which SQL knows it. */
    static String sessionName(@Nullable String name) {
        return name == null ? "jdbc savepoint" : name;
    }

    @Override
    public int getSavepointId() throws SQLException {
        if (name != null) throw SqlExceptions.of(SqlState.WRONG_OBJECT_TYPE, "A named savepoint has no id.");
        return id;
    }

    @Override
    public String getSavepointName() throws SQLException {
        if (name == null) throw SqlExceptions.of(SqlState.WRONG_OBJECT_TYPE, "This savepoint has no name.");
        return name;
    }
}
