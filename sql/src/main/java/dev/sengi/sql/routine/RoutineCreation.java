package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.PseudoType;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.RoutineEditor;
import dev.sengi.spi.Session;
import dev.sengi.sql.bind.RoutineCall;
import dev.sengi.sql.bind.StandaloneExpressions;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineDefinition.Parameter;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.plan.StatementPlan;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.sql.syntax.RoutineOptions.Option;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.RoutineStatement.Mode;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** One {@code create function} or {@code create procedure}. */
final class RoutineCreation {
    private final RoutineSession session;
    private final Session engine;
    private final RoutineStatement.Create create;
    private final boolean procedure;
    private final Set<Dependency> uses = new LinkedHashSet<>();

    RoutineCreation(RoutineSession session, RoutineStatement.Create create) {
        this.session = session;
        this.create = create;
        engine = session.host.engine();
        procedure = create.kind() == RoutineStatement.Kind.PROCEDURE;
    }

    String run() {
        List<Parameter> parameters = parameters();
        RoutineDefinition bare = new RoutineDefinition(
                procedure,
                parameters,
                result(parameters),
                create.returnsSet(),
                new RoutineOptions(language(), Map.of()),
                List.copyOf(uses));
        RoutineDefinition definition = RoutineUpkeep.changed(bare, create.options(), session.host);
        checkTypes(definition);
        RoutineEditor editor = engine.objects().routines();
        String name = editor.claimName(create.name());
        StoredRoutine old = RoutineUpkeep.lockNamesake(engine, name, definition);
        int id;
        if (old == null) {
            id = editor.create(name, definition.encode());
        } else {
            checkReplacement(old, definition);
            id = old.id();
            editor.replace(id, definition.encode());
        }
        boolean standard = !definition.options().isDefault(Option.STANDARD_BODY);
        boolean checks = "on".equals(session.host.settings().find("check_function_bodies"));
        try {
            Set<Dependency> read = standard || checks ? checkBody(session.existing(id)) : Set.of();
            if (standard) read.stream().filter(used -> used.objectId() != id).forEach(uses::add);
            if (standard)
                editor.replace(
                        id,
                        definition.with(definition.options(), List.copyOf(uses)).encode());
        } catch (SengiException e) {
            // Such a body is kept as text, which a rename may have outdated. A dump must load all the same.
            if (checks || !e.sqlState().startsWith("42")) throw e;
        }
        return "CREATE " + create.kind();
    }

    private Map<Option, String> language() {
        Map<Option, String> given = create.options().values();
        boolean standard = given.containsKey(Option.STANDARD_BODY);
        if (standard == given.containsKey(Option.SOURCE))
            throw invalid(standard ? "duplicate function body specified" : "no function body specified");
        if (!standard && !given.containsKey(Option.LANGUAGE)) throw invalid("no language specified");
        if (standard && !given.getOrDefault(Option.LANGUAGE, "sql").equals("sql"))
            throw invalid("inline SQL function body only valid for language SQL");
        return Map.of(Option.LANGUAGE, "sql");
    }

