package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.ObjectKind;
import dev.sengi.sql.syntax.Statement.Define;
import dev.sengi.sql.syntax.Statement.Maintain;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Reads the statements that change or maintain tables and indexes, each from just after its first word. */
final class SchemaParser {
    private static final Set<String> MISSING_OBJECTS = Words.set("""
            aggregate cast collation database domain event extension foreign function group language materialized
            operator policy procedure publication role rule schema server statistics subscription system tablespace
            trigger type user""");

    private static final Set<String> MISSING_VACUUM_OPTIONS = Words.set("freeze verbose");

    private final Tokens in;
    private final QueryParser queries;

    /** For the query of a view or of a new table, which has the limits of a statement. */
    private final QueryParser statements;

    SchemaParser(Tokens in, QueryParser queries, QueryParser statements) {
        this.in = in;
        this.statements = statements;
        this.queries = queries;
    }

    static boolean cascade(Tokens in) {
        return !in.accept("restrict") && in.accept("cascade");
    }

    Statement create() {
        boolean orReplace = in.accept("or", "replace");
        boolean temporary = CreateTableParser.temporary(in);
        if (in.accept("view")) return createView(orReplace, temporary);
        if (in.at("recursive", "view"))
            throw in.unsupported("CREATE RECURSIVE VIEW (write WITH RECURSIVE in its query)");
        if (orReplace) throw unknownObject("CREATE OR REPLACE");
        if (in.accept("table"))
            return new CreateTableParser(in, queries.expressions(), statements).statement(temporary);
        if (in.accept("sequence")) return new SequenceParser(in).create(temporary);
        if (temporary) throw in.expected("table, sequence or view");
        if (in.accept("schema")) return new ObjectParser(in).createSchema();
        if (in.accept("type")) return new EnumParser(in).create();
        if (in.accept("cast")) return new EnumParser(in).createCast();
        boolean unique = in.accept("unique");
        if (in.accept("index")) return new IndexParser(in, queries).create(unique);
        throw unknownObject("CREATE");
    }

    Statement alter() {
        if (in.accept("table")) return new AlterTableParser(in, queries.expressions()).statement();
        if (in.accept("index")) return new IndexParser(in, queries).alter();
        ObjectKind kind = ObjectParser.kind(in);
        if (kind != null) return new ObjectParser(in).alter(kind);
        throw unknownObject("ALTER");
    }

    Statement drop() {
        if (in.accept("cast")) return new EnumParser(in).dropCast();
        ObjectKind kind = ObjectParser.kind(in);
        if (kind != null) return new ObjectParser(in).drop(kind);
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
        if (!in.atAny(MISSING_OBJECTS)) return in.expected("a kind of object, such as table or index");
        if (in.at("materialized", "view")) return in.unsupported(verb + " MATERIALIZED VIEW");
        return in.unsupported(verb + " " + in.peek().text().toUpperCase(Locale.ROOT));
    }

    private Statement createView(boolean orReplace, boolean temporary) {
        String name = CreateTableParser.newName(in, temporary);
        List<String> columns = in.at("(") ? in.nameList() : List.of();
        if (in.at("with")) throw in.unsupported("WITH on a view");
        in.expect("as");
        int start = in.position();
        int parameters = in.parameters();
        With with = statements.query().with();
        if (with != null && !with.items().stream().allMatch(item -> item.body() instanceof Select))
            throw in.unsupported("a view that changes rows in WITH");
        if (statements.takeInto() != null) throw in.unsupported("SELECT INTO in a view");
        if (in.parameters() > parameters) throw in.error(SqlState.UNDEFINED_PARAMETER, "a view cannot have parameters");
        if (in.at("with")) throw in.unsupported("WITH CHECK OPTION");
        return new Statement.CreateView(name, orReplace, columns, in.textSince(start));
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
        boolean full;
        if (in.accept("(")) {
            full = in.list(this::vacuumOption).contains(true);
            in.expect(")");
        } else {
            full = in.accept("full");
            in.refuseAny(MISSING_VACUUM_OPTIONS);
            InertStatements.acceptAnalyze(in);
        }
        return vacuum(full);
    }

    /** Returns whether it is {@code full}. */
    private boolean vacuumOption() {
        boolean full = in.accept("full");
        if (!(full || InertStatements.acceptAnalyze(in)) || !(in.at(",") || in.at(")")))
            throw in.unsupported("a VACUUM option other than a bare FULL or ANALYZE");
        return full;
    }

    private Statement vacuum(boolean full) {
        if (in.atStatementEnd()) return new Maintain("VACUUM", "VACUUM", upkeep -> upkeep.vacuum(null, full));
        List<String> tables = in.list(in::qualifiedName);
        return new Maintain("VACUUM", "VACUUM", upkeep -> tables.forEach(table -> upkeep.vacuum(table, full)));
    }
}
