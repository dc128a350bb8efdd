package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.spi.Command;
import dev.sengi.spi.Definition;
import dev.sengi.spi.RoutineRunner;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.spi.Trigger;
import dev.sengi.sql.bind.RoutineCall;
import dev.sengi.sql.bind.StandaloneExpressions;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.catalog.StoredTrigger;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one session's functions, procedures, {@code do} blocks and triggers, and keeps them compiled. */
public final class RoutineSession implements RoutineRunner, RoutineCall.Runner {
    private static final int MOST_COMPILED = 500;
    private static final String BLOCK_NAME = "inline_code_block";

    final StatementHost host;
    final ValueCasts casts;

    /** For all that is volatile. */
    final CallContext context;

    private final Session engine;

    // These three hold for one version of the catalog.
    private final Map<Key, CompiledRoutine> compiled = new HashMap<>();
    private final Map<Integer, List<Trigger>> triggers = new HashMap<>();

    private final Map<List<Object>, Scalar> storedCalls = new HashMap<>();
    private long catalogVersion = -1;
    private @Nullable Activation running;
    private int depth;

    private record Key(int id, Definition definition, List<DataType> parameterTypes, DataType result) {}

    public RoutineSession(StatementHost host) {
        this.host = host;
        engine = host.engine();
        context = new CallContext(engine, null);
        casts = new ValueCasts(context);
    }

    /** Creates, changes or drops something. Returns the command tag. */
    public String define(RoutineStatement statement) {
        if (statement instanceof RoutineStatement.CreateTrigger create) return new TriggerCreation(this, create).run();
        if (statement instanceof RoutineStatement.Create create) return new RoutineCreation(this, create).run();
        return new RoutineUpkeep(host).run(statement);
    }

    /** A {@code do}. */
    public void runBlock(String source, boolean mayCommit) {
        RoutineOptions options = new RoutineOptions(
                Map.of(RoutineOptions.Option.LANGUAGE, "plpgsql", RoutineOptions.Option.SOURCE, source), Map.of());
        RoutineDefinition definition =
                new RoutineDefinition(false, List.of(), RoutineType.VOID, false, options, List.of());
        Program program = Programs.parse(BLOCK_NAME, definition);
        program.checkSyntax();
        CompiledRoutine block = new CompiledRoutine(BLOCK_NAME, definition, program, List.of(), SqlTypes.VOID.type());
        run(block, new Object[program.variables().size()], context, mayCommit);
    }

    /** Returns the values of its output parameters. */
    public @Nullable Object[] runProcedure(RoutineCall.Invocation invocation, boolean mayCommit) {
        CompiledRoutine procedure = compile(invocation.call());
        RoutineOptions options = procedure.definition.options();
        boolean plain = options.settings().isEmpty() && options.isDefault(RoutineOptions.Option.SECURITY);
        Object result = run(procedure, valuesOf(procedure, invocation.arguments()), context, mayCommit && plain).value;
        return result instanceof RecordValue record ? record.values().toArray() : new Object[procedure.outputs.length];
    }

