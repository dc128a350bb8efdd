package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Command;
import dev.sengi.spi.Session;
import dev.sengi.sql.bind.RoutineCall;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.plan.StatementPlan;
import dev.sengi.sql.routine.VariableScope.Reference;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Fragments;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One running call: its variables, and the SQL that it runs with them. */
final class Activation {
    private static final @Nullable Object[] NO_PARAMETERS = {};

    final RoutineSession session;
    final CompiledRoutine routine;
    final Locals locals;
    final @Nullable Activation caller;

    /** Whether it may end the transaction. */
    boolean mayCommit;

    /** The statement that is running, for errors. */
    @Nullable
    PlStep step;

    /** The type of the value that was evaluated last. */
    DataType lastType = DataType.TEXT;

    /** The statement that ran last, and its columns; null if it gives no rows. */
    @Nullable
    CompiledSql lastStatement;

    @Nullable
    RecordFields lastColumns;

    private final Session engine;
    private final CallContext context;

    Activation(
            RoutineSession session,
            CompiledRoutine routine,
            Locals locals,
            CallContext context,
            @Nullable Activation caller) {
        this.session = session;
        this.routine = routine;
        this.locals = locals;
        this.context = context;
        this.caller = caller;
        engine = session.host.engine();
    }

    /** The fragment, bound and with its tables locked. A plan is the caller's until it is {@linkplain #release released}. */
    CompiledSql acquire(SqlFragment fragment) {
        CompiledSql sql = routine.idle[fragment.index()];
        if (sql == null || !sql.isCurrent(engine, locals)) {
            sql = new CompiledSql(engine, fragment, routine.program.onConflict(), locals);
            routine.idle[fragment.index()] = sql;
        }
        if (sql.expression == null) routine.idle[fragment.index()] = sql.spare;
        return sql;
    }

    void release(SqlFragment fragment, CompiledSql sql) {
        if (sql.expression != null) return;
        sql.spare = routine.idle[fragment.index()];
        routine.idle[fragment.index()] = sql;
    }

    @Nullable
    Object evaluate(SqlFragment fragment) {
        CompiledSql sql = acquire(fragment);
        if (sql.expression != null) {
            lastType = sql.expression.type();
            return sql.expression.evaluate(locals.values, context);
        }
        List<@Nullable Object[]> rows = new ArrayList<>(2);
        try {
            int width = sql.fields == null ? 0 : sql.fields.types().size();
            if (width != 1)
                throw new SengiException(
                        SqlState.SYNTAX_ERROR, "query returned " + width + " columns, where an expression needs one");
            run(sql, locals, 2, rows::add);
        } finally {
            release(fragment, sql);
        }
        if (rows.size() > 1)
            throw new SengiException(SqlState.CARDINALITY_VIOLATION, "query returned more than one row");
        lastType = requireNonNull(sql.fields).types().get(0);
        return rows.isEmpty() ? null : rows.get(0)[0];
    }

    @Nullable
    Object evaluate(SqlFragment fragment, DataType type) {
        Object value = evaluate(fragment);
        return session.casts.convert(value, lastType, type);
    }

    boolean holds(SqlFragment condition) {
        return evaluate(condition, DataType.BOOLEAN) instanceof Boolean truth && truth;
    }

    @Nullable
    String text(SqlFragment fragment) {
        Object value = evaluate(fragment);
        return value == null ? null : session.casts.text(value, lastType);
    }

    /** Returns how many rows it gave or changed. The sink gets so many of them, and only a write goes on after that. */
    long run(PlStep.Source source, long limit, Consumer<@Nullable Object[]> sink) {
        List<SqlFragment> arguments = source.arguments();
        if (arguments != null) return execute(source.fragment(), arguments, limit, sink);
        CompiledSql sql = acquire(source.fragment());
        try {
            long count = run(sql, locals, limit, sink);
            if (sql.statement instanceof RoutineStatement.CallProcedure) lastColumns = null;
            return count;
        } finally {
            release(source.fragment(), sql);
        }
    }

