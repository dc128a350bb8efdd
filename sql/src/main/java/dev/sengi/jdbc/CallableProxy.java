package dev.sengi.jdbc;

import dev.sengi.error.SqlState;
import dev.sengi.expression.WrittenNames;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.sql.TypedNull;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.type.SqlTypes;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Wrapper;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What {@code prepareCall} gives. A {@link CallableStatement} is a prepared statement with getters for its first row, so
 * a proxy passes its hundred methods on to those two. As with PostgreSQL's driver, a parameter that is only an output is
 * bound as a null of type {@code void}, which a call passes over.
 */
final class CallableProxy implements InvocationHandler {
    private static final Pattern ESCAPE = Pattern.compile(
            "\\s*\\{\\s*(\\?\\s*=\\s*)?call\\s+((?:\"[^\"]*+\"|[^\\s(){}\"])++)\\s*+(?:\\((.*)\\))?\\s*}[\\s;]*",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

    private final SengiPreparedStatement statement;

    /** The positions of the registered parameters. In order, they are the result's columns. */
    private final TreeSet<Integer> outputs = new TreeSet<>();

    /** On the row that the last execution gave, if it has outputs. */
    private @Nullable ResultSet row;

    private CallableProxy(SengiPreparedStatement statement) {
        this.statement = statement;
    }

    static CallableStatement of(SengiConnection connection, String sql) throws SQLException {
        SengiStatement.checkText(sql);
        SengiPreparedStatement statement =
                (SengiPreparedStatement) connection.prepareStatement(unescaped(connection, sql));
        return (CallableStatement) Proxy.newProxyInstance(
                CallableProxy.class.getClassLoader(),
                new Class<?>[] {CallableStatement.class},
                new CallableProxy(statement));
    }

    private static String unescaped(SengiConnection connection, String sql) throws SQLException {
        if (!sql.stripLeading().startsWith("{")) return sql;
        Matcher escape = ESCAPE.matcher(sql);
        if (!escape.matches())
            throw SqlExceptions.of(
                    SqlState.SYNTAX_ERROR, "A call is written {call name(?, ...)} or {? = call name(?, ...)}.");
        String name = escape.group(2);
        String arguments = Objects.requireNonNullElse(escape.group(3), "");
        boolean returns = escape.group(1) != null;
        if (returns) arguments = arguments.isBlank() ? "?" : "?, " + arguments;
        boolean procedure = !returns
                && connection
                        .sessionLock()
                        .call(session ->
                                StoredRoutine.named(session.engine().catalog(), WrittenNames.relation(name)).stream()
                                        .anyMatch(
                                                routine -> routine.definition().procedure()));
        return procedure
                ? "call " + name + "(" + arguments + ")"
                : "select * from " + name + "(" + arguments + ") as result";
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A statement equals only itself.
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getName().equals("equals")) return proxy == arguments[0];
        if (method.getDeclaringClass() == Wrapper.class && arguments[0] == CallableStatement.class)
            return method.getName().equals("unwrap") ? proxy : true;
        try {
            if (method.getDeclaringClass() == CallableStatement.class) return onOutput(method, arguments);
            if (outputs.isEmpty()) return method.invoke(statement, arguments);
            return switch (method.getParameterCount() == 0 ? method.getName() : "") {
                case "execute" -> {
                    run();
                    yield false;
                }
                case "executeUpdate" -> run();
                case "executeLargeUpdate" -> (long) run();
                case "getResultSet" -> row != null ? null : statement.getResultSet();
                case "getMoreResults" -> row == null && statement.getMoreResults();
                case "executeQuery" -> {
                    markOutputs();
                    yield statement.executeQuery();
                }
                default -> method.invoke(statement, arguments);
            };
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }

    private void markOutputs() throws SQLException {
        row = null;
        for (int position : outputs) statement.setIfUnset(position, new TypedNull(SqlTypes.VOID.type()));
    }

    /** Returns the count of an update, which a call does not have. */
    private int run() throws SQLException {
        markOutputs();
        ResultSet result = statement.execute() ? statement.getResultSet() : null;
        if (result == null || !result.next())
            throw SqlExceptions.of(
                    SqlExceptions.NO_DATA, "The call ran, but gave no values for its output parameters.");
        int columns = result.getMetaData().getColumnCount();
        if (columns != outputs.size())
            throw SqlExceptions.of(
                    SqlState.SYNTAX_ERROR,
                    "The call ran and gave " + columns + " values, but " + outputs.size()
                            + " output parameters are registered.");
        row = result;
        return 0;
    }

    private @Nullable Object onOutput(Method method, Object[] arguments)
            throws SQLException, ReflectiveOperationException {
        statement.checkOpen();
        if (method.getName().equals("wasNull")) return requireRow().wasNull();
        if (!(arguments[0] instanceof Integer position))
            throw SqlExceptions.unsupported("parameters by name; give their positions");
        if (method.getName().equals("registerOutParameter")) {
            SqlExceptions.index("parameter", position, statement.parameterCount());
            outputs.add(position);
            return null;
        }
        if (!outputs.contains(position))
            throw SqlExceptions.invalid("Parameter " + position
                    + " is not registered as an output. Call registerOutParameter before the execution.");
        Object[] ofColumn = arguments.clone();
        ofColumn[0] = outputs.headSet(position).size() + 1;
        return ResultSet.class
                .getMethod(method.getName(), method.getParameterTypes())
                .invoke(requireRow(), ofColumn);
    }

    private ResultSet requireRow() throws SQLException {
        if (row == null)
            throw SqlExceptions.of(SqlExceptions.NO_DATA, "There are no outputs until the call has been executed.");
        return row;
    }
}
