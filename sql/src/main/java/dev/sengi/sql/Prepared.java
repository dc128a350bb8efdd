package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.ObjectKind;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.syntax.NodeException;
import dev.sengi.sql.syntax.Parser;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Parsed text, planned at its first execution and again after a change to its tables, their statistics, its parameters' types
 * or the time zone.
 *
 * <p>A parameter is null, a value of one of the {@link dev.sengi.schema.DataType.Kind#valueClass value classes}, which
 * gives it its type, a value from the session's {@link SqlSession#spool}, a {@link dev.sengi.expression.ZonedDate}, a
 * {@link TypedNull}, an {@link UntypedText}, an {@link dev.sengi.sql.exec.UntypedTime} or an {@link UntypedStream}. A plain null takes its type from where it stands.
 * No parameter is kept, so the caller may fill the array anew straight after a call.
 */
public final class Prepared {
    private final SqlSession session;
    private final Statement[] statements;
    private final @Nullable PlannedStatement[] planned;
    final ParameterValues parameters;
    final String sql;
    private final List<Select.Output> keys;
    private final Parser.Parsed parsed;
    private final Map<Integer, Parser.Place> namingTypes;

    /** The version of the catalog with which each of those statements was read. */
    private final Map<Integer, Long> readAt = new HashMap<>();

    private Duration timeout = Duration.ZERO;
    private long rowLimit = Long.MAX_VALUE;

    Prepared(SqlSession session, String sql, List<Select.Output> keys) {
        this(session, sql, Parser.parse(sql), keys);
    }

    Prepared(SqlSession session, String sql, Parser.Parsed parsed, List<Select.Output> keys) {
        this.session = session;
        this.sql = sql;
        this.keys = keys;
        this.parsed = parsed;
        namingTypes = parsed.namingTypes();
        statements = parsed.statements().toArray(Statement[]::new);
        parameters = new ParameterValues(parsed.parameterCount(), parsed.statements());
        planned = new PlannedStatement[statements.length];
        for (int i = 0; i < statements.length; i++) planned[i] = plannedPartOf(statements[i]);
    }

    private @Nullable PlannedStatement plannedPartOf(Statement statement) {
        if (statement instanceof RoutineStatement.CallProcedure call)
            return new PlannedStatement(session, call.invocation(), List.of());
        if (statement instanceof Statement.Declare declare)
            return new PlannedStatement(session, declare.query(), List.of());
        return statement instanceof Statement.Planned each ? new PlannedStatement(session, each, keys) : null;
    }

    /** The type that a parameter has by itself; null if it takes one from where it stands. */
    public static @Nullable DataType typeOf(@Nullable Object parameter) {
        return ParameterValues.typeOf(parameter);
    }

    /** How many {@code ?} the text has. */
    public int parameterCount() {
        return parameters.values.length;
    }

    /** Limits each later execution, on top of {@code statement_timeout}; zero for no limit. */
    public void setTimeout(Duration timeout) {
        this.timeout = timeout;
    }

    /** Has each later query stop after so many rows, and so neither compute nor lock the rest. */
    public void setRowLimit(long rows) {
        rowLimit = rows;
    }

    /** Runs every statement of the text. Returns the first one's result, which leads to the {@link Result#following}. */
    public Result execute(@Nullable Object... values) {
        session.beginCall(timeout, statements.length == 1 ? statements[0] : null, sql);
        try {
            parameters.bind(values);
            Result first = runAll(true, null);
            session.endCall();
            return first;
        } catch (RuntimeException | Error e) {
            session.block.fail(e);
            throw e;
        } finally {
            parameters.clear();
            session.pause();
        }
    }

    int statementCount() {
        return statements.length;
    }

    Statement statement(int index) {
        return statements[index];
    }

    /** The part of the first statement that has a plan, read with the types that exist by now. */
    @Nullable
    PlannedStatement firstPlanned() {
        if (statements.length == 0 || planned[0] == null) return null;
        resolveTypes(0);
        if (statements[0] instanceof Statement.Invalid invalid) throw invalid.failure();
        return planned[0];
    }

    /** Runs one statement of the text, which other sessions see as {@code shownAs}. */
    Result executeOne(int index, String shownAs, @Nullable Object[] values) {
        session.beginCall(timeout, statements[index], shownAs);
        try {
            return runWithinCall(index, values, true);
        } catch (RuntimeException | Error e) {
            locate(e);
            session.block.fail(e);
            throw e;
        }
    }

    /** Runs one statement as part of another, whose call deals with a failure. */
    Result runWithinCall(int index, @Nullable Object[] values, boolean mayStream) {
        try {
            parameters.bind(values);
            return run(index, mayStream, null);
        } finally {
            parameters.clear();
        }
    }

    /** Gives a failure its position in the text, if that is known. */
    void locate(Throwable failure) {
        if (failure instanceof NodeException blamed) blamed.locate(sql, parsed.positions());
    }

    private Result runAll(boolean mayStream, @Nullable RowQueue firstRows) {
        if (statements.length == 0) return Result.ofTag("");
        Result first = run(0, mayStream, firstRows);
        Result last = first;
        for (int i = 1; i < statements.length; i++) {
            Result next = run(i, mayStream, null);
            last.setFollowing(next);
            last = next;
        }
        return first;
    }

    /** In a failed transaction the statement will be refused whatever its types are. */
    private void resolveTypes(int index) {
        Parser.Place place = namingTypes.get(index);
        if (place == null || session.status() == SqlSession.Status.FAILED) return;
        Long version = session.engine().namesVersion();
        if (version.equals(readAt.get(index))) return;
        statements[index] = Parser.reread(sql, parsed, place, this::typeNamed);
        planned[index] = plannedPartOf(statements[index]);
        readAt.put(index, version);
    }

    private @Nullable DataType typeNamed(String name) {
        CatalogView catalog = session.engine().catalog();
        DataType type = catalog.type(name);
        if (type != null) return type;
        CatalogObject relation = catalog.relation(name);
        if (relation == null || (relation.kind() != ObjectKind.TABLE && relation.kind() != ObjectKind.VIEW))
            return null;
        throw new SengiException(
                SqlState.FEATURE_NOT_SUPPORTED,
                "the row of \"" + relation.name() + "\" as a composite type is not supported");
    }

    private Result run(int index, boolean mayStream, @Nullable RowQueue into) {
        session.startClock();
        if (!namingTypes.isEmpty()) resolveTypes(index);
        // An auto-commit transaction that holds earlier statements must commit before they are reported done.
        boolean streams = mayStream
                && (session.isServed()
                        || (index == statements.length - 1
                                && session.block.state() != TransactionBlock.State.IMPLICIT));
        PlannedStatement statement = planned[index];
        if (statements[index] instanceof RoutineStatement routine)
            return session.routines()
                    .run(routine, statement, parameters, mayStream && (session.isServed() || statements.length == 1));
        if (statement != null && statements[index] instanceof Statement.Declare declare)
            return session.portals().declare(declare, statement, parameters, streams, sql);
        if (statement == null) {
            Result named = session.runNamed(statements[index], streams);
            if (named != null) return named;
            Result made = session.derived.run(statements[index], parameters);
            if (made != null) return made;
            Result copied = session.copies.run(statements[index], parameters);
            return copied != null ? copied : session.utilities.run(statements[index]);
        }
        return statement.run(parameters, streams, rowLimit, into);
    }

    /**
     * Runs the text once for each set of parameters, all in one transaction, and stops at the first failure. So with
     * auto-commit on a failure leaves nothing of the batch; otherwise it fails the open transaction.
     *
     * @param counts takes each run's update count as it ends; the places of runs that did not end are left alone
     * @return the rows that the text's first statement returned in all the runs, as one result
     */
    public Result executeBatch(List<@Nullable Object[]> batch, long[] counts) {
        session.beginCall(timeout, null, sql);
        RowQueue rows = new RowQueue(session.settings.workBytes());
        try {
            Result result = Result.ofTag("");
            for (int done = tryInsertAll(batch, counts) ? batch.size() : 0; done < batch.size(); done++) {
                parameters.bind(batch.get(done));
                result = runAll(false, rows);
                counts[done] = result.updateCount();
            }
            session.endCall();
            return result;
        } catch (RuntimeException | Error e) {
            session.block.fail(e);
            rows.close();
            throw e;
        } finally {
            parameters.clear();
            session.pause();
        }
    }

    private boolean tryInsertAll(List<@Nullable Object[]> batch, long[] counts) {
        if (statements.length != 1 || batch.size() < 2) return false;
        session.startClock();
        resolveTypes(0);
        PlannedStatement statement = planned[0];
        return statement != null && statement.tryInsertAll(parameters, batch, counts);
    }

    /**
     * The columns that the first statement would return, or null if it returns no rows. Runs nothing.
     *
     * @param values the parameters known so far, with null for the others
     */
    public @Nullable List<ResultColumn> describe(@Nullable Object... values) {
        if (statements.length == 0) return null;
        resolveTypes(0);
        if (statements[0] instanceof Statement.Invalid invalid) throw invalid.failure();
        PlannedStatement first = planned[0];
        if (first == null || statements[0] instanceof Statement.Declare)
            return session.columnsWithoutPlan(statements[0]);
        return planning(values, () -> Optional.ofNullable(first.describe(parameters)))
                .orElse(null);
    }

    /**
     * Each parameter's type: that of its value, or else the one that PostgreSQL would infer from its place. Runs nothing.
     *
     * @param values the parameters known so far, with null for the others
     */
    public List<DataType> parameterTypes(@Nullable Object... values) {
        List<DataType> types = new ArrayList<>();
        for (Object value : values) types.add(Objects.requireNonNullElse(typeOf(value), DataType.TEXT));
        for (int index = 0; index < planned.length && values.length > 0; index++) {
            resolveTypes(index);
            PlannedStatement statement = planned[index];
            if (statement == null) continue;
            // A plan has text for the parameters of the text's other statements.
            List<DataType> own = planning(values, () -> {
                parameters.loosen(parameters.typesOfValues());
                return statement.parameterTypes(parameters);
            });
            for (int i = 0; i < values.length; i++) {
                if (typeOf(values[i]) == null && !own.get(i).equals(DataType.TEXT)) types.set(i, own.get(i));
            }
        }
        return types;
    }

    private <T> T planning(@Nullable Object[] values, Supplier<T> question) {
        return session.call(() -> {
            boolean wasIdle = session.status() == SqlSession.Status.IDLE;
            try {
                parameters.bind(values);
                T answer = question.get();
                if (wasIdle) session.block.rollback();
                return answer;
            } finally {
                parameters.clear();
            }
        });
    }
}
