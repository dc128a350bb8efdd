package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Session;
import dev.sengi.sql.bind.RoutineCall;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.routine.RoutineSession;
import dev.sengi.sql.routine.StatementHost;
import dev.sengi.sql.settings.Settings;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.RecordFields;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins a session to its functions: it passes them {@code call}, {@code do} and their definitions, and runs their statements that have no plan. */
final class RoutineHost implements StatementHost {
    final RoutineSession runner;

    private final SqlSession session;

    RoutineHost(SqlSession session) {
        this.session = session;
        runner = new RoutineSession(this);
    }

    /** The columns of a {@code call} whose invocation has that type. */
    static List<ResultColumn> columnsOf(DataType outputs) {
        if (!(outputs.detail() instanceof RecordFields fields)) return List.of();
        return IntStream.range(0, fields.names().size())
                .mapToObj(i ->
                        new ResultColumn(fields.names().get(i), fields.types().get(i), null, null))
                .toList();
    }

    /**
     * @param invocation the plan of a {@code call}'s arguments
     * @param alone whether it is all that the client has sent
     */
    Result run(
            RoutineStatement statement,
            @Nullable PlannedStatement invocation,
            ParameterValues parameters,
            boolean alone) {
        TransactionBlock block = session.block;
        block.enter();
        block.markQueried();
        boolean mayCommit = alone && !block.inScript && block.state() == TransactionBlock.State.IMPLICIT;
        if (invocation != null) return call(invocation, parameters, mayCommit);
        if (statement instanceof RoutineStatement.Do code) {
            runner.runBlock(code.source(), mayCommit);
            return Result.ofTag("DO");
        }
        block.requireWritable("a change to a function or a trigger");
        return Result.ofTag(runner.define(statement));
    }

    private Result call(PlannedStatement planned, ParameterValues parameters, boolean mayCommit) {
        List<RoutineCall.Invocation> made = new ArrayList<>(1);
        planned.runInto(parameters, row -> made.add((RoutineCall.Invocation) requireNonNull(row[0])));
        @Nullable Object[] outputs = runner.runProcedure(made.get(0), mayCommit);
        if (outputs.length == 0) return Result.ofTag("CALL");
        Result result = new Result(
                "CALL",
                columnsOf(made.get(0).call().result()),
                new RowQueue(Long.MAX_VALUE),
                false,
                engine().timeZone());
        result.add(outputs);
        return result;
    }

    @Override
    public UtilityResult run(Statement statement, Variables variables) {
        refuseUnfit(statement);
        ParameterValues parameters = new ParameterValues(0, List.of());
        parameters.variables = variables;
        boolean inScript = session.block.inScript;
        session.block.inScript = true;
        try (Result result = dispatch(statement, parameters)) {
            if (!result.hasRows()) return new UtilityResult(result.updateCount(), null, List.of());
            List<@Nullable Object[]> rows = new ArrayList<>();
            for (@Nullable Object[] row = result.next(); row != null; row = result.next()) rows.add(row);
            List<ResultColumn> columns = result.columns();
            return new UtilityResult(
                    rows.size(),
                    new RecordFields(
                            columns.stream().map(ResultColumn::name).toList(),
                            columns.stream().map(ResultColumn::type).toList()),
                    rows);
        } finally {
            session.block.inScript = inScript;
        }
    }

    private Result dispatch(Statement statement, ParameterValues parameters) {
        if (statement instanceof RoutineStatement routine) return run(routine, null, parameters, false);
        Result made = session.derived.run(statement, parameters);
        return made != null ? made : session.utilities.run(statement);
    }

    private static void refuseUnfit(Statement statement) {
        boolean controls = statement instanceof Statement.Begin
                || statement instanceof Statement.Commit
                || statement instanceof Statement.Rollback
                || statement instanceof Statement.Savepoint
                || statement instanceof Statement.RollbackTo
                || statement instanceof Statement.Release;
        if (controls)
            throw unsupported(
                    "this transaction command is not supported in a function; a block with EXCEPTION is a savepoint");
        if (statement instanceof Statement.CopyFrom
                || statement instanceof Statement.CopyTo
                || statement instanceof Statement.CopyQuery) throw unsupported("COPY is not supported in a function");
        boolean named = statement instanceof Statement.Prepare
                || statement instanceof Statement.Execute
                || statement instanceof Statement.Deallocate
                || statement instanceof Statement.Declare
                || statement instanceof Statement.Fetch
                || statement instanceof Statement.Close;
        if (named) throw unsupported("prepared statements and cursors are not supported in a function");
    }

    private static SengiException unsupported(String message) {
        return new SengiException(SqlState.FEATURE_NOT_SUPPORTED, message);
    }

    @Override
    public void restart(boolean commit) {
        if (commit) session.block.commit();
        else session.block.rollback();
        session.block.enter();
    }

    @Override
    public Session engine() {
        return session.engine();
    }

    @Override
    public Settings settings() {
        return session.settings;
    }

    @Override
    public void requireWritable(String what) {
        session.block.requireWritable(what);
    }
}
