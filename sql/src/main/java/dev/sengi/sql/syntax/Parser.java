package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Token.Kind;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Reads a script. */
public final class Parser {
    /** A script's statements, without the empty ones, and how many parameters its text has. Those that name a type which is not built in are listed by index, and must be {@linkplain #reread read again} before they run. */
    public record Parsed(
            List<Statement> statements,
            int parameterCount,
            Map<Integer, Place> namingTypes,
            boolean numbered,
            Map<Object, Integer> positions) {
        Parsed(List<Statement> statements, int parameterCount) {
            this(statements, parameterCount, Map.of(), false, Map.of());
        }
    }

    /** Where a statement starts in its script, and how many parameters come before it. */
    public record Place(int start, int parametersBefore) {}

    private static final Set<String> MISSING_STATEMENTS = Words.set("""
            cluster import listen load notify reassign refresh security unlisten""");

    private static final long LARGE_STACK_BYTES = 16 << 20;

    private final Tokens in;
    private final QueryParser queries;
    private final WriteParser writes;
    private final SchemaParser schema;
    private final ControlParser control;

    Parser(Tokens in) {
        this.in = in;
        queries = new QueryParser(in, Limits.NESTING, this::planned);
        writes = new WriteParser(in, queries);
        schema = new SchemaParser(in, new QueryParser(in, Limits.DEFINITION_NESTING), queries);
        control = new ControlParser(in);
    }

    /** Never fails: the first statement that cannot be read ends the list, as a {@link Statement.Invalid}. */
    public static Parsed parse(String sql) {
        return parse(sql, false);
    }

    /** As {@link #parse}, for text whose parameters are {@code $1}, {@code $2} and so on. It notes where its nodes stand. */
    public static Parsed parseNumbered(String sql) {
        return parse(sql, true);
    }

    private static Parsed parse(String sql, boolean numbered) {
        if (sql.length() > Limits.TEXT_CHARS) {
            String message =
                    "the text is longer than " + Limits.TEXT_CHARS + " characters; pass large values as parameters";
            return new Parsed(List.of(new Statement.Invalid(SqlState.PROGRAM_LIMIT_EXCEEDED, message, null)), 0);
        }
        try {
            Values.checkText(sql, 0);
        } catch (SengiException garbled) {
            Statement refusal = new Statement.Invalid(garbled);
            Tokens in = new Tokens(sql);
            while (!in.at(Kind.END)) in.take();
            return new Parsed(List.of(refusal), in.parameters());
        }
        try {
            return read(sql, numbered);
        } catch (StackOverflowError tooDeepForThisThread) {
            return readOnLargeStack(sql, numbered);
        }
    }