    @Override
    public RoutineCall.Body bodyOf(RoutineCall call) {
        if (call.routine().definition().result().equals(RoutineType.TRIGGER))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "trigger functions can only be called as triggers");
        CompiledRoutine routine = compile(call);
        return new RoutineCall.Body() {
            @Override
            public @Nullable Object value(@Nullable Object[] arguments, Context caller) {
                return run(routine, valuesOf(routine, arguments), caller, false).value;
            }

            @Override
            public Iterator<@Nullable Object[]> rows(@Nullable Object[] arguments, Context caller) {
                RowQueue rows = run(routine, valuesOf(routine, arguments), caller, false)
                        .rows();
                if (rows.hasSpilled() && caller instanceof Execution statement) statement.closeAtEnd(rows);
                return drain(rows);
            }
        };
    }

    private static Iterator<@Nullable Object[]> drain(RowQueue rows) {
        return new Iterator<@Nullable Object[]>() {
            private @Nullable Object @Nullable [] ahead = rows.poll();

            @Override
            public boolean hasNext() {
                return ahead != null;
            }

            @Override
            public @Nullable Object[] next() {
                @Nullable Object[] row = requireNonNull(ahead);
                ahead = rows.poll();
                return row;
            }
        };
    }

    CompiledRoutine compile(RoutineCall call) {
        StoredRoutine routine = call.routine();
        forgetIfStale();
        if (compiled.size() > MOST_COMPILED) compiled.clear();
        return compiled.computeIfAbsent(
                new Key(routine.id(), routine.stored(), call.parameterTypes(), call.result()),
                absent -> new CompiledRoutine(
                        routine.title(engine.catalog()),
                        routine.definition(),
                        Programs.of(routine),
                        call.parameterTypes(),
                        call.result()));
    }

    /** A call's variables, with the arguments in their slots. */
    private @Nullable Object[] valuesOf(CompiledRoutine routine, @Nullable Object[] arguments) {
        @Nullable Object[] values = new Object[routine.program.variables().size()];
        List<RoutineDefinition.Parameter> parameters = routine.definition.parameters();
        for (int slot = 0, next = 0; slot < parameters.size(); slot++) {
            if (parameters.get(slot).mode().isInput()) values[slot] = arguments[next++];
            else if (routine.definition.procedure()) next++;
        }
        return values;
    }

    /** A function that is not volatile reads the snapshot of the statement that calls it, or else one of its own. */
    CallResult run(CompiledRoutine routine, @Nullable Object[] values, Context caller, boolean mayCommit) {
        engine.checkCancelled();
        StackGuard.check(depth);
        if (routine.isVolatile) return underSettings(routine, values, context, mayCommit);
        Command borrowed = caller instanceof Execution statement
                ? statement.command()
                : caller instanceof CallContext outer ? outer.snapshot : null;
        if (borrowed != null) return underSettings(routine, values, new CallContext(engine, borrowed), false);
        try (Command own = engine.command()) {
            return underSettings(routine, values, new CallContext(engine, own), false);
        }
    }

    private CallResult underSettings(
            CompiledRoutine routine, @Nullable Object[] values, CallContext in, boolean mayCommit) {
        Map<String, Optional<String>> settings = routine.definition.options().settings();
        if (settings.isEmpty()) return interpret(routine, values, in, mayCommit);
        Runnable restore = host.settings().override(settings);
        try {
            return interpret(routine, values, in, mayCommit);
        } finally {
            restore.run();
        }
    }

    private CallResult interpret(
            CompiledRoutine routine, @Nullable Object[] values, CallContext in, boolean mayCommit) {
        Activation call = activate(routine, values, in);
        call.mayCommit = mayCommit;
        Interpreter interpreter = new Interpreter(call);
        running = call;
        depth++;
        boolean returned = false;
        try {
            interpreter.run();
            returned = true;
            return interpreter.result;
        } finally {
            running = call.caller;
            depth--;
            if (!returned) interpreter.result.discard();
        }
    }

    Activation activate(CompiledRoutine routine, @Nullable Object[] values, CallContext in) {
        Locals locals;
        try {
            locals = new Locals(values, routine.types(engine), casts);
        } catch (SengiException e) {
            throw Places.added(e, "the declarations of " + routine.place(null));
        }
        // A record that is passed may be of another make than its parameter's.
        for (int slot = 0; slot < routine.definition.parameters().size(); slot++) {
            if (values[slot] instanceof RecordValue record)
                locals.assign(
                        new VariableScope.Reference(routine.program.variables().get(slot), null),
                        record,
                        DataType.RECORD);
        }
        return new Activation(this, routine, locals, in, running);
    }

    private void forgetIfStale() {
        long version = engine.catalogVersion();
        if (version == catalogVersion) return;
        catalogVersion = version;
        compiled.clear();
        triggers.clear();
        storedCalls.clear();
    }

    @Override
    public List<Trigger> triggersOf(TableView table) {
        forgetIfStale();
        List<Trigger> known = triggers.get(table.id());
        if (known != null) return known;
        List<Trigger> enabled = new ArrayList<>();
        for (int id : table.triggerIds()) {
            StoredTrigger trigger = StoredTrigger.of(engine.catalog(), id);
            if (trigger != null && trigger.definition().isEnabled())
                enabled.add(new CompiledTrigger(this, trigger, table));
        }
        triggers.put(table.id(), enabled);
        return enabled;
    }

    @Override
    public @Nullable Object call(int routineId, List<DataType> types, @Nullable Object[] arguments) {
        forgetIfStale();
        Scalar call = storedCalls.computeIfAbsent(
                List.of(routineId, types), absent -> StandaloneExpressions.call(engine, existing(routineId), types));
        return call.evaluate(arguments, context);
    }

    @Override
    public int triggerDepth() {
        int count = 0;
        for (Activation call = running; call != null; call = call.caller) {
            if (call.routine.isTrigger) count++;
        }
        return count;
    }

    StoredRoutine existing(int routineId) {
        StoredRoutine routine = StoredRoutine.of(engine.catalog(), routineId);
        if (routine == null)
            throw new SengiException(
                    SqlState.UNDEFINED_FUNCTION, "a function that the statement needs has been dropped");
        return routine;
    }

    @Override
    public @Nullable Expression resolve(Expression.Call written, List<Scalar> arguments) {
        return StandaloneExpressions.stored(engine, written, arguments);
    }
}
