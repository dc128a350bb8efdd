package dev.sengi.sql.syntax;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Notice;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.spi.WriteEvent;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the statements about triggers. */
final class TriggerParser {
    private final Tokens in;
    private final ExpressionParser expressions;

    TriggerParser(Tokens in, ExpressionParser expressions) {
        this.in = in;
        this.expressions = expressions;
    }

    /** Null, having taken nothing, if another statement comes next. */
    @Nullable
    Statement statement() {
        if (in.accept("create", "trigger")) return create(false, false);
        if (in.accept("create", "or", "replace", "trigger")) return create(true, false);
        if (in.accept("create", "constraint", "trigger")) return create(false, true);
        if (in.accept("drop", "trigger")) return drop();
        if (in.accept("alter", "trigger")) return rename();
        if (!in.accept("comment", "on", "trigger")) return null;
        String name = in.name();
        String table = onTable();
        String text = RoutineParser.comment(in);
        return change(
                "COMMENT",
                table,
                name,
                TableLockMode.SHARE_UPDATE_EXCLUSIVE,
                (session, id) -> session.objects().routines().comment(id, text));
    }

    private String onTable() {
        in.expect("on");
        return in.qualifiedName();
    }

    private Statement create(boolean orReplace, boolean constraint) {
        String name = in.name();
        if (in.at("instead", "of")) throw in.unsupported("an INSTEAD OF trigger");
        boolean before = !constraint && in.accept("before");
        if (!before) in.expect("after");
        Set<WriteEvent> events = EnumSet.noneOf(WriteEvent.class);
        List<String> columns = List.of();
        do {
            WriteEvent event = event();
            if (!events.add(event)) throw in.syntaxError("duplicate trigger events specified");
            if (event == WriteEvent.UPDATE && in.accept("of")) columns = in.list(in::name);
        } while (in.accept("or"));
        String table = onTable();
        if (constraint && in.at("from")) throw in.unsupported("a constraint trigger with FROM");
        Deferral deferral =
                constraint ? new TableElementParser(in, expressions, table).deferral() : Deferral.NOT_DEFERRABLE;
        if (in.at("referencing")) throw in.unsupported("a trigger with transition tables (REFERENCING)");
        boolean forEachRow = false;
        if (in.accept("for")) {
            in.accept("each");
            forEachRow = in.accept("row");
            if (!forEachRow) in.expect("statement");
        }
        if (constraint && !forEachRow) throw in.expected("for each row");
        if (forEachRow && events.contains(WriteEvent.TRUNCATE)) throw in.unsupported("a TRUNCATE trigger FOR EACH ROW");
        String condition = in.accept("when") ? in.parenthesized(this::condition) : "";
        in.expect("execute");
        if (!in.accept("procedure")) in.expect("function");
        String function = RoutineParser.name(in);
        List<String> arguments = in.accept("(", ")")
                ? List.of()
                : in.parenthesizedList(() -> in.at(Token.Kind.STRING) || in.at(Token.Kind.NUMBER)
                        ? in.take().text()
                        : in.label());
        return new RoutineStatement.CreateTrigger(
                name,
                table,
                orReplace,
                function,
                columns,
                new TriggerDefinition(
                        before,
                        events,
                        forEachRow,
                        constraint,
                        deferral,
                        TriggerDefinition.ENABLED,
                        0,
                        arguments,
                        condition));
    }

    private WriteEvent event() {
        for (WriteEvent event : WriteEvent.values()) {
            if (in.accept(Words.fold(event.name()))) return event;
        }
        throw in.expected("insert, update, delete or truncate");
    }

    private String condition() {
        int start = in.position();
        expressions.expression();
        return in.textSince(start);
    }

    private Statement drop() {
        boolean ifExists = in.accept("if", "exists");
        String name = in.name();
        String table = onTable();
        boolean cascade = SchemaParser.cascade(in);
        return new Statement.Define("DROP TRIGGER", List.of(table), session -> {
            if (ifExists && session.findTable(table) == null) {
                session.notice(Notice.missing("relation", table));
                return;
            }
            TableView locked = session.table(table, TableLockMode.ACCESS_EXCLUSIVE, WaitPolicy.WAIT);
            if (ifExists && TriggerDefinition.find(session.catalog(), locked, name) == 0)
                session.notice(Notice.missing("trigger \"" + name + "\" for relation", table));
            else session.objects().routines().drop(List.of(existing(session, locked, name)), cascade);
        });
    }

    private Statement rename() {
        String name = in.name();
        String table = onTable();
        in.expect("rename", "to");
        String newName = in.name();
        return change("ALTER TRIGGER", table, name, TableLockMode.ACCESS_EXCLUSIVE, (session, id) -> {
            TableView locked = requireNonNull(session.findTable(table));
            if (!newName.equals(name) && TriggerDefinition.find(session.catalog(), locked, newName) != 0)
                throw TriggerDefinition.taken(locked, newName);
            session.objects().routines().rename(id, newName);
        });
    }

    private static Statement change(
            String tag, String table, String name, TableLockMode mode, ObjIntConsumer<Session> work) {
        return new Statement.Define(
                tag,
                List.of(table),
                session -> work.accept(session, existing(session, session.table(table, mode, WaitPolicy.WAIT), name)));
    }

    /** An action of {@code alter table} that enables or disables triggers; null if another comes next. */
    static @Nullable Consumer<Session> switching(Tokens in, String table) {
        char state;
        if (in.accept("enable", "trigger")) state = TriggerDefinition.ENABLED;
        else if (in.accept("enable", "always", "trigger")) state = TriggerDefinition.ALWAYS;
        else if (in.accept("enable", "replica", "trigger")) state = 'R';
        else if (in.accept("disable", "trigger")) state = 'D';
        else return null;
        boolean all = in.accept("all");
        String name = all || in.accept("user") ? null : in.name();
        return session -> {
            TableView locked = requireNonNull(session.findTable(table));
            if (all && state != TriggerDefinition.ENABLED) requireNoForeignKeys(session, locked);
            for (int id : name == null ? locked.triggerIds() : List.of(existing(session, locked, name))) {
                Definition old = requireNonNull(session.catalog().definition(id));
                TriggerDefinition trigger = TriggerDefinition.decode(old.body());
                String body = trigger.with(state, trigger.columnCount(), trigger.condition())
                        .encode();
                session.objects()
                        .routines()
                        .replace(id, new Definition(old.kind(), body, old.columns(), old.dependencies()));
            }
        };
    }

    /** In PostgreSQL they are among all triggers, and would go unchecked. */
    private static void requireNoForeignKeys(Session session, TableView table) {
        for (TableView each : session.tables()) {
            for (TableView.ConstraintView constraint : each.constraints()) {
                if (constraint.definition() instanceof ForeignKey key
                        && (each.id() == table.id() || key.parentTable().equals(table.shortName())))
                    throw new SengiException(
                            SqlState.FEATURE_NOT_SUPPORTED,
                            "DISABLE TRIGGER ALL is not supported where it would turn off a foreign key, such as \""
                                    + constraint.name() + "\"; use DISABLE TRIGGER USER");
            }
        }
    }

    private static int existing(Session session, TableView table, String name) {
        int id = TriggerDefinition.find(session.catalog(), table, name);
        if (id != 0) return id;
        throw new SengiException(
                SqlState.UNDEFINED_OBJECT,
                "trigger \"%s\" for table \"%s\" does not exist".formatted(name, table.name()));
    }
}
