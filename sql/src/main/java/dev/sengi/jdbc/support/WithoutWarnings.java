package dev.sengi.jdbc.support;

import java.sql.SQLException;
import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/** A connection, statement or result set. None has warnings, but each must be open to be asked for them. */
public abstract class WithoutWarnings extends SelfWrapper {
    protected abstract void checkOpen() throws SQLException;

    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    public void clearWarnings() throws SQLException {
        checkOpen();
    }
}
