package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.spi.SessionClient;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A session's prepared statements. Those of SQL's {@code prepare} and of the protocol's Parse share their names. */
public final class NamedStatements {
    /** The name of the statement that each Parse without one replaces. */
    public static final String UNNAMED = "";

    public static final int MAX_COUNT = 10_000;
    /** Of all their texts, which stand in for the memory that their plans take. */
    public static final long MAX_CHARS = 16L << 20;

    private record Named(TypedStatement statement, boolean fromSql, long createdMillis) {}

    private record Text(String sql, List<@Nullable DataType> declared) {}

    private final SqlSession session;
    private final Map<String, Named> byName = new LinkedHashMap<>();
    /** Most drivers send a text again for each execution. */
    private final RecentTexts<Text, TypedStatement> recent = new RecentTexts<>();

    private @Nullable TypedStatement unnamed;
    private long chars;

    NamedStatements(SqlSession session) {
        this.session = session;
    }

    /** The protocol's Parse. A null among the types leaves that parameter's to be inferred. */
    public void parse(String name, String sql, @Nullable DataType[] declared) {
        if (name.equals(UNNAMED)) unnamed = null;
        else requireRoom(name, sql);
        Text text = new Text(sql, Arrays.<@Nullable DataType>asList(declared));
        TypedStatement statement = recent.get(text);
        if (statement == null || (statement.needsPlan() && !session.call(null, sql, statement::isCurrent))) {
            statement = settled(new TypedStatement(session, sql, declared));
            recent.put(text, statement, sql.length());
        }
        if (name.equals(UNNAMED)) unnamed = statement;
        else add(name, statement, false);
    }

    private TypedStatement settled(TypedStatement statement) {
        if (!statement.needsPlan()) return statement;
        try {
            return session.call(null, statement.text(), () -> {
                statement.settle();
                return statement;
            });
        } catch (SengiException e) {
            statement.prepared.locate(e);
            throw e;
        }
    }

    private void requireRoom(String name, String sql) {
        if (byName.containsKey(name))
            throw new SengiException(
                    SqlState.DUPLICATE_PREPARED_STATEMENT, "prepared statement \"" + name + "\" already exists");
        if (byName.size() < MAX_COUNT && chars + name.length() + sql.length() <= MAX_CHARS) return;
        throw new SengiException(
                SqlState.PROGRAM_LIMIT_EXCEEDED,
                "a session can have at most " + MAX_COUNT + " prepared statements, of " + MAX_CHARS
                        + " characters in all; close or deallocate some");
    }

    private void add(String name, TypedStatement statement, boolean fromSql) {
        byName.put(name, new Named(statement, fromSql, System.currentTimeMillis()));
        chars += name.length() + statement.text().length();
    }

    public TypedStatement get(String name) {
        if (name.equals(UNNAMED) && unnamed != null) return unnamed;
        Named named = byName.get(name);
        if (named != null) return named.statement;
        throw new SengiException(
                SqlState.INVALID_SQL_STATEMENT_NAME,
                name.equals(UNNAMED)
                        ? "unnamed prepared statement does not exist"
                        : "prepared statement \"" + name + "\" does not exist");
    }

    /** Does nothing if there is none. */
    public void remove(String name) {
        if (name.equals(UNNAMED)) {
            unnamed = null;
            return;
        }
        Named removed = byName.remove(name);
        if (removed != null) chars -= name.length() + removed.statement.text().length();
    }

    void removeAll() {
        byName.clear();
        chars = 0;
    }

    List<SessionClient.PreparedStatementInfo> describe() {
        List<SessionClient.PreparedStatementInfo> all = new ArrayList<>();
        byName.forEach((name, named) -> all.add(new SessionClient.PreparedStatementInfo(
                name,
                named.statement.text(),
                Instant.ofEpochMilli(named.createdMillis),
                IntStream.range(0, named.statement.parameterCount())
                        .mapToObj(named.statement::parameterType)
                        .toList(),
                named.fromSql)));
        return all;
    }

    /** Runs {@code prepare}, {@code execute} or {@code deallocate}; null for any other statement. */
    @Nullable
    Result run(Statement statement, boolean mayStream) {
        if (statement instanceof Statement.Prepare prepare) return prepare(prepare);
        if (statement instanceof Statement.Execute execute) return execute(execute, mayStream);
        if (!(statement instanceof Statement.Deallocate deallocate)) return null;
        session.block.enter();
        String name = deallocate.name();
        if (name == null) {
            removeAll();
            return Result.ofTag("DEALLOCATE ALL");
        }
        get(name);
        remove(name);
        return Result.ofTag("DEALLOCATE");
    }

    private Result prepare(Statement.Prepare prepare) {
        session.block.enter();
        requireRoom(prepare.name(), prepare.text());
        TypedStatement statement;
        try {
            statement = new TypedStatement(
                    session,
                    prepare.text(),
                    prepare.types().stream().map(SqlTypes::unlimited).toArray(DataType[]::new));
        } catch (SengiException e) {
            // Its position is not one in the text that the user sent.
            throw new SengiException(
                    e.sqlState(),
                    Objects.requireNonNullElse(e.field(ErrorField.SUMMARY), String.valueOf(e.getMessage())),
                    e);
        }
        statement.settle();
        add(prepare.name(), statement, true);
        return Result.ofTag("PREPARE");
    }

    private Result execute(Statement.Execute execute, boolean mayStream) {
        session.block.enter();
        TypedStatement statement = get(execute.name());
        // The protocol can prepare any statement, an EXECUTE of itself among them.
        if (!statement.needsPlan())
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "EXECUTE runs only a query, insert, update, delete or merge");
        List<Expr> arguments = execute.arguments();
        if (arguments.size() != statement.parameterCount()) {
            throw new SengiException(
                    SqlState.SYNTAX_ERROR,
                    "wrong number of parameters for prepared statement \"%s\": expected %d, but got %d"
                            .formatted(execute.name(), statement.parameterCount(), arguments.size()));
        }
        @Nullable Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) values[i] = valueOf(arguments.get(i), statement, i);
        return statement.runWithinCall(values, mayStream);
    }

    private @Nullable Object valueOf(Expr argument, TypedStatement statement, int index) {
        if (argument instanceof Expr.Constant literal && literal.type() == null)
            return literal.text() == null ? null : statement.fromText(index, literal.text());
        Select query = Select.allOf(List.of(new Select.Values(List.of(List.of(argument)))));
        try (Result result = new PlannedStatement(session, query, List.of())
                .run(new ParameterValues(0, List.of()), false, 1, null)) {
            Object value = requireNonNull(result.next())[0];
            if (value == null) return null;
            return statement.fromValue(
                    index,
                    Values.convert(
                            value, result.columns().get(0).type(), statement.parameterType(index), result.timeZone()));
        }
    }
}
