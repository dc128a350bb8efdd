package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.ObjectKind;
import dev.sengi.sql.syntax.Statement.Define;
import dev.sengi.sql.syntax.Statement.Maintain;
import dev.sengi.type.Names;
import java.util.List;
import java.util.stream.Collectors;

/** Reads the statements that change or maintain tables and indexes, each from just after its first word. */
final class SchemaParser {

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
        boolean recursive = in.accept("recursive", "view");
        if (recursive || in.accept("view")) return createView(orReplace, temporary, recursive);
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
        MissingFeatures.refuseObject(in, verb);
        return in.expected("a kind of object, such as table or index");
    }

    private Statement createView(boolean orReplace, boolean temporary, boolean recursive) {
        String name = CreateTableParser.newName(in, temporary);
        List<String> columns = recursive || in.at("(") ? in.nameList() : List.of();
        InertClauses.viewOptions(in, "with");
        in.expect("as");
        int start = in.position();
        int parameters = in.parameters();
        With with = statements.query().with();
        if (with != null && !with.items().stream().allMatch(item -> item.body() instanceof Select))
            throw in.unsupported("a view that changes rows in WITH");
        if (statements.takeInto() != null) throw in.unsupported("SELECT INTO in a view");
        if (in.parameters() > parameters) throw in.error(SqlState.UNDEFINED_PARAMETER, "a view cannot have parameters");
        if (in.at("with")) throw in.unsupported("WITH CHECK OPTION");
        String query = in.textSince(start);
        return new Statement.CreateView(name, orReplace, columns, recursive ? recursion(name, columns, query) : query);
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

    /** The query for which a recursive view stands. */
    private static String recursion(String view, List<String> columns, String query) {
        String name = Names.quote(SchemaNames.localName(view));
        String list = columns.stream().map(Names::quote).collect(Collectors.joining(", "));
        return "with recursive %s (%s) as (%s) select %s from %s".formatted(name, list, query, list, name);
    }
}
