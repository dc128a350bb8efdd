package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Command;
import dev.sengi.spi.RowBatch;
import dev.sengi.spi.WriteEvent;
import dev.sengi.sql.plan.SingleInsert;
import dev.sengi.sql.plan.StatementPlan;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.spill.SpooledValue;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Limits;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.StreamedValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One statement that reads or writes rows, with its plan for as long as that holds. */
final class PlannedStatement {
    /** Enough for most results to end their statement before they are seen. */
    private static final int ROWS_PER_FETCH = 1000;

    private static final int SPOOLED_BYTES_PER_FETCH = 16 << 20;
    private static final Set<String> TYPE_ERRORS = Set.of(
            SqlState.DATATYPE_MISMATCH,
            SqlState.UNDEFINED_FUNCTION,
            SqlState.AMBIGUOUS_FUNCTION,
            SqlState.CANNOT_COERCE);

    private final SqlSession session;
    private final Statement.Planned statement;
    private final List<Select.Output> keys;
    private final boolean write;
    private final boolean givesKeys;
    private final String verb;
    private @Nullable StatementPlan plan;
    private @Nullable DataType @Nullable [] plannedTypes;
    private @Nullable ZoneId plannedZone;
    private long rowLimit;
    private List<ResultColumn> columns = List.of();
    private @Nullable Command command;
    private long spooledBytes;

    PlannedStatement(SqlSession session, Statement.Planned statement, List<Select.Output> keys) {
        this.session = session;
        this.statement = statement;
        this.keys = keys;
        write = statement instanceof Statement.Write;
        givesKeys = statement instanceof Statement.Write written
                && written.returning().isEmpty()
                && !keys.isEmpty();
        Statement.Planned main = statement instanceof Statement.WriteWith behind ? behind.write() : statement;
        verb = main.getClass().getSimpleName().toUpperCase(Locale.ROOT);
    }

    /** Null if the statement returns no rows of its own. Plans as a run would, and so takes its table locks. */
    @Nullable
    List<ResultColumn> describe(ParameterValues parameters) {
        session.block.enter();
        currentPlan(parameters);
        return (write || callsProcedure()) && (givesKeys || columns.isEmpty()) ? null : columns;
    }

    private boolean callsProcedure() {
        return statement instanceof Select query
                && query.outputs().size() == 1
                && query.outputs().get(0).value() instanceof Expr.ProcedureCall;
    }

    /** Plans as {@link #describe} does, and gives each parameter's type. */
    List<DataType> parameterTypes(ParameterValues parameters) {
        session.block.enter();
        return currentPlan(parameters).parameterTypes();
    }

    /** The plan as it would now run, with its tables locked. It is the same instance for as long as it holds. */
    StatementPlan plan(ParameterValues parameters) {
        session.block.enter();
        return currentPlan(parameters);
    }

    /** Whether that plan is still the one to run. It locks the plan's tables. */
    boolean stillRuns(StatementPlan earlier) {
        session.block.enter();
        return earlier.equals(plan) && session.engine().timeZone().equals(plannedZone) && earlier.lockTables();
    }

    @SuppressWarnings("ReferenceEquality") // Parameters makes a new array whenever a type changes.
    private StatementPlan currentPlan(ParameterValues parameters) {
        ZoneId zone = session.engine().timeZone();
        if (plan != null && plannedTypes == parameters.types && zone.equals(plannedZone) && plan.lockTables())
            return plan;
        StatementPlan made = newPlan(parameters);
        plannedZone = zone;
        columns = callsProcedure()
                ? RoutineHost.columnsOf(made.outputs().get(0).type())
                : made.outputs().stream()
                        .map(output -> new ResultColumn(output.name(), output.type(), output.table(), output.source()))
                        .toList();
        plannedTypes = parameters.types;
        plan = made;
        return made;
    }

    /** Callers often give a null any type at all, so one that does not fit is dropped. */
    private StatementPlan newPlan(ParameterValues parameters) {
        try {
            return StatementPlan.of(statement, session.engine(), parameters.types, keys, parameters.variables);
        } catch (SengiException e) {
            @Nullable DataType[] looser = parameters.typesOfValues();
            if (!TYPE_ERRORS.contains(e.sqlState()) || Arrays.equals(looser, parameters.types)) throw e;
            StatementPlan made = StatementPlan.of(statement, session.engine(), looser, keys);
            parameters.loosen(looser);
            return made;
        }
    }

    /**
     * Runs the statement, to its end unless it may stream and has more rows than one fetch.
     *
     * @param maxRows where a query stops; a write never does
     * @param into where the rows go, or null for a queue of their own
     */
    Result run(ParameterValues parameters, boolean mayStream, long maxRows, @Nullable RowQueue into) {
        rowLimit = write ? Long.MAX_VALUE : maxRows;
        Command started = session.block.command();
        command = started;
        RowQueue rows = null;
        try {
            StatementPlan current = currentPlan(parameters);
            if (current.changesOrLocks())
                session.block.requireWritable(
                        write ? verb : "a query that changes or locks rows, or moves a sequence,");
            long workBytes = session.settings.workBytes();
            if (!write || !columns.isEmpty()) rows = into != null ? into : new RowQueue(session.resultBytes());
            Result result =
                    new Result(verb, columns, rows, givesKeys, session.engine().timeZone());
            current.start(started, parameters.values, workBytes);
            if (fetch(result, !mayStream || current.mayChange())) session.stream(this, result);
            return result;
        } catch (RuntimeException | Error e) {
            if (rows != null) rows.close();
            close();
            if (e instanceof OutOfMemoryError shortage) throw outOfMemory(shortage);
            throw e;
        }
    }

