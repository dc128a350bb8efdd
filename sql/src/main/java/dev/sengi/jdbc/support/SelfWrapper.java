package dev.sengi.jdbc.support;

import java.sql.SQLException;
import java.sql.Wrapper;

/** A JDBC object that wraps nothing but itself. */
public abstract class SelfWrapper implements Wrapper {
    public static <T> T unwrap(Object self, Class<T> type) throws SQLException {
        if (type.isInstance(self)) return type.cast(self);
        throw SqlExceptions.invalid(self.getClass().getSimpleName() + " is not a " + type.getName() + ".");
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
