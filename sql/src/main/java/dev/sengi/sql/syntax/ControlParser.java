package dev.sengi.sql.syntax;

import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.sql.syntax.Statement.Modes;
import dev.sengi.sql.syntax.Token.Kind;
import dev.sengi.type.Names;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the statements about transactions, locks and settings, each from just after its first word. */
final class ControlParser {

    private static final String TIME_ZONE = "timezone";

    /** The settings that the standard sets with no {@code to}, by the words that it has for them. */
    private static final Map<String, String> STANDARD_FORMS = Map.of(
            "names",
            "client_encoding",
            "role",
            "role",
            "schema",
            "search_path",
            "session_authorization",
            "session_authorization");

    private final Tokens in;

    ControlParser(Tokens in) {
        this.in = in;
    }

    Statement begin() {
        acceptNoise();
        return new Statement.Begin("BEGIN", modes());
    }

    Statement start() {
        in.expect("transaction");
        return new Statement.Begin("START TRANSACTION", modes());
    }

    Statement commit() {
        acceptNoise();
        return ending(new Statement.Commit());
    }

    Statement rollback() {
        acceptNoise();
        return in.accept("to") ? new Statement.RollbackTo(savepointName()) : ending(new Statement.Rollback());
    }

    Statement release() {
        return new Statement.Release(savepointName());
    }

    private Statement ending(Statement statement) {
        in.refuse("prepared");
        in.refuse("and", "chain");
        in.accept("and", "no", "chain");
        return statement;
    }

    private void acceptNoise() {
        if (!in.accept("work")) in.accept("transaction");
    }

    private String savepointName() {
        return in.accept("savepoint") && in.atStatementEnd() ? "savepoint" : in.name();
    }

    private Modes modes() {
        Isolation isolation = null;
        Boolean readOnly = null;
        Boolean deferrable = null;
        for (boolean more = !in.atStatementEnd(); more; more = in.accept(",") || !in.atStatementEnd()) {
            if (in.accept("isolation", "level")) isolation = isolation();
            else if (in.accept("read", "only")) readOnly = true;
            else if (in.accept("read", "write")) readOnly = false;
            else if (in.accept("deferrable")) deferrable = true;
            else if (in.accept("not", "deferrable")) deferrable = false;
            else throw in.expected("isolation level, read only, read write or deferrable");
        }
        return new Modes(isolation, readOnly, deferrable);
    }

    private Isolation isolation() {
        if (in.accept("serializable")) return Isolation.SERIALIZABLE;
        if (in.accept("repeatable", "read")) return Isolation.REPEATABLE_READ;
        if (in.accept("read", "committed") || in.accept("read", "uncommitted")) return Isolation.READ_COMMITTED;
        throw in.expected("read committed, repeatable read or serializable");
    }

    Statement lock() {
        in.accept("table");
        List<String> tables = in.list(() -> {
            in.accept("only");
            return in.qualifiedName();
        });
        TableLockMode mode = in.accept("in") ? lockMode() : TableLockMode.ACCESS_EXCLUSIVE;
        return new Statement.LockTables(tables, mode, in.accept("nowait") ? WaitPolicy.NO_WAIT : WaitPolicy.WAIT);
    }

    private TableLockMode lockMode() {
        for (TableLockMode mode : TableLockMode.values()) {
            if (in.accept((mode.name() + "_MODE").toLowerCase(Locale.ROOT).split("_", -1))) return mode;
        }
        throw in.expected("a lock mode, such as \"share mode\"");
    }

    Statement set() {
        if (in.accept("constraints")) {
            List<String> names = in.accept("all") ? List.of() : in.list(in::qualifiedName);
            if (!in.at("deferred") && !in.at("immediate")) throw in.expected("deferred or immediate");
            return new Statement.SetConstraints(names, in.take().is("deferred"));
        }
        boolean local = in.accept("local");
        if (!local
                && !in.at("session", "authorization")
                && !in.at("session", "characteristics")
                && !in.at("session", ".")) in.accept("session");
        if (in.accept("session", "characteristics", "as", "transaction")) {
            if (in.atStatementEnd()) throw in.expected("a transaction mode");
            return new Statement.SetCharacteristics(modes(), local);
        }
        if (in.accept("transaction")) {
            in.refuse("snapshot");
            if (in.atStatementEnd()) throw in.expected("a transaction mode");
            return new Statement.SetTransaction(modes());
        }
        if (in.accept("time", "zone")) return new Statement.SetSetting(TIME_ZONE, zone(), local);
        String name = settingName();
        String standsFor = STANDARD_FORMS.get(name);
        if (standsFor != null && !in.at("=") && !in.at("to"))
            return new Statement.SetSetting(standsFor, in.accept("default") ? null : valueOf(standsFor), local);
        if (!in.accept("=")) in.expect("to");
        return new Statement.SetSetting(
                name, in.accept("default") ? null : String.join(", ", in.list(() -> valueOf(name))), local);
    }

    /** Null for the default. */
    private @Nullable String zone() {
        if (in.accept("local") || in.accept("default")) return null;
        if (!in.accept("interval")) return value();
        String span = value();
        if (!in.accept("hour", "to", "minute") && in.accept("hour") && span.matches("[+-]?\\d+")) return span;
        return "interval '" + span + "'";
    }

    /** Each item of a search path is one name, however it is quoted. */
    private String valueOf(String setting) {
        return setting.equals("search_path") ? Names.quote(value()) : value();
    }

    private String value() {
        return in.at(Kind.STRING) || in.at(Kind.WORD) || in.at(Kind.QUOTED_NAME)
                ? in.take().text()
                : in.signedNumber();
    }

    Statement reset() {
        return new Statement.Reset(in.accept("all") ? null : settingName());
    }

    Statement show() {
        return new Statement.Show(in.accept("all") ? null : settingName());
    }

    Statement discard() {
        if (in.accept("temporary")) return Statement.Discard.TEMP;
        for (Statement.Discard what : Statement.Discard.values()) {
            if (in.accept(Words.fold(what.name()))) return what;
        }
        throw in.expected("all, plans, sequences or temp");
    }

    String settingName() {
        if (in.accept("time", "zone")) return TIME_ZONE;
        if (in.accept("session", "authorization")) return "session_authorization";
        if (in.accept("transaction", "isolation", "level")) return "transaction_isolation";
        StringBuilder name = new StringBuilder(in.name());
        while (in.accept(".")) name.append('.').append(in.name());
        return Words.fold(name.toString());
    }
}
