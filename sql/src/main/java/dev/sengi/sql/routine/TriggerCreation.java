package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.spi.WriteEvent;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.catalog.StoredTrigger;
import dev.sengi.sql.catalog.SystemCatalog;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.Token;
import dev.sengi.sql.syntax.TriggerDefinition;
import dev.sengi.sql.syntax.ViewSource;
import dev.sengi.type.EnumLabels;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One {@code create trigger}. */
final class TriggerCreation {
    private final RoutineSession session;
    private final Session engine;
    private final RoutineStatement.CreateTrigger create;
    private final TriggerDefinition written;
    private final List<Dependency> dependencies = new ArrayList<>();

    TriggerCreation(RoutineSession session, RoutineStatement.CreateTrigger create) {
        this.session = session;
        this.create = create;
        engine = session.host.engine();
        written = create.definition();
    }

    String run() {
        SystemCatalog.refuseChange(engine, create.table());
        CatalogObject relation = engine.catalog().relation(create.table());
        if (relation != null && relation.kind() == ObjectKind.VIEW && !written.forEachRow())
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "a trigger on a view is not supported");
        TableView table = engine.table(create.table(), TableLockMode.SHARE_ROW_EXCLUSIVE, WaitPolicy.WAIT);
        dependencies.add(Dependency.on(table.id()));
        dependencies.add(Dependency.on(function().id()));
        for (String column : create.columns()) {
            Dependency used = columnOf(table, column);
            if (dependencies.contains(used))
                throw new SengiException(
                        SqlState.DUPLICATE_COLUMN, "column \"" + column + "\" specified more than once");
            dependencies.add(used);
        }
        String condition = written.condition().isEmpty() ? "" : storedCondition(table);
        Definition definition = new Definition(
                ObjectKind.TRIGGER,
                written.with(written.state(), create.columns().size(), condition)
                        .encode(),
                List.of(),
                dependencies);
        StoredTrigger old =
                StoredTrigger.of(engine.catalog(), TriggerDefinition.find(engine.catalog(), table, create.name()));
        if (old == null) engine.objects().routines().create(create.name(), definition);
        else if (create.orReplace() && !old.definition().constraint())
            engine.objects().routines().replace(old.object().id(), definition);
        else throw TriggerDefinition.taken(table, create.name());
        return "CREATE TRIGGER";
    }

    private StoredRoutine function() {
        StoredRoutine function = StoredRoutine.find(engine, new RoutineStatement.Target(create.function(), List.of()));
        String title = "function " + SchemaNames.display(create.function()) + "()";
        if (function == null) throw new SengiException(SqlState.UNDEFINED_FUNCTION, title + " does not exist");
        if (!function.definition().result().equals(RoutineType.TRIGGER))
            throw invalid(title + " must return type trigger");
        return function;
    }

    private static Dependency columnOf(TableView table, String name) {
        int position = table.columnIndex(name);
        if (position < 0)
            throw new SengiException(
                    SqlState.UNDEFINED_COLUMN,
                    "column \"%s\" of relation \"%s\" does not exist".formatted(name, table.name()));
        return new Dependency(table.id(), table.columnNumber(position));
    }

    /** The condition with a dependency in place of each column, type and stored function, so that it follows their names. */
    private String storedCondition(TableView table) {
        String text = written.condition();
        TriggerCondition bound = new TriggerCondition(session, text, RoutineType.recordOf(table.columns()));
        checkRows(bound.reads.reads(TriggerCondition.OLD), bound.reads.reads(TriggerCondition.NEW));
        List<Token> tokens = ViewSource.tokensOf(text);
        StringBuilder stored = new StringBuilder();
        int copied = 0;
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.get(i).kind() != Token.Kind.WORD && tokens.get(i).kind() != Token.Kind.QUOTED_NAME) continue;
            boolean dotted = i >= 2 && tokens.get(i - 1).is(".");
            Dependency used = meaningOf(tokens, dotted ? i - 2 : i, i, table, bound.routines);
            if (used == null) continue;
            stored.append(
                    text,
                    copied,
                    tokens.get(dotted && used.columnNumber() == 0 ? i - 2 : i).start());
            stored.append(TriggerDefinition.BOUNDARY)
                    .append(dependencies.size())
                    .append(TriggerDefinition.BOUNDARY);
            dependencies.add(used);
            copied = tokens.get(i).end();
        }
        return stored + text.substring(copied);
    }

    /** What the name from the first token to the last stands for; null if that is nothing in the catalog. */
    private @Nullable Dependency meaningOf(
            List<Token> tokens, int first, int last, TableView table, Set<Integer> called) {
        String local = tokens.get(last).text();
        String qualifier = tokens.get(first).text();
        String name = first == last ? local : SchemaNames.qualify(qualifier, local);
        Token next = last + 1 < tokens.size() ? tokens.get(last + 1) : null;
        if (next != null && next.is(".")) return null;
        if (next != null && next.is("("))
            return engine.catalog().routines(name).stream()
                    .map(CatalogObject::id)
                    .filter(called::contains)
                    .findFirst()
                    .map(Dependency::on)
                    .orElse(null);
        if (first < last && (qualifier.equals("new") || qualifier.equals("old"))) {
            Dependency column = columnOf(table, local);
            if (written.before()
                    && qualifier.equals("new")
                    && table.columns().get(table.columnIndex(local)).generation() != null)
                throw invalid("BEFORE trigger's WHEN condition cannot reference NEW generated columns");
            return column;
        }
        boolean isType = (first > 0
                        && (tokens.get(first - 1).is("::")
                                || tokens.get(first - 1).is("as")))
                || (next != null && next.kind() == Token.Kind.STRING);
        DataType type = isType ? engine.catalog().type(name) : null;
        return type == null
                ? null
                : Dependency.on(requireNonNull(EnumLabels.in(type)).id());
    }

    private void checkRows(boolean readsOld, boolean readsNew) {
        if (!written.forEachRow() && (readsOld || readsNew))
            throw invalid("statement trigger's WHEN condition cannot reference column values");
        if (readsOld && written.events().contains(WriteEvent.INSERT))
            throw invalid("INSERT trigger's WHEN condition cannot reference OLD values");
        if (readsNew && written.events().contains(WriteEvent.DELETE))
            throw invalid("DELETE trigger's WHEN condition cannot reference NEW values");
    }

    private static SengiException invalid(String message) {
        return new SengiException(SqlState.INVALID_OBJECT_DEFINITION, message);
    }
}
