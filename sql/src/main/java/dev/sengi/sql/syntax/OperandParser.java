package dev.sengi.sql.syntax;

import dev.sengi.expression.Functions;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.SpreadArray;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads what operators stand between: literals, names, calls, {@code case}, casts and subqueries. */
final class OperandParser {

    /** PostgreSQL's best known others, which are refused by name and not as unknown. */
    private static final Set<String> MISSING_CALLS = Words.set("""
            armor crypt dearmor decrypt encrypt gen_salt grouping
            pgp_sym_decrypt pgp_sym_encrypt setseed to_ascii to_tsquery to_tsvector unistr""");

    /** These are named with the schema into which their extension was installed, which may be any. */
    private static final String EXTENSION_CALLS =
            "uuid_(generate_\\w+|nil|ns_\\w+)|gen_random_(bytes|uuid)|digest|hmac";

    private static final Set<String> SESSION_VALUES =
            Words.set("current_catalog current_role current_user session_user user");

    private final Tokens in;
    private final ExpressionParser expressions;
    private final QueryParser queries;
    private final TypeParser types;

    OperandParser(Tokens in, ExpressionParser expressions, QueryParser queries) {
        this.in = in;
        this.expressions = expressions;
        this.queries = queries;
        types = new TypeParser(in);
    }

    static Expr number(String text) {
        return new Expr.Constant(Scalars.typeOfNumber(text), text);
    }

    Expr operand() {
        if (in.at(Kind.NUMBER)) return number(in.take().text());
        if (in.at(Kind.STRING)) return string();
        if (in.at(Kind.PARAMETER) || in.at(Kind.NUMBERED_PARAMETER)) return in.parameter();
        if (in.at("(")) return fieldsOf(parenthesized());
        refuseStringPrefix();
        Expr special = in.at(Kind.WORD) ? keyword() : null;
        return special != null ? special : in.placed(in.position(), named());
    }

    /** Otherwise {@code B'1'} would pass for a literal of a type {@code b}, and {@code U&'a'} for an operator's call. */
    private void refuseStringPrefix() {
        if (!in.at(Kind.WORD) || in.peek().end() != in.peek(1).start()) return;
        if ((in.at("b") || in.at("x")) && in.peek(1).kind() == Kind.STRING)
            throw in.unsupported("a string with the prefix " + in.peek().text());
        if (in.at("u", "&")
                && in.peek(1).end() == in.peek(2).start()
                && (in.peek(2).kind() == Kind.STRING || in.peek(2).kind() == Kind.QUOTED_NAME))
            throw in.unsupported("the prefix U& (write the characters, or E'\\u0061')");
    }

    /** Reads a type, and converts the value to it. */
    Expr castOf(Expr value) {
        // Dumps of old servers spell out that a literal in a view has no type.
        if (value instanceof Expr.Constant literal && literal.type() == null && in.accept("unknown")) return value;

        return ArraySyntax.cast(value, types.type());
    }

    private Expr string() {
        if (!in.at(Kind.STRING)) throw in.expected("a quoted string");
        return in.placed(in.position(), new Expr.Constant(null, in.take().text()));
    }

    private Expr fieldsOf(Expr record) {
        Expr value = record;
        while (in.accept(".")) value = new Expr.FieldOf(value, in.accept("*") ? null : in.label());
        return value;
    }

    private Expr parenthesized() {
        if (queries.atQuery(1)) return new Expr.ScalarQuery(in.parenthesized(queries::query));
        in.expect("(");
        Expr inside = expressions.inParentheses();
        if (in.at(",")) {
            List<Expr> items = new ArrayList<>(List.of(inside));
            while (in.accept(",")) items.add(expressions.expression());
            inside = new Expr.RowValue(items);
        }
        in.expect(")");
        return inside;
    }

    private @Nullable Expr keyword() {

        if (in.atAny(SESSION_VALUES)) return call(in.take().text());
        if (in.accept("null")) return new Expr.Constant(null, null);
        if (in.at("true") || in.at("false"))
            return new Expr.Constant(DataType.BOOLEAN, in.take().text());
        if (in.accept("default")) return new Expr.Default();
        if (in.accept("case")) return caseOf();
        if (in.accept("array"))
            return in.at("(")
                    ? new Expr.ArrayQuery(in.parenthesized(queries::query))
                    : ArraySyntax.constructor(in, expressions);
        if (in.accept("cast")) return in.parenthesized(this::cast);
        if (in.peek(1).kind() == Kind.STRING && in.peek(1).start() == in.peek().end() && in.accept("n"))
            return new Expr.Cast(string(), DataType.character(0));
        Expr time = TimeSyntax.operand(in, expressions);
        if (time != null) return time;
        if (types.atTypedLiteral()) {
            boolean hasLength = in.peek(1).is("(");
            DataType type = types.type();
            // A literal that is written "char 'abc'" is not cut to one character.
            boolean unlimited = !hasLength && type.equals(DataType.character(1));
            return new Expr.Cast(string(), unlimited ? DataType.character(0) : type);
        }
        if (!in.peek(1).is("(")) return null;
        in.refuseAny(MISSING_CALLS);
        if (in.accept("row", "(", ")")) return new Expr.RowValue(List.of());
        if (in.accept("row")) return new Expr.RowValue(in.parenthesizedList(expressions::expression));
        if (in.accept("exists")) return new Expr.Exists(in.parenthesized(queries::query));
        return new TextSyntax(in, expressions).call();
    }

