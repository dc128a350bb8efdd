package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads {@code create index} and {@code alter index}, each from just after those words. */
final class IndexParser {
    private final Tokens in;
    private final QueryParser queries;
    private final List<IndexKey> keys = new ArrayList<>();
    private final Map<Integer, String> operatorClasses = new HashMap<>();

    IndexParser(Tokens in, QueryParser queries) {
        this.in = in;
        this.queries = queries;
    }

    Statement create(boolean unique) {
        boolean concurrently = in.accept("concurrently");
        boolean ifNotExists = in.accept("if", "not", "exists");
        String name = in.at("on") && !ifNotExists ? null : in.name();
        in.expect("on");
        in.accept("only");
        String table = in.qualifiedName();
        IndexOptions.Method method = in.accept("using") ? method() : IndexOptions.Method.BTREE;
        in.parenthesizedList(() -> keys.add(key(table)));
        List<String> included = TableElementParser.included(in);
        boolean nullsDistinct = TableElementParser.nullsDistinct(in);
        InertClauses.with(in);
        InertClauses.tablespace(in);
        Expr where = queries.where();
        Expression predicate = where == null ? null : StoredExpressions.of(where, table, "an index's predicate");
        IndexDefinition index = new IndexDefinition(name, keys, included, unique, nullsDistinct, predicate);
        IndexOptions options = new IndexOptions(method, operatorClasses);
        if (concurrently) {
            return new Statement.Maintain(
                    "CREATE INDEX",
                    "CREATE INDEX CONCURRENTLY",
                    maintenance -> maintenance.createIndexConcurrently(table, index, options, ifNotExists));
        }
        return new Statement.Define(
                "CREATE INDEX",
                List.of(table),
                session -> session.schema().createIndex(table, index, options, ifNotExists));
    }

    private IndexOptions.Method method() {
        String name = in.name();
        for (IndexOptions.Method method : IndexOptions.Method.values()) {
            if (method.sqlName().equals(name)) return method;
        }
        if (name.equals("gist") || name.equals("spgist")) throw in.unsupported("the index kind " + name);
        throw in.error(SqlState.UNDEFINED_OBJECT, "access method \"" + name + "\" does not exist");
    }

    private IndexKey key(String table) {
        Expr key = queries.expressions().key();
        InertClauses.collation(in);
        if (in.atName() && !in.at("nulls")) operatorClasses.put(keys.size(), operatorClass());
        Select.Order order = queries.order(key);
        return new IndexKey(StoredExpressions.of(key, table, "an index's key"), order.descending(), order.nullsFirst());
    }

    private String operatorClass() {
        String name = in.name();
        if (in.accept(".")) name = in.label();
        if (name.endsWith("_trgm_ops")) throw in.unsupported("the operator class " + name);
        if (in.at("(")) throw in.unsupported("an operator class with parameters");
        return name;
    }

    Statement alter() {
        boolean ifExists = in.accept("if", "exists");
        String name = in.qualifiedName();
        String newName = in.accept("rename", "to") ? in.name() : null;
        if (newName == null) in.list(this::inertAction);
        return new Statement.Define("ALTER INDEX", List.of(name), session -> {
            CatalogObject found = session.catalog().relation(name);
            if (found == null && ifExists) {
                session.notice(Notice.missing("relation", name));
                return;
            }
            // As in PostgreSQL, the statement renames a table too.
            if (newName != null && found != null && found.kind() == ObjectKind.TABLE)
                session.schema().renameTable(name, newName);
            else if (newName != null) session.schema().renameIndex(name, newName);
            else if (found == null)
                throw new SengiException(
                        SqlState.UNDEFINED_TABLE, "relation \"" + SchemaNames.display(name) + "\" does not exist");
            else if (found.kind() != ObjectKind.INDEX)
                throw new SengiException(SqlState.WRONG_OBJECT_TYPE, '"' + found.name() + "\" is not an index");
        });
    }

    private boolean inertAction() {
        in.refuse("attach");
        if (in.accept("alter")) {
            in.accept("column");
            in.integer();
            if (InertClauses.setStatistics(in)) return true;
        } else if (InertClauses.setParameters(in) || InertClauses.setStorage(in) || InertClauses.owner(in)) {
            return true;
        }
        throw in.expected("rename, set or reset");
    }
}