    /** Its arguments are the variables {@code $1} and so on, and it sees no others. */
    private long execute(
            SqlFragment command, List<SqlFragment> arguments, long limit, Consumer<@Nullable Object[]> sink) {
        String text = text(command);
        if (text == null)
            throw new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, "query string argument of EXECUTE is null");
        Locals given = new Locals(new Object[arguments.size()], new DataType[arguments.size()], session.casts);
        VariableScope scope = null;
        for (int i = 0; i < arguments.size(); i++) {
            given.values[i] = evaluate(arguments.get(i));
            given.types[i] = given.values[i] instanceof RecordValue record
                    ? SqlTypes.RECORD.withFields(record.fields())
                    : lastType;
            String name = "$" + (i + 1);
            scope = new VariableScope(name, new Variable(i, name, new Variable.Passed(), true, false), "", scope);
        }
        List<String> statements = Fragments.split(text);
        long count = 0;
        lastColumns = null;
        for (int i = 0; i < statements.size(); i++) {
            try {
                CompiledSql sql = new CompiledSql(
                        engine,
                        new SqlFragment(0, statements.get(i), scope, false),
                        Variables.Conflict.USE_VARIABLE,
                        given);
                count = i == statements.size() - 1
                        ? run(sql, given, limit, sink)
                        : run(sql, given, Long.MAX_VALUE, row -> {});
            } catch (SengiException e) {
                throw Places.added(e, "SQL statement \"" + Places.shortened(statements.get(i)) + "\"");
            }
        }
        return count;
    }

    long run(CompiledSql sql, Locals values, long limit, Consumer<@Nullable Object[]> sink) {
        lastStatement = sql;
        lastColumns = sql.fields;
        if (sql.expression != null) {
            sink.accept(new @Nullable Object[] {sql.expression.evaluate(values.values, context)});
            return 1;
        }
        if (!routine.isVolatile
                && (sql.plan == null || sql.plan.writesOrLocks())
                && !(sql.statement instanceof Statement.Show))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "a function that is not volatile can only read; declare it VOLATILE");
        sql.reads.planValues = values.values;
        try {
            if (sql.plan == null) return runUnplanned(sql, values, sink);
            if (!(sql.statement instanceof RoutineStatement.CallProcedure call))
                return runPlan(sql, sql.plan, limit, sink);
            List<@Nullable Object[]> rows = new ArrayList<>(1);
            runPlan(sql, sql.plan, 1, rows::add);
            return call(call.call(), (RoutineCall.Invocation) requireNonNull(rows.get(0)[0]), values, sink);
        } finally {
            sql.reads.planValues = null;
        }
    }

    private long runPlan(CompiledSql sql, StatementPlan plan, long limit, Consumer<@Nullable Object[]> sink) {
        if (plan.changesOrLocks()) session.host.requireWritable("a statement that changes or locks rows");
        Command command = context.snapshot != null ? context.snapshot : engine.command();
        long count = 0;
        try {
            plan.start(command, NO_PARAMETERS, session.host.settings().workBytes());
            while (count < limit || plan.writes()) {
                @Nullable Object[] row = plan.next();
                if (row == null) break;
                if (count++ < limit && sql.fields != null)
                    sink.accept(whole(row, sql.fields.types().size()));
            }
            if (plan.writes()) command.finish();
            return count;
        } finally {
            plan.end();
            if (context.snapshot == null) command.close();
        }
    }

    private static @Nullable Object[] whole(@Nullable Object[] row, int width) {
        @Nullable Object[] own = Arrays.copyOf(row, width);
        for (int i = 0; i < width; i++) {
            if (own[i] instanceof StreamedValue streamed) own[i] = streamed.load();
        }
        return own;
    }

    private long runUnplanned(CompiledSql sql, Locals values, Consumer<@Nullable Object[]> sink) {
        if (sql.statement instanceof RoutineStatement.Do block) {
            session.runBlock(block.source(), mayCommit && values.equals(locals));
            return 0;
        }
        StatementHost.UtilityResult outcome =
                sql.reads.bindingTo(values, () -> session.host.run(sql.statement, sql.reads));
        lastColumns = outcome.columns();
        outcome.rows().forEach(sink);
        return outcome.count();
    }

    /** Written out in PL/pgSQL, a call leaves each output in the variable that stands in its place. Otherwise they are its row. */
    private long call(
            Expr.Call written, RoutineCall.Invocation invocation, Locals values, Consumer<@Nullable Object[]> sink) {
        boolean assigns = values.equals(locals) && !routine.definition.isSql();
        List<Reference> targets = assigns ? outputTargets(written, invocation) : List.of();
        @Nullable Object[] outputs = session.runProcedure(invocation, mayCommit && assigns);
        RecordFields fields = invocation.call().fields();
        lastColumns = fields;
        if (fields == null) return 0;
        for (int i = 0; i < targets.size(); i++)
            locals.assign(targets.get(i), outputs[i], fields.types().get(i));
        if (!assigns) sink.accept(outputs);
        return assigns ? 0 : 1;
    }

    private List<Reference> outputTargets(Expr.Call written, RoutineCall.Invocation invocation) {
        VariableScope scope = requireNonNull(lastStatement).reads.scope;
        List<RoutineDefinition.Parameter> parameters =
                invocation.call().routine().definition().parameters();
        List<Reference> targets = new ArrayList<>();
        for (int place = 0; place < parameters.size(); place++) {
            if (!parameters.get(place).mode().isOutput()) continue;
            int index = invocation.places().indexOf(place);
            Expr argument = index < 0 ? null : written.arguments().get(index);
            if (argument instanceof Expr.NamedArgument named) argument = named.value();
            Reference target = argument instanceof Expr.Name name
                    ? VariableScope.find(scope, VariableReads.partsOf(name.table(), name.column()))
                    : null;
            if (target == null)
                throw new SengiException(
                        SqlState.SYNTAX_ERROR,
                        "procedure parameter " + (place + 1)
                                + " is an output parameter but corresponding argument is not writable");
            targets.add(PlCommandParser.assignable(target));
        }
        return targets;
    }

    /** This call's place and those of its callers, a line each. */
    String places() {
        List<String> lines = new ArrayList<>();
        for (Activation each = this; each != null; each = each.caller) lines.add(each.routine.place(each.step));
        return String.join("\n", lines);
    }
}
