package dev.sengi.jdbc;

import java.sql.SQLException;
import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/** A connection, statement or result set. None has warnings, but each must be open to be asked for them. */
abstract class WithoutWarnings extends SelfWrapper {
    abstract void checkOpen() throws SQLException;

    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    public void clearWarnings() throws SQLException {
        checkOpen();
    }
}
