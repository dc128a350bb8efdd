package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableDefinition;
import dev.sengi.spi.CatalogObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads {@code create table}, with a list of columns or a query. */
final class CreateTableParser {
    private static final String TEMPORARY_SCHEMA = "pg_temp";
    private static final Set<String> MISSING_OPTIONS = Words.set("inherits partition of using");

    private final Tokens in;
    private final ExpressionParser expressions;
    private final QueryParser queries;

    CreateTableParser(Tokens in, ExpressionParser expressions, QueryParser queries) {
        this.expressions = expressions;
        this.in = in;
        this.queries = queries;
    }

    /** Reads what may stand before the kind of a new object. A table may be called {@code temp}, too. */
    static boolean temporary(Tokens in) {
        if (in.accept("local", "temporary")
                || in.accept("local", "temp")
                || in.accept("global", "temporary")
                || in.accept("global", "temp")) return true;
        if (in.peek(1).is("from") || in.peek(1).is(".")) return false;
        return !in.accept("unlogged") && (in.accept("temporary") || in.accept("temp"));
    }

    static String newName(Tokens in, boolean temporary) {
        String name = in.qualifiedName();
        String schema = SchemaNames.schemaOf(name);
        if (!temporary || TEMPORARY_SCHEMA.equals(schema)) return name;
        if (schema == null) return SchemaNames.qualify(TEMPORARY_SCHEMA, name);
        throw in.error(SqlState.INVALID_TABLE_DEFINITION, "cannot create temporary relation in non-temporary schema");
    }

    /** Starts just after {@code table}. */
    Statement statement(boolean temporary) {
        boolean ifNotExists = in.accept("if", "not", "exists");
        String name = newName(in, temporary);
        if (in.at("of") || in.at("partition")) in.refuseAny(MISSING_OPTIONS);
        if (!in.at("(") || atColumnNames()) return fromQuery(name, ifNotExists);
        TableElementParser elements = new TableElementParser(in, expressions, name);
        List<Column> columns = new ArrayList<>();
        List<Constraint> constraints = new ArrayList<>();
        List<LikeClause> likes = new ArrayList<>();
        in.expect("(");
        for (boolean more = !in.at(")"); more; more = in.accept(",")) {
            if (in.accept("like")) {
                likes.add(LikeClause.read(in, columns.size()));
            } else if (elements.atConstraint()) {
                constraints.add(elements.tableConstraint(elements.constraintName()));
            } else {
                TableElementParser.ColumnElement element = elements.column();
                columns.add(element.column());
                constraints.addAll(element.constraints());
            }
        }
        in.expect(")");
        Statement.OnCommit onCommit = options();
        return new Statement.Define("CREATE TABLE", List.of(name), session -> {
            String qualified = session.objects().nameToCreate(name);
            List<Column> all = new ArrayList<>(columns);
            List<CatalogObject> models =
                    likes.stream().map(like -> like.lock(session)).toList();
            for (int i = likes.size() - 1; i >= 0; i--) likes.get(i).insertColumns(session, models.get(i), all);
            if (!elements.create(session, new TableDefinition(qualified, all, constraints, List.of()), ifNotExists))
                return;
            for (int i = 0; i < likes.size(); i++) likes.get(i).copyTheRest(session, models.get(i), qualified);
            onCommit.applyTo(session, qualified);
        });
    }

    /** Whether a list of bare names comes next, which only a query's columns have. */
    private boolean atColumnNames() {
        return !in.peek(1).is(")") && (in.peek(2).is(",") || in.peek(2).is(")"));
    }

    private Statement fromQuery(String name, boolean ifNotExists) {
        List<String> columns = in.at("(") ? in.nameList() : List.of();
        Statement.OnCommit onCommit = options();
        in.expect("as");
        in.refuse("execute");
        Select query = queries.query();
        if (queries.takeInto() != null) throw in.syntaxError("SELECT ... INTO is not allowed here");
        boolean withData = in.accept("with", "data") || !in.accept("with", "no", "data");
        return new Statement.CreateTableAs(name, ifNotExists, columns, query, withData, onCommit);
    }

    private Statement.OnCommit options() {
        InertClauses.tableStorage(in);
        Statement.OnCommit onCommit = Statement.OnCommit.UNSAID;
        if (in.accept("on", "commit", "drop")) onCommit = Statement.OnCommit.DROP;
        else if (in.accept("on", "commit", "delete", "rows")) onCommit = Statement.OnCommit.DELETE_ROWS;
        else if (in.accept("on", "commit", "preserve", "rows")) onCommit = Statement.OnCommit.PRESERVE_ROWS;
        InertClauses.tablespace(in);
        in.refuseAny(MISSING_OPTIONS);
        return onCommit;
    }
}
