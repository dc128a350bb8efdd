package dev.sengi.sql.syntax;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectEditor;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.SequenceChange;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.spi.TypeChange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads {@code alter table}, whose actions run in PostgreSQL's order of passes and not in the order written. */
final class AlterTableParser {
    private enum Pass {
        DROP,
        CHANGE_TYPES,
        ADD_COLUMN,
        ADD_KEY,
        SET_NOT_NULL,
        ADD_OTHER,
        ADD_FOREIGN_KEY,
        LAST
    }

    private record Action(Pass pass, TableLockMode lock, Consumer<Session> work) {}

    private final Tokens in;
    private final ExpressionParser expressions;
    private final boolean ifExists;
    private final String table;
    private final TableElementParser elements;
    private final List<Action> actions = new ArrayList<>();
    private final Set<String> skippedColumns = new HashSet<>();
    private final List<TypeChange> typeChanges = new ArrayList<>();

    /** What the statement does to a view, a sequence or an index, if it applies to one. */
    private @Nullable BiConsumer<Session, ObjectKind> onOther;

    /** Starts just after {@code alter table}. */
    AlterTableParser(Tokens in, ExpressionParser expressions) {
        this.in = in;
        this.expressions = expressions;
        ifExists = in.accept("if", "exists");
        table = in.accept("only") && in.at("(") ? in.parenthesized(in::qualifiedName) : in.qualifiedName();
        in.accept("*");
        elements = new TableElementParser(in, expressions, table);
    }

    Statement statement() {
        if (in.accept("rename")) {
            rename();
        } else if (in.accept("set", "schema")) {
            String schema = in.name();
            onOther = (session, kind) -> session.objects().setSchema(kind, table, schema);
            addOnObjects(Pass.LAST, objects -> objects.setSchema(ObjectKind.TABLE, table, schema));
        } else {
            do {
                action();
            } while (in.accept(","));
        }
        actions.sort(Comparator.comparing(Action::pass));
        return new Statement.Define("ALTER TABLE", List.of(table), this::run);
    }

    private void run(Session session) {
        CatalogObject found = session.catalog().relation(table);
        if (found != null && found.kind() != ObjectKind.TABLE && runOnOther(session, found.kind())) return;
        // The strongest lock comes first, since strengthening one later invites a deadlock.
        TableLockMode mode = actions.stream()
                .map(Action::lock)
                .max(Comparator.naturalOrder())
                .orElse(TableLockMode.ACCESS_EXCLUSIVE);
        try {
            session.table(table, mode, WaitPolicy.WAIT);
        } catch (SengiException e) {
            if (!ifExists || !e.sqlState().equals(SqlState.UNDEFINED_TABLE)) throw e;
            session.notice(Notice.missing("relation", table));
            return;
        }
        skippedColumns.clear();
        actions.forEach(action -> action.work().accept(session));
    }

    /** Scripts say {@code alter table} of other relations too. Returns whether that is all there was to do. */
    private boolean runOnOther(Session session, ObjectKind kind) {
        if (onOther == null) return actions.isEmpty();
        onOther.accept(session, kind);
        return true;
    }

    private void add(Pass pass, Consumer<SchemaEditor> work) {
        add(pass, TableLockMode.ACCESS_EXCLUSIVE, work);
    }

    private void add(Pass pass, TableLockMode lock, Consumer<SchemaEditor> work) {
        actions.add(new Action(pass, lock, session -> work.accept(session.schema())));
    }

    private void addOnObjects(Pass pass, Consumer<ObjectEditor> work) {
        actions.add(new Action(pass, TableLockMode.ACCESS_EXCLUSIVE, session -> work.accept(session.objects())));
    }

    /** An action that changes nothing, but takes its lock, and fails if what it names is missing. */
    private void addInert(TableLockMode lock, Consumer<TableView> check) {
        actions.add(new Action(Pass.LAST, lock, session -> check.accept(requireNonNull(session.findTable(table)))));
    }