    private Expr cast() {
        Expr value = expressions.expression();
        in.expect("as");
        return castOf(value);
    }

    private Expr caseOf() {
        List<Expr> parts = new ArrayList<>();
        boolean hasValue = !in.at("when");
        if (hasValue) parts.add(expressions.expression());
        do {
            in.expect("when");
            parts.add(expressions.expression());
            in.expect("then");
            parts.add(expressions.expression());
        } while (in.at("when"));
        if (in.accept("else")) parts.add(expressions.expression());
        in.expect("end");
        return new Expr.Operator(hasValue ? "case of" : "case", parts);
    }

    private Expr named() {
        if (!in.peek(1).is("(") && in.accept("current_schema")) return call("current_schema");
        boolean functionOnly = in.atAny(Words.FUNCTION_ONLY) && in.peek(1).is("(");
        if (!in.atName() && !functionOnly) throw in.expected("an expression");

        boolean withSchema = in.peek(1).is(".") && in.peek(3).is(".");
        String first = in.take().text();
        if (withSchema && in.accept(".")) first = SchemaNames.qualify(first, in.label());
        if (in.at("(")) return arguments(first);
        if (!in.accept(".")) return new Expr.Name(null, first);
        if (in.accept("*")) return new Expr.Star(first);
        String second = in.label();
        if (!in.at("(")) return new Expr.Name(first, second);
        boolean manyRows = Functions.BUILT_IN.isAggregate(second) || Functions.BUILT_IN.returnsSet(second);
        boolean builtIn = (first.equals("public") && manyRows)
                || (second.matches(EXTENSION_CALLS) && Functions.BUILT_IN.exists(second));
        if (builtIn || first.equals("pg_catalog")) return arguments(second);
        if (first.equals("information_schema") && second.startsWith("_pg_")) return arguments(second);
        return arguments(SchemaNames.qualify(first, second));
    }

    private Expr arguments(String function) {
        MissingFeatures.refuseFunction(in, function);
        int opening = in.position();
        in.expect("(");
        boolean distinct = in.accept("distinct");
        if (!distinct) in.accept("all");
        List<Expr> arguments;
        if (!distinct && in.at(")")) arguments = List.of();
        else if (!distinct && in.accept("*")) arguments = List.of(new Expr.Star(null));
        else arguments = NamedArguments.read(in, function, this::argument);
        List<Select.Order> order = queries.orderBy();
        in.expect(")");
        return aggregation(in.located(opening, new Expr.Call(function, arguments, distinct)), order);
    }

    /** Reads the clauses that may follow an aggregate or a window function. */
    private Expr aggregation(Expr.Call call, List<Select.Order> inner) {
        List<Select.Order> order = inner;
        boolean withinGroup = in.accept("within", "group");
        if (withinGroup) {
            if (call.distinct() || !inner.isEmpty())
                throw in.syntaxError("WITHIN GROUP cannot go with DISTINCT or another ORDER BY");
            if (!in.at("(", "order")) throw in.expected("(order by ...)");
            order = in.parenthesized(queries::orderBy);
        }
        Expr filter = null;
        if (in.accept("filter")) {
            in.expect("(", "where");
            filter = expressions.expression();
            in.expect(")");
        }
        Window over = in.accept("over") ? queries.window() : null;
        boolean plain = order.isEmpty() && filter == null && over == null && !call.distinct();
        return plain ? call : new Expr.Aggregation(call, order, withinGroup, filter, over);
    }

    private Expr argument() {
        if (!in.accept("variadic")) return expressions.expression();
        Expr array = expressions.expression();
        if (!in.at(")")) throw in.expected("the end of the arguments after VARIADIC");
        return Expr.operator(SpreadArray.NAME, array);
    }

    private static Expr call(String name, Expr... arguments) {
        return new Expr.Call(name, List.of(arguments), false);
    }
}