    /** The deepest definition takes more stack to read than a thread usually has, and far less to store and use. */
    private static Parsed readOnLargeStack(String sql, boolean numbered) {
        try {
            return CompletableFuture.supplyAsync(
                            () -> read(sql, numbered),
                            task -> new Thread(null, task, "sengi-parser", LARGE_STACK_BYTES).start())
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error && !(error instanceof StackOverflowError)) throw error;
            if (e.getCause() instanceof RuntimeException failure) throw failure;
            return new Parsed(List.of(new Statement.Invalid(Limits.outOfStack())), 0);
        }
    }

    /** Reads the name of a type, and nothing else. */
    public static DataType parseType(String text, TypeNames types) {
        Tokens in = new Tokens(text);
        in.types = types;
        DataType type = new TypeParser(in).type();
        if (!in.at(Kind.END)) throw in.expected("the end of the type's name");
        return type;
    }

    private static Parsed read(String sql, boolean numbered) {
        Map<Object, Integer> positions = numbered ? new IdentityHashMap<>() : Map.of();
        Tokens in = new Tokens(sql, numbered, positions);
        Parser parser = new Parser(in);
        List<Statement> statements = new ArrayList<>();
        Map<Integer, Place> namingTypes = new HashMap<>();
        try {
            while (!in.at(Kind.END)) {
                if (in.accept(";")) continue;
                Place place = new Place(in.peek().start(), in.parameters());
                in.types = name -> {
                    namingTypes.put(statements.size(), place);
                    return SqlTypes.ENUM.type();
                };
                statements.add(parser.wholeStatement());
            }
        } catch (SengiException e) {
            statements.add(new Statement.Invalid(e));
            // The parameters are still counted, so that binding them does not hide this error.
            while (!in.at(Kind.END)) in.take();
        }
        return new Parsed(statements, in.parameters(), namingTypes, numbered, positions);
    }

    /** Reads one statement of a script with the types that exist by now, which an earlier one may have made. Never fails. */
    public static Statement reread(String sql, Parsed script, Place place, TypeNames types) {
        Tokens in = new Tokens(sql, script.numbered, script.positions);
        in.skipTo(place.start, place.parametersBefore);
        in.types = types;
        try {
            return new Parser(in).wholeStatement();
        } catch (SengiException e) {
            return new Statement.Invalid(e);
        } catch (StackOverflowError e) {
            throw Limits.outOfStack();
        }
    }

    Statement wholeStatement() {
        Statement statement = withInto(statement());
        if (!in.atStatementEnd()) throw in.expected("the end of the statement");
        return statement;
    }

    private Statement withInto(Statement statement) {
        String table = queries.takeInto();
        if (table == null) return statement;
        if (statement instanceof Select query)
            return new Statement.CreateTableAs(table, false, List.of(), query, true, Statement.OnCommit.UNSAID);
        throw in.syntaxError("SELECT ... INTO is not allowed here");
    }

    private Statement statement() {
        Statement inert = new InertStatements(in).statement();
        if (inert != null) return inert;
        Statement ofCursor = new CursorParser(in, queries).statement();
        if (ofCursor != null) return ofCursor;
        Statement routine = new RoutineParser(in, queries.expressions()).statement();
        if (routine != null) return routine;
        in.refuse("refresh", "materialized", "view");
        in.refuseAny(MISSING_STATEMENTS);
        if (in.accept("explain")) {
            ExplainOptions options = new ExplainOptions(in, queries);
            return new Statement.Explain(options.analyzes(), options.showsCosts(), planned());
        }
        if (in.accept("copy")) return new CopyParser(in, queries).statement(this::planned);
        if (in.accept("begin")) return control.begin();
        if (in.accept("start")) return control.start();
        if (in.accept("commit") || in.accept("end")) return control.commit();
        if (in.accept("rollback") || in.accept("abort")) return control.rollback();
        if (in.accept("savepoint")) return new Statement.Savepoint(in.name());
        if (in.accept("release")) return control.release();
        if (in.accept("lock")) return control.lock();
        if (in.accept("set")) return control.set();
        if (in.accept("reset")) return control.reset();
        if (in.accept("show")) return control.show();
        if (in.accept("discard")) return control.discard();
        if (in.accept("comment", "on")) return new ObjectParser(in).comment();
        if (in.accept("create")) return schema.create();
        if (in.accept("alter")) return schema.alter();
        if (in.accept("drop")) return schema.drop();
        if (in.accept("truncate")) return schema.truncate();
        if (in.accept("reindex")) return schema.reindex();
        if (in.accept("vacuum")) return new UpkeepParser(in).vacuum();
        if (in.accept("analyze") || in.accept("analyse")) return new UpkeepParser(in).analyze();
        return in.accept("checkpoint") ? new Statement.Checkpoint() : planned();
    }

    private Statement.Planned planned() {
        if (in.at("with")) return queries.with(this::planned);
        if (in.accept("insert")) return writes.insert();
        if (in.accept("update")) return writes.update();
        if (in.accept("delete")) return writes.delete();
        if (in.accept("merge")) return writes.merge();
        if (!queries.atQuery(0) && !in.at("(")) throw in.expected("a statement");
        return queries.query();
    }
}
