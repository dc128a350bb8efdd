package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.Token.Kind;
import java.util.Map;

/**
 * Reads the name of an operator that stands between two operands.
 *
 * <p>The lexer takes every {@code ?} for a parameter. But no parameter can follow an operand, so here it is a character
 * of an operator, and JDBC's {@code ??} is the same character. So the parser need not know who sent the text.
 */
final class OperatorNames {
    /** What PostgreSQL calls {@code like} and its kin, and so what its dumps say. */
    private static final Map<String, String> LIKES =
            Map.of("~~", "like", "!~~", "not like", "~~*", "ilike", "!~~*", "not ilike");

    private OperatorNames() {}

    /** An operator with its operands. A dump writes {@code escape} as a call around the pattern. */
    static Expr apply(String name, Expr left, Expr right) {
        if (LIKES.containsValue(name)
                && right instanceof Expr.Call call
                && call.name().equals("like_escape")
                && call.arguments().size() == 2)
            return Expr.operator(
                    name, left, call.arguments().get(0), call.arguments().get(1));
        return Expr.operator(name, left, right);
    }

    /** Whether an operator that is not a single symbol comes next. */
    static boolean atCompound(Tokens in) {
        return in.at(Kind.PARAMETER) || in.at("operator", "(");
    }

    static String take(Tokens in) {
        if (in.accept("operator", "(")) {
            if (in.peek(1).is(".") && !in.at("public") && !in.at("pg_catalog")) {
                throw in.error(
                        SqlState.INVALID_SCHEMA_NAME, "schema \"" + in.peek().text() + "\" has no operators");
            }
            if (!in.accept("pg_catalog", ".")) in.accept("public", ".");
            String name = symbols(in);
            in.expect(")");
            return name;
        }
        return symbols(in);
    }

    private static String symbols(Tokens in) {
        if (!in.at(Kind.PARAMETER)) {
            if (!in.at(Kind.SYMBOL)) throw in.expected("an operator");
            Token symbol = in.take();
            if (LIKES.containsKey(symbol.text())) return LIKES.get(symbol.text());
            if (!symbol.is("@") || !in.at(Kind.PARAMETER) || in.peek().start() != symbol.end()) return symbol.text();
            questionMark(in);
            return "@?";
        }
        int end = questionMark(in);
        return in.peek().start() == end && (in.at("|") || in.at("&"))
                ? "?" + in.take().text()
                : "?";
    }

    /** Takes {@code ?} or {@code ??}, and tells where it ends. */
    private static int questionMark(Tokens in) {
        int end = in.takeAsSymbol().end();
        return in.at(Kind.PARAMETER) && in.peek().start() == end
                ? in.takeAsSymbol().end()
                : end;
    }
}
