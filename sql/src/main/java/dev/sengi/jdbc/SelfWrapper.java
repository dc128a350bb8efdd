package dev.sengi.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;

/** A JDBC object that wraps nothing but itself. */
abstract class SelfWrapper implements Wrapper {
    static <T> T unwrap(Object self, Class<T> type) throws SQLException {
        if (type.isInstance(self)) return type.cast(self);
        throw Errors.invalid(self.getClass().getSimpleName() + " is not a " + type.getName() + ".");
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return unwrap(this, type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
