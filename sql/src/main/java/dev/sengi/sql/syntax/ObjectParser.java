package dev.sengi.sql.syntax;

import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectEditor;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads what is alike for schemas, sequences and views, and {@code comment on}. */
final class ObjectParser {
    private final Tokens in;

    ObjectParser(Tokens in) {
        this.in = in;
    }

    /** Takes the word for a schema, a sequence, a view or a type, if one comes next. */
    static @Nullable ObjectKind kind(Tokens in) {
        for (ObjectKind kind : List.of(ObjectKind.SCHEMA, ObjectKind.SEQUENCE, ObjectKind.VIEW, ObjectKind.TYPE)) {
            if (in.accept(kind.word())) return kind;
        }
        return null;
    }

    /** The table in {@code table.column} or {@code schema.table.column}. */
    static String tableOf(List<String> parts) {
        return parts.size() == 2 ? parts.get(0) : SchemaNames.qualify(parts.get(0), parts.get(1));
    }

    private String nameOf(ObjectKind kind) {
        return kind == ObjectKind.SCHEMA ? in.name() : in.qualifiedName();
    }

    Statement createSchema() {
        boolean ifNotExists = in.accept("if", "not", "exists");
        in.accept("authorization");
        String name = in.name();
        if (in.accept("authorization")) in.label();
        if (in.at("create") || in.at("grant")) throw in.unsupported("creating objects within CREATE SCHEMA");
        return new Statement.Define(
                "CREATE SCHEMA", List.of(), session -> session.objects().createSchema(name, ifNotExists));
    }

    Statement drop(ObjectKind kind) {
        boolean ifExists = in.accept("if", "exists");
        List<String> names = in.list(() -> nameOf(kind));
        boolean cascade = SchemaParser.cascade(in);
        return new Statement.Define(
                "DROP " + kind, List.of(), session -> session.objects().drop(kind, names, ifExists, cascade));
    }

    Statement alter(ObjectKind kind) {
        boolean ifExists = kind.nameSpace() == ObjectKind.NameSpace.RELATIONS && in.accept("if", "exists");
        String name = nameOf(kind);
        Consumer<Session> action = action(kind, name);
        return new Statement.Define("ALTER " + kind, List.of(), session -> {
            if (ifExists && session.catalog().relation(name) == null) session.notice(Notice.missing("relation", name));
            else action.accept(session);
        });
    }

    private Consumer<Session> action(ObjectKind kind, String name) {
        if (in.accept("rename", "to")) {
            String newName = in.name();
            return session -> session.objects().rename(kind, name, newName);
        }
        if (InertClauses.owner(in)
                || (kind == ObjectKind.SEQUENCE && (in.accept("set", "logged") || in.accept("set", "unlogged"))))
            return session -> session.objects().requireExisting(kind, name);
        if (kind == ObjectKind.SCHEMA) throw in.expected("rename to or owner to");
        if (in.accept("set", "schema")) {
            String schema = in.name();
            return session -> session.objects().setSchema(kind, name, schema);
        }
        if (kind == ObjectKind.TYPE) return new EnumParser(in).alter(name);
        if (kind == ObjectKind.SEQUENCE) return new SequenceParser(in).alter(name);
        if (InertClauses.viewOptions(in, "set") || InertClauses.viewOptions(in, "reset"))
            return session -> session.objects().requireExisting(kind, name);
        if (in.at("alter")) throw in.unsupported("a default for a view's column");
        in.expect("rename");
        in.accept("column");
        String column = in.name();
        in.expect("to");
        String newName = in.name();
        return session -> session.objects().renameViewColumn(name, column, newName);
    }

    /** Starts just after {@code comment on}. */
    Statement comment() {
        BiConsumer<ObjectEditor, String> target = commentTarget();
        in.expect("is");
        String text = in.accept("null") ? "" : in.string();
        return new Statement.Define("COMMENT", List.of(), session -> target.accept(session.objects(), text));
    }

    private BiConsumer<ObjectEditor, String> commentTarget() {
        if (in.accept("column")) {
            List<String> parts = new ArrayList<>(List.of(in.name()));
            while (parts.size() < 3 && in.accept(".")) parts.add(in.label());
            if (parts.size() == 1) throw in.syntaxError("column name must be qualified");
            return (editor, text) -> editor.commentOnColumn(tableOf(parts), parts.get(parts.size() - 1), text);
        }
        if (in.accept("constraint")) {
            String constraint = in.name();
            in.expect("on");
            String table = in.qualifiedName();
            return (editor, text) -> editor.commentOnConstraint(table, constraint, text);
        }
        for (ObjectKind kind : ObjectKind.values()) {
            if (kind == ObjectKind.FUNCTION || kind == ObjectKind.TRIGGER) continue;
            if (!in.accept(kind.word())) continue;
            String name = nameOf(kind);
            return (editor, text) -> editor.comment(kind, name, text);
        }
        MissingFeatures.refuseObject(in, "COMMENT ON");
        throw in.expected("a kind of object");
    }
}
