package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import dev.sengi.spi.Notice;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the statements that scripts are full of, and that cannot change any answer here. */
final class InertStatements {
    /** What these bring is built in. */
    private static final Set<String> EXTENSIONS = Set.of("uuid-ossp", "pgcrypto", "citext", "plpgsql");

    private static final String WARNING = "01000";

    private final Tokens in;

    InertStatements(Tokens in) {
        this.in = in;
    }

    /** Null, having taken nothing, if another statement comes next. */
    @Nullable
    Statement statement() {
        if (in.accept("create", "extension")) return createExtension();
        if (in.accept("drop", "extension")) return dropExtension();
        if (in.accept("alter", "extension")) return alterExtension();
        if (in.accept("comment", "on", "extension")) return commentOnExtension();

        if (in.at("grant")) return privileges("GRANT");
        if (in.at("revoke")) return privileges("REVOKE");
        if (in.accept("alter", "default", "privileges")) return privileges("ALTER DEFAULT PRIVILEGES");
        if (in.at("alter", "database") && in.peek(3).is("owner")) return alterDatabase();
        return null;
    }

    private Statement createExtension() {
        in.accept("if", "not", "exists");
        extension();
        in.accept("with");
        while (true) {
            if (in.accept("schema") || in.accept("version")) InertClauses.value(in);
            else if (!in.accept("cascade")) return nothing("CREATE EXTENSION");
        }
    }

    private Statement dropExtension() {
        boolean ifExists = in.accept("if", "exists");
        for (String name : in.list(in::name)) {
            if (!ifExists && !EXTENSIONS.contains(name))
                throw in.error(SqlState.UNDEFINED_OBJECT, "extension \"" + name + "\" does not exist");
        }
        SchemaParser.cascade(in);
        return nothing("DROP EXTENSION");
    }

    private Statement alterExtension() {
        extension();
        if (!in.at("update") && !in.at("set", "schema")) throw in.unsupported("changing an extension's members");
        if (in.accept("set", "schema") || in.accept("update", "to")) InertClauses.value(in);
        else in.expect("update");
        return nothing("ALTER EXTENSION");
    }

    private Statement commentOnExtension() {
        extension();
        in.expect("is");
        if (!in.at("null") && !in.at(Token.Kind.STRING)) throw in.expected("a string or null");
        in.take();
        return nothing("COMMENT");
    }

    private void extension() {
        String name = in.name();
        if (!EXTENSIONS.contains(name)) throw in.unsupported("the extension \"" + name + '"');
    }

    private Statement alterDatabase() {
        in.expect("alter", "database");
        in.name();
        if (!InertClauses.owner(in)) throw in.expected("owner to");
        return nothing("ALTER DATABASE");
    }

    /** Reads only far enough to see that somebody is named. */
    private Statement privileges(String tag) {
        while (!in.accept("to") && !in.accept("from")) {
            if (!in.at(Token.Kind.WORD) && !in.atName() && !in.at(Token.Kind.NUMBER) && !atPunctuation())
                throw in.expected("to or from");
            in.take();
        }
        in.list(() -> {
            in.accept("group");
            return in.label();
        });
        if (!in.accept("with", "grant", "option")) in.accept("with", "admin", "option");
        if (in.accept("granted", "by")) in.label();
        SchemaParser.cascade(in);
        Notice warning = Notice.warning(WARNING, tag + " changes nothing: Sengi has one user, who may do everything");
        return new Statement.Define(tag, List.of(), session -> session.notice(warning));
    }

    private boolean atPunctuation() {
        return Stream.of(",", ".", "(", ")", "[", "]").anyMatch(in::at);
    }

    private static Statement nothing(String tag) {
        return new Statement.Define(tag, List.of(), session -> {});
    }
}
