package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.TableDefinition;
import dev.sengi.sql.syntax.Statement.Define;
import dev.sengi.sql.syntax.Statement.Maintain;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Reads the statements that change or maintain tables and indexes, each from just after its first word. */
final class SchemaParser {
    private static final Set<String> MISSING_OBJECTS = Words.set("""
            aggregate cast collation database domain event extension foreign function global group language local
            materialized operator or policy procedure publication recursive role rule schema sequence server statistics
            subscription system tablespace temp temporary trigger type unlogged user view""");
    private static final Set<String> MISSING_TABLE_OPTIONS = Words.set("inherits partition of using");
    private static final Set<String> MISSING_VACUUM_OPTIONS = Words.set("analyse analyze freeze verbose");

    private final Tokens in;
    private final QueryParser queries;

    SchemaParser(Tokens in, QueryParser queries) {
        this.in = in;
        this.queries = queries;
    }

    static boolean cascade(Tokens in) {
        return !in.accept("restrict") && in.accept("cascade");
    }

    Statement create() {
        if (in.accept("table") || in.accept("unlogged", "table")) return createTable();
        boolean unique = in.accept("unique");
        if (in.accept("index")) return new IndexParser(in, queries).create(unique);
        throw unknownObject("CREATE");
    }

    Statement alter() {
        if (in.accept("table")) return new AlterTableParser(in, queries.expressions()).statement();
        if (in.accept("index")) return new IndexParser(in, queries).alter();
        throw unknownObject("ALTER");
    }

    Statement drop() {
        boolean table = in.accept("table");
        if (!table && !in.accept("index")) throw unknownObject("DROP");
        boolean concurrently = !table && in.accept("concurrently");
        boolean ifExists = in.accept("if", "exists");
        List<String> names = in.list(in::qualifiedName).stream().distinct().toList();
        boolean cascade = cascade(in);
        if (table)
            return new Define("DROP TABLE", names, session -> session.schema().dropTables(names, ifExists, cascade));
        if (!concurrently) {
            return new Define(
                    "DROP INDEX",
                    List.of(),
                    session -> names.forEach(name -> session.schema().dropIndex(name, ifExists, cascade)));
        }
        if (cascade || names.size() > 1)
            throw in.unsupported("DROP INDEX CONCURRENTLY with CASCADE or several indexes");
        return new Maintain(
                "DROP INDEX",
                "DROP INDEX CONCURRENTLY",
                upkeep -> upkeep.dropIndexConcurrently(names.get(0), ifExists));
    }

    private SengiException unknownObject(String verb) {
        if (!in.atAny(MISSING_OBJECTS)) return in.expected("table or index");
        return in.unsupported(
                verb + " " + (in.at("or") ? "OR REPLACE" : in.peek().text().toUpperCase(Locale.ROOT)));
    }

    private Statement createTable() {
        boolean ifNotExists = in.accept("if", "not", "exists");
        // Only with its schema may a new table take the name of one of the catalog's.
        boolean inPublic = in.at("public", ".");
        String name = in.qualifiedName();
        refuseTableOptions();
        TableElementParser elements = new TableElementParser(in, queries.expressions(), name);
        List<Column> columns = new ArrayList<>();
        List<Constraint> constraints = new ArrayList<>();
        in.expect("(");
        for (boolean more = !in.at(")"); more; more = in.accept(",")) {
            in.refuse("like");
            if (elements.atConstraint()) {
                constraints.add(elements.tableConstraint(elements.constraintName()));
            } else {
                TableElementParser.ColumnElement element = elements.column();
                columns.add(element.column());
                constraints.addAll(element.constraints());
            }
        }
        in.expect(")");
        InertClauses.tableStorage(in);
        InertClauses.tablespace(in);
        refuseTableOptions();
        TableDefinition table = new TableDefinition(name, columns, constraints, List.of());
        return new Define(
                "CREATE TABLE",
                inPublic ? List.of() : List.of(name),
                session -> elements.create(session.schema(), table, ifNotExists));
    }

    private void refuseTableOptions() {
        if (in.at("as")) throw in.unsupported("CREATE TABLE ... AS");
        in.refuseAny(MISSING_TABLE_OPTIONS);
    }

    Statement truncate() {
        in.accept("table");
        List<String> tables = in.list(queries::tableName);
        boolean restart = !in.accept("continue", "identity") && in.accept("restart", "identity");
        boolean cascade = cascade(in);
        return new Define("TRUNCATE TABLE", tables, session -> session.schema().truncate(tables, restart, cascade));
    }

    Statement reindex() {
        if (in.at("(")) throw in.unsupported("REINDEX with options");
        boolean table = in.accept("table");
        if (!table && !in.accept("index")) throw unknownObject("REINDEX");
        boolean concurrently = in.accept("concurrently");
        String name = in.qualifiedName();
        if (concurrently) {
            return new Maintain(
                    "REINDEX",
                    "REINDEX CONCURRENTLY",
                    table
                            ? upkeep -> upkeep.reindexTableConcurrently(name)
                            : upkeep -> upkeep.reindexIndexConcurrently(name));
        }
        return new Define(
                "REINDEX",
                List.of(name),
                table
                        ? session -> session.schema().reindexTable(name)
                        : session -> session.schema().reindexIndex(name));
    }

    Statement vacuum() {
        boolean full = in.accept("full") || in.accept("(", "full", ")");
        in.refuseAny(MISSING_VACUUM_OPTIONS);
        if (in.at("(")) throw in.unsupported("a VACUUM option other than FULL");
        if (in.atStatementEnd()) return new Maintain("VACUUM", "VACUUM", upkeep -> upkeep.vacuum(null, full));
        List<String> tables = in.list(in::qualifiedName);
        return new Maintain("VACUUM", "VACUUM", upkeep -> tables.forEach(table -> upkeep.vacuum(table, full)));
    }
}
