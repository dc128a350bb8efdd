package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Notice;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.Session;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Reads {@code alter table}, whose actions run in PostgreSQL's order of passes and not in the order written. */
final class AlterTableParser {
    private enum Pass {
        DROP,
        ADD_COLUMN,
        ADD_KEY,
        SET_NOT_NULL,
        ADD_OTHER,
        ADD_FOREIGN_KEY
    }

    private record Action(Pass pass, Consumer<SchemaEditor> work) {}

    private static final Set<String> MISSING_ACTIONS = Words.set("""
            attach cluster detach disable enable force inherit no owner replica reset set validate""");

    private final Tokens in;
    private final ExpressionParser expressions;
    private final boolean ifExists;
    private final String table;
    private final TableElementParser elements;
    private final List<Action> actions = new ArrayList<>();
    private final Set<String> skippedColumns = new HashSet<>();
    private int foreignKeys;

    /** Starts just after {@code alter table}. */
    AlterTableParser(Tokens in, ExpressionParser expressions) {
        this.in = in;
        this.expressions = expressions;
        ifExists = in.accept("if", "exists");
        in.accept("only");
        table = in.qualifiedName();
        elements = new TableElementParser(in, expressions, table);
    }

    Statement statement() {
        if (in.accept("rename")) {
            rename();
        } else {
            do {
                action();
            } while (in.accept(","));
        }
        actions.sort(Comparator.comparing(Action::pass));
        return new Statement.Define("ALTER TABLE", List.of(table), this::run);
    }

    private void run(Session session) {
        // The strongest lock comes first, since strengthening one later invites a deadlock.
        TableLockMode mode =
                foreignKeys == actions.size() ? TableLockMode.SHARE_ROW_EXCLUSIVE : TableLockMode.ACCESS_EXCLUSIVE;
        try {
            session.table(table, mode, WaitPolicy.WAIT);
        } catch (SengiException e) {
            if (!ifExists || !e.sqlState().equals(SqlState.UNDEFINED_TABLE)) throw e;
            session.notice(Notice.missing("relation", table));
            return;
        }
        skippedColumns.clear();
        actions.forEach(action -> action.work().accept(session.schema()));
    }

    private void add(Pass pass, Consumer<SchemaEditor> work) {
        actions.add(new Action(pass, work));
    }

    private void rename() {
        if (in.at("constraint")) throw in.unsupported("RENAME CONSTRAINT");
        if (in.accept("to")) {
            String newName = in.name();
            add(Pass.ADD_OTHER, schema -> schema.renameTable(table, newName));
            return;
        }
        in.accept("column");
        String column = in.name();
        in.expect("to");
        String newName = in.name();
        add(Pass.ADD_OTHER, schema -> schema.renameColumn(table, column, newName));
    }

    private void action() {
        in.refuseAny(MISSING_ACTIONS);
        in.refuse("alter", "constraint");
        if (in.accept("add")) {
            if (elements.atConstraint()) addConstraint();
            else addColumn();
        } else if (in.accept("drop")) {
            drop();
        } else if (in.accept("alter")) {
            alterColumn();
        } else {
            throw in.expected("add, drop, alter or rename");
        }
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
        if (constraint instanceof ForeignKey) foreignKeys++;
        add(passOf(constraint), schema -> schema.addConstraint(table, constraint));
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
        add(Pass.ADD_COLUMN, schema -> {
            if (!schema.addColumn(table, element.column(), ifNotExists)) skippedColumns.add(name);
        });
        for (Constraint constraint : element.constraints()) {
            add(passOf(constraint), schema -> {
                if (!skippedColumns.contains(name)) schema.addConstraint(table, constraint);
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
        } else if (in.at("type") || in.at("set", "data")) {
            throw in.unsupported("changing a column's type");
        } else if (in.at("set") || in.at("drop") || in.at("add") || in.at("restart")) {
            throw in.unsupported("a change to a column other than to its default or NOT NULL");
        } else {
            throw in.expected("set or drop");
        }
    }
}