    private void rename() {

        if (in.accept("to")) {
            String newName = in.name();
            onOther = (session, kind) -> {
                if (kind == ObjectKind.INDEX) session.schema().renameIndex(table, newName);
                else session.objects().rename(kind, table, newName);
            };
            add(Pass.ADD_OTHER, schema -> schema.renameTable(table, newName));
            return;
        }
        boolean constraint = in.accept("constraint");
        if (!constraint) in.accept("column");
        String name = in.name();
        in.expect("to");
        String newName = in.name();
        if (!constraint) onOther = (session, kind) -> session.objects().renameViewColumn(table, name, newName);
        if (constraint) add(Pass.ADD_OTHER, schema -> schema.renameConstraint(table, name, newName));
        else add(Pass.ADD_OTHER, schema -> schema.renameColumn(table, name, newName));
    }

    private void action() {
        if (inertAction()) return;
        Consumer<Session> switching = TriggerParser.switching(in, table);
        if (switching != null) {
            actions.add(new Action(Pass.LAST, TableLockMode.SHARE_ROW_EXCLUSIVE, switching));
            return;
        }
        MissingFeatures.refuseTableAction(in);

        if (in.accept("add")) {
            if (elements.atConstraint()) addConstraint();
            else addColumn();
        } else if (in.accept("drop")) {
            drop();
        } else if (in.accept("validate", "constraint")) {
            String name = in.name();
            add(Pass.LAST, TableLockMode.SHARE_UPDATE_EXCLUSIVE, schema -> schema.validateConstraint(table, name));
        } else if (in.accept("alter", "constraint")) {
            String name = in.name();
            Deferral deferral = elements.deferral();
            add(Pass.LAST, schema -> schema.setDeferral(table, name, deferral));
        } else if (in.accept("alter")) {
            alterColumn();
        } else {
            throw in.expected("add, drop, alter, validate or rename");
        }
    }

    private boolean inertAction() {
        if (InertClauses.setParameters(in) || in.accept("set", "without", "cluster")) {
            addInert(TableLockMode.SHARE_UPDATE_EXCLUSIVE, view -> {});
        } else if (in.accept("cluster", "on")) {
            addInert(TableLockMode.SHARE_UPDATE_EXCLUSIVE, hasIndex(in.name()));
        } else if (in.accept("replica", "identity", "using", "index")) {
            addInert(TableLockMode.ACCESS_EXCLUSIVE, hasIndex(in.name()));
        } else if (in.accept("replica", "identity")) {
            if (!in.accept("default") && !in.accept("full")) in.expect("nothing");
            addInert(TableLockMode.ACCESS_EXCLUSIVE, view -> {});
        } else if (InertClauses.setStorage(in)
                || in.accept("disable", "row", "level", "security")
                || in.accept("no", "force", "row", "level", "security")) {
            addInert(TableLockMode.ACCESS_EXCLUSIVE, view -> {});
        } else {
            return InertClauses.owner(in);
        }
        return true;
    }

    private static Consumer<TableView> hasIndex(String name) {
        return view -> {
            if (view.indexes().stream().noneMatch(index -> index.name().equals(name)))
                throw new SengiException(
                        SqlState.UNDEFINED_OBJECT,
                        "index \"%s\" for table \"%s\" does not exist".formatted(name, view.name()));
        };
    }

    static Consumer<TableView> hasColumn(String name) {
        return view -> {
            if (view.columnIndex(name) < 0)
                throw new SengiException(
                        SqlState.UNDEFINED_COLUMN,
                        "column \"%s\" of relation \"%s\" does not exist".formatted(name, view.name()));
        };
    }

    private void addConstraint() {
        String name = elements.constraintName();
        boolean primary = in.accept("primary", "key", "using", "index");
        if (primary || in.accept("unique", "using", "index")) {
            String index = in.name();
            Deferral deferral = elements.deferral();
            add(Pass.ADD_KEY, schema -> schema.addConstraintUsingIndex(table, name, index, primary, deferral));
            return;
        }
        Constraint constraint = elements.tableConstraint(name);
        TableLockMode lock =
                constraint instanceof ForeignKey ? TableLockMode.SHARE_ROW_EXCLUSIVE : TableLockMode.ACCESS_EXCLUSIVE;
        add(
                passOf(constraint),
                lock,
                schema -> schema.addConstraint(table, constraint, elements.optionsOf(constraint)));
    }