    /** Runs the statement to its end. Each row is good only during its call. */
    void runInto(ParameterValues parameters, Consumer<@Nullable Object[]> sink) {
        Command started = session.block.command();
        command = started;
        try {
            StatementPlan current = currentPlan(parameters);
            if (current.changesOrLocks()) session.block.requireWritable(verb);
            current.start(started, parameters.values, session.settings.workBytes());
            for (@Nullable Object[] row = current.next(); row != null; row = current.next()) sink.accept(row);
            started.finish();
        } finally {
            close();
        }
    }

    /**
     * Runs an insert once for each set of parameters, with the rows stored as one batch. Returns false, having run
     * nothing, if it is not that simple.
     */
    boolean tryInsertAll(ParameterValues parameters, List<@Nullable Object[]> sets, long[] counts) {
        if (!(statement instanceof Statement.Insert)) return false;
        Command started = session.block.command();
        command = started;
        try {
            parameters.bind(sets.get(0));
            SingleInsert insert = currentPlan(parameters).singleInsert();
            if (insert == null) return false;
            session.block.requireWritable(verb);
            if (insert.overridesSystemValues()) started.overrideSystemValues();
            started.startWrite(insert.table(), WriteEvent.INSERT);
            insertAll(started.batch(insert.table(), true), parameters, sets, counts);
            return true;
        } catch (OutOfMemoryError shortage) {
            throw outOfMemory(shortage);
        } finally {
            close();
        }
    }

    @SuppressWarnings("ReferenceEquality") // See currentPlan.
    private void insertAll(RowBatch batch, ParameterValues parameters, List<@Nullable Object[]> sets, long[] counts) {
        int next = 0;
        try {
            try {
                for (; next < sets.size(); next++) {
                    session.startClock();
                    parameters.bind(sets.get(next));
                    StatementPlan current =
                            plannedTypes == parameters.types ? requireNonNull(plan) : currentPlan(parameters);
                    batch.add(
                            current.rowToInsert(
                                    requireNonNull(command), parameters.values, session.settings.workBytes()),
                            next);
                }
            } catch (SengiException e) {
                batch.flush();
                throw e;
            }
            batch.flush();
        } finally {
            Arrays.fill(counts, 0, batch.failedLabel() == RowBatch.NO_FAILURE ? next : (int) batch.failedLabel(), 1);
        }
    }

    /** Moves the next rows into the result, or all of them. Returns false, having ended the statement, if that was all. */
    boolean fetch(Result result, boolean all) {
        StatementPlan running = requireNonNull(plan);
        RowQueue queue = result.queue();
        spooledBytes = 0;
        try {
            for (int fetched = 0;
                    all
                            || (fetched < ROWS_PER_FETCH
                                    && maySpoolMore(fetched)
                                    && !requireNonNull(queue).isFull());
                    fetched++) {
                boolean wanted = result.count() < rowLimit;
                @Nullable Object[] row = wanted || running.writes() ? running.next() : null;
                if (row == null) {
                    if (running.writes()) requireNonNull(command).finish();
                    close();
                    return false;
                }
                if (wanted) result.add(queue == null ? row : detached(row));
            }
            return true;
        } catch (OutOfMemoryError shortage) {
            running.end();
            throw outOfMemory(shortage);
        } catch (StackOverflowError tooDeep) {
            throw Limits.outOfStack();
        } finally {
            if (queue != null && queue.hasSpilled()) session.track(queue);
        }
    }

    private static SengiException outOfMemory(OutOfMemoryError shortage) {
        return new SengiException(
                SqlState.OUT_OF_MEMORY,
                "the statement ran out of memory; try it again, lower work_mem, or give the JVM more heap",
                shortage);
    }

    /** One row is never enough, so that a query for a single long value ends its statement at once. */
    private boolean maySpoolMore(int fetched) {
        return fetched <= 1 || spooledBytes < SPOOLED_BYTES_PER_FETCH;
    }

    /** The row with its own copy or share of each streamed value, since a result outlasts its statement's snapshot. */
    private @Nullable Object[] detached(@Nullable Object[] row) {
        @Nullable Object[] own = row;
        try {
            for (int i = 0; i < row.length; i++) {
                if (!(row[i] instanceof StreamedValue value)) continue;
                if (own == row) own = row.clone();
                own[i] = value instanceof SpooledValue spooled ? spooled.share() : spool(value);
            }
            return own;
        } catch (RuntimeException | Error e) {
            for (int i = 0; i < own.length; i++) {
                if (own[i] instanceof SpooledValue taken && !taken.equals(row[i])) taken.release();
            }
            throw e;
        }
    }

    private Object spool(StreamedValue value) {
        spooledBytes += value.length();
        try (InputStream in = value.open()) {
            return session.spool().keep(value.kind(), in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Ends the run, however far it came. */
    void close() {
        Command open = command;
        command = null;
        if (open == null) return;
        // The plan goes first, since ending it cannot fail and frees memory.
        if (plan != null) plan.end();
        open.close();
    }
}
