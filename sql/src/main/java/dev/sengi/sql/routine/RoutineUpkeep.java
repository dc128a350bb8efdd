package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Notice;
import dev.sengi.spi.RoutineEditor;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.sql.syntax.RoutineOptions.Option;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.RoutineStatement.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Alters, renames, comments on and drops functions and procedures. */
final class RoutineUpkeep {
    /** It keeps out other changes, and lets in whoever only comes to depend on the function. Calls take no lock. */
    private static final TableLockMode TO_CHANGE = TableLockMode.SHARE_UPDATE_EXCLUSIVE;

    private final StatementHost host;
    private final Session engine;
    private final RoutineEditor editor;

    RoutineUpkeep(StatementHost host) {
        this.host = host;
        engine = host.engine();
        editor = engine.objects().routines();
    }

    /** Returns the command tag. */
    String run(RoutineStatement statement) {
        if (statement instanceof RoutineStatement.Drop drop) return drop(drop);
        if (statement instanceof RoutineStatement.Move move) return move(move);
        if (statement instanceof RoutineStatement.Comment comment) {
            editor.comment(existing(comment.kind(), comment.target()).id(), comment.text());
            return "COMMENT";
        }
        RoutineStatement.Alter alter = (RoutineStatement.Alter) statement;
        StoredRoutine routine = existing(alter.kind(), alter.target());
        editor.replace(
                routine.id(),
                changed(routine.definition(), alter.options(), host).encode());
        return "ALTER " + alter.kind();
    }

    static RoutineDefinition changed(RoutineDefinition routine, RoutineOptions change, StatementHost host) {
        Set<Option> given = change.values().keySet();
        if (routine.procedure()
                && Stream.of(
                                Option.VOLATILITY,
                                Option.NULLS,
                                Option.PARALLEL,
                                Option.LEAKPROOF,
                                Option.COST,
                                Option.ROWS)
                        .anyMatch(given::contains))
            throw new SengiException(SqlState.INVALID_FUNCTION_DEFINITION, "invalid attribute in procedure definition");
        if (given.contains(Option.ROWS) && !routine.returnsSet())
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE, "ROWS is not applicable when function does not return a set");
        RoutineOptions options = routine.options()
                .changedBy(
                        change,
                        name -> requireNonNull(
                                host.engine().context().services().setting(name, false)));
        // This tries each value.
        host.settings().override(options.settings()).run();
        return routine.with(options, routine.uses());
    }

    private String drop(RoutineStatement.Drop drop) {
        List<Integer> ids = new ArrayList<>();
        for (RoutineStatement.Target target : drop.targets()) {
            StoredRoutine routine = drop.ifExists() ? optional(drop.kind(), target) : existing(drop.kind(), target);
            if (routine != null) ids.add(routine.id());
            else engine.notice(Notice.of(title(drop.kind(), target) + " does not exist, skipping"));
        }
        editor.drop(ids, drop.cascade());
        return "DROP " + drop.kind();
    }

    private String move(RoutineStatement.Move move) {
        StoredRoutine routine = existing(move.kind(), move.target());
        CatalogObject object = routine.object();
        if (move.schema() != null && (object.temporary() || move.schema().equals("pg_temp")))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "cannot move objects into or out of temporary schemas");
        String name = editor.claimName(SchemaNames.qualify(
                Objects.requireNonNullElse(move.schema(), object.schema()),
                Objects.requireNonNullElse(move.name(), object.name())));
        StoredRoutine namesake = lockNamesake(engine, name, routine.definition());
        if (namesake != null && (namesake.id() != routine.id() || move.name() != null))
            throw new SengiException(
                    SqlState.DUPLICATE_FUNCTION, "function " + namesake.title(engine.catalog()) + " already exists");
        editor.rename(routine.id(), name);
        return "ALTER " + move.kind();
    }

    /** The function that has the claimed name and the same inputs; null if there is none. */
    static @Nullable StoredRoutine lockNamesake(Session engine, String name, RoutineDefinition routine) {
        List<RoutineType> types = StoredRoutine.typesOf(routine.inputs());
        return locked(
                engine,
                () -> StoredRoutine.named(engine.catalog(), name).stream()
                        .filter(each -> each.takes(types))
                        .findFirst()
                        .orElse(null));
    }

    /** Looks again once the lock is held, since whoever held it before may have changed anything. */
    private static @Nullable StoredRoutine locked(Session engine, Supplier<@Nullable StoredRoutine> search) {
        for (StoredRoutine found = search.get(); found != null; ) {
            engine.objects().routines().lock(found.id(), TO_CHANGE);
            StoredRoutine now = search.get();
            if (now != null && now.id() == found.id()) return now;
            found = now;
        }
        return null;
    }

    /** For {@code if exists}, which forgives a missing type too. */
    private @Nullable StoredRoutine optional(Kind kind, RoutineStatement.Target target) {
        try {
            return find(kind, target);
        } catch (SengiException e) {
            if (e.sqlState().equals(SqlState.UNDEFINED_OBJECT)) return null;
            throw e;
        }
    }

    private @Nullable StoredRoutine find(Kind kind, RoutineStatement.Target target) {
        StoredRoutine routine = locked(engine, () -> StoredRoutine.find(engine, target));
        if (routine == null || kind == Kind.ROUTINE || routine.definition().procedure() == (kind == Kind.PROCEDURE))
            return routine;
        if (target.parameters() == null) return null;
        throw new SengiException(
                SqlState.WRONG_OBJECT_TYPE,
                routine.title(engine.catalog()) + " is not a " + kind.name().toLowerCase(Locale.ROOT));
    }

    private StoredRoutine existing(Kind kind, RoutineStatement.Target target) {
        StoredRoutine routine = find(kind, target);
        if (routine == null)
            throw new SengiException(SqlState.UNDEFINED_FUNCTION, title(kind, target) + " does not exist");
        return routine;
    }

    private static String title(Kind kind, RoutineStatement.Target target) {
        List<RoutineStatement.Parameter> parameters = Objects.requireNonNullElse(target.parameters(), List.of());
        return kind.name().toLowerCase(Locale.ROOT) + " " + SchemaNames.display(target.name())
                + parameters.stream().map(RoutineStatement.Parameter::type).collect(Collectors.joining(",", "(", ")"));
    }
}