    private static Pass passOf(Constraint constraint) {
        if (constraint instanceof UniqueKey) return Pass.ADD_KEY;
        return constraint instanceof ForeignKey ? Pass.ADD_FOREIGN_KEY : Pass.ADD_OTHER;
    }

    private void addColumn() {
        in.accept("column");
        boolean ifNotExists = in.accept("if", "not", "exists");
        TableElementParser.ColumnElement element = elements.column();
        String name = element.column().name();
        actions.add(new Action(Pass.ADD_COLUMN, TableLockMode.ACCESS_EXCLUSIVE, session -> {
            if (!elements.add(session, element.column(), ifNotExists)) skippedColumns.add(name);
        }));
        for (Constraint constraint : element.constraints()) {
            add(passOf(constraint), schema -> {
                if (!skippedColumns.contains(name))
                    schema.addConstraint(table, constraint, elements.optionsOf(constraint));
            });
        }
    }

    private void drop() {
        boolean constraint = in.accept("constraint");
        if (!constraint) in.accept("column");
        boolean forgiving = in.accept("if", "exists");
        String name = in.name();
        boolean cascade = SchemaParser.cascade(in);
        if (constraint) add(Pass.DROP, schema -> schema.dropConstraint(table, name, forgiving, cascade));
        else add(Pass.DROP, schema -> schema.dropColumn(table, name, forgiving, cascade));
    }

    private void alterColumn() {
        in.accept("column");
        String column = in.name();
        if (in.accept("set", "not", "null")) {
            add(Pass.SET_NOT_NULL, schema -> schema.setNullable(table, column, false));
        } else if (in.accept("drop", "not", "null")) {
            add(Pass.DROP, schema -> schema.setNullable(table, column, true));
        } else if (in.accept("set", "default")) {
            Expression value = elements.defaultValue(expressions.expression());
            add(Pass.ADD_OTHER, schema -> schema.setDefault(table, column, value));
        } else if (in.accept("drop", "default")) {
            add(Pass.DROP, schema -> schema.setDefault(table, column, null));
        } else if (in.accept("type") || in.accept("set", "data", "type")) {
            changeType(column);
        } else if (in.accept("drop", "expression")) {
            boolean forgiving = in.accept("if", "exists");
            add(Pass.DROP, schema -> schema.dropExpression(table, column, forgiving));
        } else if (InertClauses.setStatistics(in) || InertClauses.setParameters(in)) {
            addInert(TableLockMode.SHARE_UPDATE_EXCLUSIVE, hasColumn(column));
        } else if (in.at("set", "storage") || in.at("set", "compression")) {
            in.expect("set");
            InertClauses.columnStorage(in);
            addInert(TableLockMode.ACCESS_EXCLUSIVE, hasColumn(column));
        } else if (in.accept("add", "generated")) {
            Column.Identity kind = elements.identityKind();
            in.expect("as", "identity");
            SequenceChange options = new SequenceParser(in).identityOptions();
            addOnObjects(Pass.ADD_OTHER, objects -> objects.addIdentity(table, column, kind, options));
        } else if (in.accept("drop", "identity")) {
            boolean forgiving = in.accept("if", "exists");
            addOnObjects(Pass.DROP, objects -> objects.dropIdentity(table, column, forgiving));
        } else if (in.at("set") || in.at("restart")) {
            alterIdentity(column);
        } else {
            throw in.expected("set or drop");
        }
    }

    /** A statement's changes of type are made together: each reads the old row, and the table is rewritten once. */
    private void changeType(String column) {
        DataType type = new TypeParser(in).type();
        InertClauses.collation(in, type);
        Expression using = in.accept("using") ? StoredExpressions.of(expressions.expression(), table, "USING") : null;
        if (typeChanges.isEmpty()) add(Pass.CHANGE_TYPES, schema -> schema.changeTypes(table, typeChanges));
        typeChanges.add(new TypeChange(column, type, using));
    }

    private void alterIdentity(String column) {
        SequenceParser options = new SequenceParser(in);
        Column.Identity said = null;
        while (in.at("restart") || in.accept("set")) {
            if (said == null && in.accept("generated")) said = elements.identityKind();
            else options.option();
        }
        Column.Identity kind = said;
        addOnObjects(Pass.LAST, objects -> objects.alterIdentity(table, column, kind, options.change()));
    }
}
