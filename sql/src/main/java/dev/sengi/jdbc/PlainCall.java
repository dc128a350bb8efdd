package dev.sengi.jdbc;

import dev.sengi.jdbc.support.SqlExceptions;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary statement that was given to {@code prepareCall}. All that {@link CallableStatement} adds to a prepared
 * statement is about procedures, so a proxy refuses its hundred methods in one place.
 */
final class PlainCall implements InvocationHandler {
    private final PreparedStatement statement;

    private PlainCall(PreparedStatement statement) {
        this.statement = statement;
    }

    static CallableStatement of(Connection connection, String sql) throws SQLException {
        SengiStatement.checkText(sql);
        if (sql.stripLeading().startsWith("{")) throw SqlExceptions.unsupported("stored procedures");
        return (CallableStatement) Proxy.newProxyInstance(
                PlainCall.class.getClassLoader(),
                new Class<?>[] {CallableStatement.class},
                new PlainCall(connection.prepareStatement(sql)));
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A statement equals only itself.
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getDeclaringClass() == CallableStatement.class)
            throw SqlExceptions.unsupported("output parameters or parameters by name");
        if (method.getName().equals("equals")) return proxy == arguments[0];
        if (method.getDeclaringClass() == Wrapper.class && arguments[0] == CallableStatement.class)
            return method.getName().equals("unwrap") ? proxy : true;
        try {
            return method.invoke(statement, arguments);
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }
}