    private List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>();
        for (RoutineStatement.Parameter written : create.parameters()) {
            Parameter parameter = new Parameter(
                    written.mode(),
                    written.name(),
                    RoutineType.read(written.type(), engine).unlimited(),
                    Objects.requireNonNullElse(written.defaultValue(), ""));
            check(parameter);
            for (Parameter earlier : parameters) checkOrder(earlier, parameter);
            parameters.add(parameter);
        }
        return parameters;
    }

    private void check(Parameter parameter) {
        RoutineType type = parameter.type();
        PseudoType polymorphic = type.polymorphic();
        if (parameter.mode() == Mode.VARIADIC
                && !(polymorphic != null
                        ? polymorphic.isArray()
                        : type.plain() != null && type.plain().isArray()))
            throw invalid("VARIADIC parameter must be an array");
        if (parameter.defaultValue().isEmpty()) return;
        if (!parameter.mode().isInput()) throw invalid("only input parameters can have default values");
        if (polymorphic == null)
            StandaloneExpressions.checkDefault(engine, parameter.defaultValue(), type.type(engine.catalog()))
                    .forEach(id -> uses.add(Dependency.on(id)));
    }

    private void checkOrder(Parameter earlier, Parameter later) {
        boolean takesArgument = later.mode().isInput() || procedure;
        if (earlier.mode() == Mode.VARIADIC && takesArgument)
            throw invalid("VARIADIC parameter must be the last input parameter");
        if (!earlier.defaultValue().isEmpty()
                && takesArgument
                && later.defaultValue().isEmpty())
            throw invalid("parameters after one with a default value must also have defaults");
        if (later.mode() == Mode.TABLE && earlier.mode().isOutput() && earlier.mode() != Mode.TABLE)
            throw new SengiException(
                    SqlState.SYNTAX_ERROR, "OUT and INOUT arguments aren't allowed in TABLE functions");
        boolean sameSide = (earlier.mode().isInput() && later.mode().isInput())
                || (earlier.mode().isOutput() && later.mode().isOutput());
        boolean oneScope =
                !create.options().values().getOrDefault(Option.LANGUAGE, "sql").equals("sql");
        if ((sameSide || oneScope) && !later.name().isEmpty() && later.name().equals(earlier.name()))
            throw invalid("parameter name \"" + later.name() + "\" used more than once");
    }

    private RoutineType result(List<Parameter> parameters) {
        List<Parameter> outputs =
                parameters.stream().filter(each -> each.mode().isOutput()).toList();
        RoutineType implied = outputs.isEmpty()
                ? null
                : outputs.size() == 1 && !procedure ? outputs.get(0).type() : RoutineType.RECORD;
        RoutineType written = create.result() == null
                ? null
                : RoutineType.read(create.result(), engine).unlimited();
        if (written != null && implied != null && !written.isSameAs(implied))
            throw invalid("function result type must be that of its OUT parameters");
        if (written != null) return written;
        if (implied == null && !procedure) throw invalid("function result type must be specified");
        return implied == null ? RoutineType.VOID : implied;
    }

    private static void checkTypes(RoutineDefinition routine) {
        List<RoutineType> inputs = StoredRoutine.typesOf(routine.inputs());
        for (RoutineType output : Stream.concat(
                        Stream.of(routine.result()), StoredRoutine.typesOf(routine.outputs()).stream())
                .toList()) {
            PseudoType wanted = output.polymorphic();
            if (wanted != null
                    && inputs.stream()
                            .map(RoutineType::polymorphic)
                            .noneMatch(given -> given != null && given.isCompatible() == wanted.isCompatible()))
                throw invalid("cannot determine result data type; a polymorphic result needs a polymorphic input");
        }
        if (routine.result().equals(RoutineType.TRIGGER) && (routine.isSql() || routine.returnsSet()))
            throw invalid("only a function in plpgsql can return one trigger");
        if (routine.result().equals(RoutineType.TRIGGER)
                && !routine.parameters().isEmpty())
            throw invalid("trigger functions cannot have declared arguments; read TG_ARGV instead");
        if (routine.isPolymorphic() && !routine.options().isDefault(Option.STANDARD_BODY))
            throw invalid("SQL function with unquoted function body cannot have polymorphic arguments");
        for (RoutineType type : inputs) {
            if (type.equals(RoutineType.TRIGGER)
                    || type.equals(RoutineType.VOID)
                    || (routine.isSql() && type.equals(RoutineType.RECORD)))
                throw new SengiException(
                        routine.isSql() ? SqlState.INVALID_FUNCTION_DEFINITION : SqlState.FEATURE_NOT_SUPPORTED,
                        "this function cannot have an argument of type " + type.pseudo());
        }
    }

    /** Whatever has been bound to the old one must fit the new. */
    private void checkReplacement(StoredRoutine stored, RoutineDefinition routine) {
        RoutineDefinition old = stored.definition();
        String title = stored.title(engine.catalog());
        if (!create.orReplace())
            throw new SengiException(
                    SqlState.DUPLICATE_FUNCTION, "function " + title + " already exists with same argument types");
        if (old.procedure() != procedure)
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE, "cannot change routine kind: " + title + " is a " + old.word());
        String remedy = ". Drop " + title + " first.";
        boolean sameRow = !old.result().equals(RoutineType.RECORD)
                || (StoredRoutine.same(StoredRoutine.typesOf(old.outputs()), StoredRoutine.typesOf(routine.outputs()))
                        && namesOf(old.outputs()).equals(namesOf(routine.outputs())));
        if (!old.result().isSameAs(routine.result()) || old.returnsSet() != routine.returnsSet() || !sameRow)
            throw invalid("cannot change return type of existing function" + remedy);
        for (int i = 0; i < old.inputs().size(); i++) {
            Parameter was = old.inputs().get(i);
            Parameter is = routine.inputs().get(i);
            if (!was.name().isEmpty() && !was.name().equals(is.name()))
                throw invalid("cannot change name of input parameter \"" + was.name() + "\"" + remedy);
            if (!was.defaultValue().isEmpty() && is.defaultValue().isEmpty())
                throw invalid("cannot remove parameter defaults from existing function" + remedy);
        }
    }

    private static List<String> namesOf(List<Parameter> parameters) {
        return parameters.stream().map(Parameter::name).toList();
    }

    /** PL/pgSQL is only parsed. SQL is bound too, unless its types are open; that gives what it uses. */
    private Set<Dependency> checkBody(StoredRoutine routine) {
        Program program = Programs.of(routine);
        program.checkSyntax();
        Runnable restore =
                session.host.settings().override(routine.definition().options().settings());
        try {
            for (Variable variable : program.variables()) {
                if (variable.type() instanceof Variable.Written written) CompiledRoutine.read(written, engine);
            }
            return routine.definition().isSql() && !routine.definition().isPolymorphic() ? bindAll(routine) : Set.of();
        } catch (SengiException e) {
            throw Places.added(e, "the body of " + routine.definition().word() + " " + routine.title(engine.catalog()));
        } finally {
            restore.run();
        }
    }

    private Set<Dependency> bindAll(StoredRoutine routine) {
        CompiledRoutine compiled = session.compile(RoutineCall.of(routine, type -> type.type(engine.catalog())));
        Locals locals = session.activate(
                        compiled, new Object[compiled.program.variables().size()], session.context)
                .locals;
        Set<Dependency> read = new LinkedHashSet<>();
        for (SqlFragment fragment : compiled.program.fragments()) {
            CompiledSql sql = new CompiledSql(engine, fragment, Variables.Conflict.USE_COLUMN, locals);
            if (sql.statement instanceof Statement.Planned planned)
                read.addAll(sql.reads
                        .bindingTo(
                                locals, () -> StatementPlan.of(planned, engine, new DataType[0], List.of(), sql.reads))
                        .dependencies());
            if (fragment.index() == compiled.idle.length - 1 && !compiled.result.equals(SqlTypes.VOID.type()))
                SqlResults.checkFinal(sql, compiled.result);
        }
        return read;
    }

    private static SengiException invalid(String message) {
        return new SengiException(SqlState.INVALID_FUNCTION_DEFINITION, message);
    }
}
