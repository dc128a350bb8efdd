package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Session;
import dev.sengi.sql.routine.VariableScope.Reference;
import dev.sengi.sql.settings.Settings;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.RecordFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs the steps of one call. */
final class Interpreter {
    /** How a step ended. */
    private enum Flow {
        NEXT,
        EXIT,
        CONTINUE,
        RETURN
    }

    final CallResult result;

    private final Activation call;
    private final Locals locals;
    private final Session engine;
    private final StatementHost host;

    /** The number of the block or loop that an exit or a continue is for. */
    private int jumpTarget;

    private long rowCount;
    private @Nullable SengiException handled;

    /** The last failure in which this call has noted its place. */
    private @Nullable SengiException placed;

    Interpreter(Activation call) {
        this.call = call;
        locals = call.locals;
        host = call.session.host;
        engine = host.engine();
        result = new CallResult(call);
    }

    void run() {
        locals.values[call.routine.program.found()] = false;
        try {
            if (run(call.routine.program.body()) == Flow.RETURN) return;
            call.step = null;
            result.reachEnd();
        } catch (SengiException e) {
            throw place(e);
        }
    }

    @SuppressWarnings("ReferenceEquality") // It is the same failure when it is raised again.
    private SengiException place(SengiException failure) {
        if (failure != placed) Places.added(failure, call.routine.place(call.step));
        placed = failure;
        return failure;
    }

    private Flow run(List<PlStep> steps) {
        for (int i = 0; i < steps.size(); i++) {
            Flow flow = run(steps.get(i));
            if (flow != Flow.NEXT) return flow;
        }
        return Flow.NEXT;
    }

    private Flow run(PlStep step) {
        call.step = step;
        PlStep.Action action = step.action();
        if (action instanceof PlStep.Block block) return block(block);
        if (action instanceof PlStep.Choose choice) return choose(choice);
        if (action instanceof PlStep.Loop loop) return loop(step, loop);
        if (action instanceof PlStep.Return returned) {
            result.give(returned.value());
            return Flow.RETURN;
        }
        if (action instanceof PlStep.Jump jump) {
            if (jump.condition() != null && !call.holds(jump.condition())) return Flow.NEXT;
            jumpTarget = jump.target();
            return jump.continues() ? Flow.CONTINUE : Flow.EXIT;
        }
        perform(action);
        return action instanceof PlStep.Conclude ? Flow.RETURN : Flow.NEXT;
    }

    private void perform(PlStep.Action action) {
        if (action instanceof PlStep.Assign assign) assign(assign.target(), assign.value());
        else if (action instanceof PlStep.Run statement) statement(statement);
        else if (action instanceof PlStep.Initialize first) initialize(first);
        else if (action instanceof PlStep.Conclude last) result.conclude(last.statement());
        else if (action instanceof PlStep.ReturnNext next) result.add(next.value());
        else if (action instanceof PlStep.ReturnQuery query) counted(result.addAll(query.query()), true);
        else if (action instanceof PlStep.Raise raise) Raising.raise(raise, call);
        else if (action instanceof PlStep.Reraise) throw beingHandled("RAISE without parameters");
        else if (action instanceof PlStep.Assert check) check(check);
        else if (action instanceof PlStep.Diagnostics wanted) diagnose(wanted);
        else endTransaction(((PlStep.EndTransaction) action).commit());
    }

    private void assign(Reference target, SqlFragment expression) {
        Object value = call.evaluate(expression);
        locals.assign(target, value, call.lastType);
    }

    private void initialize(PlStep.Initialize first) {
        locals.clear(first.variable());
        if (first.value() != null) assign(new Reference(first.variable(), null), first.value());
    }

    private Flow block(PlStep.Block block) {
        run(block.declarations());
        Flow flow = block.handlers() == null ? run(block.body()) : guarded(block.body(), block.handlers());
        return flow == Flow.EXIT && jumpTarget == block.number() ? Flow.NEXT : flow;
    }

    /** The body runs under a savepoint. Variables keep what it gave them. */
    private Flow guarded(List<PlStep> body, PlStep.Handlers handlers) {
        int savepoint = engine.savepoint();
        Settings.State settings = host.settings().state();
        boolean mayCommit = call.mayCommit;
        SengiException failure;
        try {
            call.mayCommit = false;
            Flow flow = run(body);
            engine.release(savepoint);
            return flow;
        } catch (SengiException e) {
            if (!engine.inTransaction() || !engine.isValid()) throw e;
            failure = place(e);
        } finally {
            call.mayCommit = mayCommit;
        }
        engine.rollbackTo(savepoint);
        engine.release(savepoint);
        host.settings().restore(settings);
        for (PlStep.Handler handler : handlers.each()) {
            if (handler.conditions().stream()
                    .anyMatch(condition -> ErrorConditions.catches(condition, failure.sqlState())))
                return handle(failure, handlers, handler);
        }
        throw failure;
    }

