package dev.sengi.sql.syntax;

import dev.sengi.schema.DataType;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the statements about prepared statements and cursors. */
final class CursorParser {
    private static final Set<String> PREPARABLE = Words.set("select values table with insert update delete merge");

    private final Tokens in;
    private final QueryParser queries;

    CursorParser(Tokens in, QueryParser queries) {
        this.in = in;
        this.queries = queries;
    }

    /** Null, having taken nothing, if another statement comes next. */
    @Nullable
    Statement statement() {
        in.refuse("prepare", "transaction");
        if (in.accept("prepare")) return prepare();
        if (in.accept("execute")) return execute();
        if (in.accept("deallocate")) {
            in.accept("prepare");
            return new Statement.Deallocate(in.accept("all") ? null : in.name());
        }
        if (in.accept("declare")) return declare();
        if (in.at("fetch") || in.at("move")) return fetch(in.take().is("move"));
        return in.accept("close") ? new Statement.Close(in.accept("all") ? null : in.name()) : null;
    }

    /** Its statement has parameters of its own, and so is parsed by itself. */
    private Statement prepare() {
        String name = in.name();
        List<DataType> types = in.at("(") ? in.parenthesizedList(new TypeParser(in)::type) : List.of();
        in.expect("as");
        if (!in.atAny(PREPARABLE) && !in.at("(")) throw in.expected("a query, insert, update, delete or merge");
        int start = in.position();
        return new Statement.Prepare(name, types, in.skipStatementFrom(start));
    }

    private Statement execute() {
        String name = in.name();
        int parameters = in.parameters();
        List<Expr> arguments = in.at("(") ? in.parenthesizedList(queries.expressions()::expression) : List.of();
        if (in.parameters() > parameters) throw in.unsupported("a parameter among the arguments of EXECUTE");
        return new Statement.Execute(name, arguments);
    }

    private Statement declare() {
        String name = in.name();
        boolean binary = false;
        while (!in.accept("cursor")) {
            in.refuse("scroll");
            if (in.accept("binary")) binary = true;
            else if (!in.accept("no", "scroll") && !in.accept("insensitive") && !in.accept("asensitive"))
                throw in.expected("cursor");
        }
        boolean withHold = !in.accept("without", "hold") && in.accept("with", "hold");
        in.expect("for");
        Select query = queries.query();
        if (withHold && !query.locking().isEmpty()) throw in.unsupported("a cursor WITH HOLD that locks rows");
        return new Statement.Declare(name, binary, withHold, query);
    }

    private Statement fetch(boolean move) {
        Statement.Direction direction = Statement.Direction.FORWARD;
        long count;
        if (in.accept("next")) {
            count = 1;
        } else if (in.accept("prior")) {
            count = -1;
        } else if (in.at("first") || in.at("last")) {
            direction = Statement.Direction.ABSOLUTE;
            count = in.take().is("first") ? 1 : -1;
        } else if (in.at("absolute") || in.at("relative")) {
            direction = in.take().is("absolute") ? Statement.Direction.ABSOLUTE : Statement.Direction.RELATIVE;
            count = number();
        } else {
            int sign = !in.accept("forward") && in.accept("backward") ? -1 : 1;
            boolean counted = in.at(Token.Kind.NUMBER) || in.at("-") || in.at("+");
            count = sign * (in.accept("all") ? Long.MAX_VALUE : counted ? number() : 1);
        }
        if (!in.accept("from")) in.accept("in");
        return new Statement.Fetch(in.name(), direction, count, move);
    }

    private long number() {
        String text = in.signedNumber();
        if (!text.matches("-?\\d{1,18}")) throw in.syntaxError("the count of rows must be a whole number");
        return Long.parseLong(text);
    }
}