    private Flow handle(SengiException failure, PlStep.Handlers handlers, PlStep.Handler handler) {
        locals.values[handlers.state().slot()] = failure.sqlState();
        locals.values[handlers.message().slot()] = Places.summaryOf(failure);
        SengiException outer = handled;
        handled = failure;
        try {
            return run(handler.body());
        } finally {
            handled = outer;
        }
    }

    private SengiException beingHandled(String what) {
        if (handled == null)
            throw new SengiException(
                    ErrorConditions.NO_ACTIVE_HANDLER, what + " cannot be used outside an exception handler");
        return handled;
    }

    private Flow choose(PlStep.Choose choice) {
        PlStep.Assign subject = choice.subject();
        if (subject != null) {
            Object value = call.evaluate(subject.value());
            locals.put(subject.target().variable().slot(), value, call.lastType);
        }
        for (int i = 0; i < choice.branches().size(); i++) {
            if (call.holds(choice.branches().get(i).condition()))
                return run(choice.branches().get(i).body());
        }
        if (choice.otherwise() == null)
            throw new SengiException(
                    ErrorConditions.CASE_NOT_FOUND, "case not found; the CASE statement needs an ELSE");
        return run(choice.otherwise());
    }

    private Flow loop(PlStep step, PlStep.Loop loop) {
        boolean ran = false;
        Flow flow = Flow.NEXT;
        try (Rounds rounds = Rounds.of(loop.iteration(), call)) {
            while (flow == Flow.NEXT && rounds.next()) {
                engine.checkCancelled();
                ran = true;
                flow = run(loop.body());
                if (flow == Flow.CONTINUE && jumpTarget == loop.number()) flow = Flow.NEXT;
                call.step = step;
            }
        }
        if (!(loop.iteration() instanceof PlStep.While)) locals.values[call.routine.program.found()] = ran;
        return flow == Flow.EXIT && jumpTarget == loop.number() ? Flow.NEXT : flow;
    }

    private void statement(PlStep.Run run) {
        boolean written = run.source().arguments() == null;
        if (run.targets().isEmpty()) {
            long count = call.run(run.source(), Long.MAX_VALUE, row -> {});
            if (call.lastColumns != null && !run.discards())
                throw new SengiException(
                        SqlState.SYNTAX_ERROR,
                        "query has no destination for result data; use INTO, or PERFORM to discard it");
            counted(count, written && requireNonNull(call.lastStatement).statement instanceof Statement.Planned);
            return;
        }
        List<@Nullable Object[]> rows = new ArrayList<>(2);
        long count = call.run(run.source(), run.strict() ? 2 : 1, rows::add);
        RecordFields columns = call.lastColumns;
        if (columns == null)
            throw new SengiException(SqlState.SYNTAX_ERROR, "INTO used with a command that cannot return data");
        if (run.strict() && count == 0)
            throw new SengiException(ErrorConditions.NO_DATA_FOUND, "query returned no rows");
        if (count > 1
                && (run.strict()
                        || (written && requireNonNull(call.lastStatement).statement instanceof Statement.Write)))
            throw new SengiException(ErrorConditions.TOO_MANY_ROWS, "query returned more than one row");
        counted(count, written);
        locals.assignRow(
                run.targets(),
                columns,
                rows.isEmpty() ? new Object[columns.types().size()] : rows.get(0));
    }

    private void counted(long count, boolean setsFound) {
        rowCount = count;
        if (setsFound) locals.values[call.routine.program.found()] = count > 0;
    }

    private void check(PlStep.Assert check) {
        if (call.holds(check.condition())) return;
        String message = check.message() == null ? null : call.text(check.message());
        throw new SengiException(
                ErrorConditions.ASSERT_FAILURE, Objects.requireNonNullElse(message, "assertion failed"));
    }

    private void diagnose(PlStep.Diagnostics wanted) {
        SengiException failure = wanted.stacked() ? beingHandled("GET STACKED DIAGNOSTICS") : null;
        for (int i = 0; i < wanted.items().size(); i++) {
            DiagnosticItem item = wanted.items().get(i);
            if (item == DiagnosticItem.ROW_COUNT) locals.assign(wanted.targets().get(i), rowCount, DataType.BIGINT);
            else
                locals.assign(
                        wanted.targets().get(i),
                        item.isStacked() ? item.of(requireNonNull(failure)) : call.places(),
                        DataType.TEXT);
        }
    }

    private void endTransaction(boolean commit) {
        if (!call.mayCommit)
            throw new SengiException(
                    ErrorConditions.INVALID_TRANSACTION_TERMINATION,
                    "invalid transaction termination; only a CALL or a DO that runs alone with auto-commit on can end its transaction, and not within an exception block");
        host.restart(commit);
    }
}
