package dev.sengi.sql.syntax;

import dev.sengi.expression.Quantified;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads operators by PostgreSQL's precedence. What stands between them is left to {@link OperandParser}. */
final class ExpressionParser {
    private static final int NONE = 0;
    private static final int OR = 1;
    private static final int AND = 2;
    private static final int NOT = 3;
    private static final int IS = 4;
    private static final int COMPARISON = 5;
    private static final int MATCH = 6;
    private static final int OTHER = 7;
    private static final int SUM = 8;
    private static final int PRODUCT = 9;
    private static final int POWER = 10;
    private static final int AT_TIME_ZONE = 11;
    private static final int SIGN = 12;
    private static final int SUFFIX = 13;

    private static final Set<String> PREFIXES = Set.of("~", "@", "|/", "||/");
    private static final Set<String> QUANTIFIERS = Set.of("any", "some", "all");

    private final Tokens in;
    private final QueryParser queries;
    private final OperandParser operands;
    private final int maxNesting;
    private int depth;

    ExpressionParser(Tokens in, QueryParser queries, int maxNesting) {
        this.maxNesting = maxNesting;
        this.in = in;
        this.queries = queries;
        operands = new OperandParser(in, this, queries);
    }

    Expr expression() {
        return expression(OR);
    }

    /** An expression just after an opening parenthesis, where a subquery in parentheses of its own may go on. */
    Expr inParentheses() {
        Expr first = expression();
        return first instanceof Expr.ScalarQuery start && queries.atContinuation()
                ? new Expr.ScalarQuery(queries.continued(start.query()))
                : first;
    }

    /** Stops at {@code and}, {@code or} and {@code is}, as a column's default does. */
    Expr restricted() {
        return expression(COMPARISON);
    }

    /** Stops at {@code in}, as the first argument of {@code position} does. */
    Expr beforeMatch() {
        return expression(OTHER);
    }

    /** A key of an index: a column, a call, or any expression in parentheses. */
    Expr key() {
        if (in.at("(")) return in.parenthesized(this::expression);
        if (!in.atName() && !in.peek(1).is("(")) throw in.expected("a column, a call or an expression in parentheses");
        return operands.operand();
    }

    private Expr expression(int weakest) {
        if (++depth > maxNesting) throw Limits.tooComplex("expressions are nested more than " + maxNesting + " deep");
        Expr left = prefixed();
        int previous = NONE;
        for (int level = precedence(); level >= weakest; level = precedence()) {
            if (level == COMPARISON && previous == COMPARISON) throw in.expected("parentheses around a comparison");
            left = infix(left, level);
            previous = level;
        }
        depth--;
        return left;
    }

    private Expr prefixed() {
        if (in.accept("not")) return Expr.operator("not", expression(NOT));
        if (in.accept("+")) return Expr.operator("+", expression(SIGN));
        if (in.at(Kind.SYMBOL) && PREFIXES.contains(in.peek().text()))
            return Expr.operator(in.take().text(), right(OTHER));
        if (!in.accept("-")) return TimeSyntax.withOverlaps(in, operands.operand(), operands);
        Expr operand = expression(SIGN);
        // The sign belongs to the number, or the lowest integer would be a bigint.
        if (operand instanceof Expr.Constant number
                && number.type() != null
                && !DataType.BOOLEAN.equals(number.type())) {
            String text = String.valueOf(number.text());
            return OperandParser.number(text.startsWith("-") ? text.substring(1) : "-" + text);
        }
        return Expr.operator("-", operand);
    }

    /** How tightly the next token binds what is on its left. */
    private int precedence() {
        if (OperatorNames.atCompound(in)) return OTHER;
        Token token = in.peek();
        if (token.kind() == Kind.SYMBOL) {
            return switch (token.text()) {
                case "(", ")", ",", ";", ".", "]", ":" -> NONE;
                case "=", "<>", "<", "<=", ">", ">=" -> COMPARISON;
                case "+", "-" -> SUM;
                case "*", "/", "%" -> PRODUCT;
                case "^" -> POWER;
                case "::", "[" -> SUFFIX;
                default -> OTHER;
            };
        }
        if (token.kind() != Kind.WORD) return NONE;
        return switch (token.text()) {
            case "or" -> OR;
            case "and" -> AND;
            case "is", "isnull", "notnull" -> IS;
            case "not" -> isMatch(in.peek(1)) ? MATCH : NONE;
            case "similar" -> in.peek(1).is("to") ? MATCH : NONE;
            case "collate" -> SUFFIX;
            case "at" -> in.peek(1).is("time") ? AT_TIME_ZONE : NONE;
            default -> isMatch(token) ? MATCH : NONE;
        };
    }

    private static boolean isMatch(Token token) {
        return token.is("between") || token.is("in") || token.is("like") || token.is("ilike") || token.is("similar");
    }

    private Expr infix(Expr left, int level) {
        if (level == OR || level == AND) return chain(left, level);
        if (level == IS) return test(left);
        if (level == MATCH) return match(left);
        if (level == SUFFIX) return suffix(left);
        if (level == AT_TIME_ZONE) {
            in.expect("at", "time", "zone");
            return TimeSyntax.atTimeZone(left, expression(level + 1));
        }
        int start = in.position();
        String operator = OperatorNames.take(in);
        return in.placed(
                start,
                in.atAny(QUANTIFIERS) ? quantified(left, operator) : OperatorNames.apply(operator, left, right(level)));
    }

    private Expr quantified(Expr value, String operator) {
        boolean all = in.take().is("all");
        Expr set = queries.atQuery(1)
                ? new Expr.ScalarQuery(in.parenthesized(queries::query))
                : in.parenthesized(this::inParentheses);
        if (set instanceof Expr.ScalarQuery rows) return new Expr.Quantified(value, operator, all, rows.query());
        return Expr.operator(Quantified.name(operator, !all), value, set);
    }

    private Expr right(int level) {
        return expression(level + 1);
    }

    private Expr chain(Expr first, int level) {
        String word = in.peek().text();
        List<Expr> links = new ArrayList<>(List.of(first));
        while (in.accept(word)) links.add(expression(level + 1));
        return new Expr.Operator(word, links);
    }

    private Expr test(Expr value) {
        if (in.accept("isnull")) return Expr.operator("is null", value);
        if (in.accept("notnull")) return Expr.operator("is not null", value);
        in.expect("is");
        String is = in.accept("not") ? "is not " : "is ";
        if (in.accept("distinct", "from")) return Expr.operator(is + "distinct from", value, right(IS));
        Expr normalized = new TextSyntax(in, this).normalized(value);
        if (normalized != null) return is.equals("is ") ? normalized : Expr.operator("not", normalized);
        if (in.accept("unknown")) return Expr.operator(is + "null", Expr.operator("not", value));
        if (!in.at("null") && !in.at("true") && !in.at("false"))
            throw in.expected("null, true, false or distinct from");
        return Expr.operator(is + in.take().text(), value);
    }

    private Expr match(Expr value) {
        boolean negated = in.accept("not");
        String word = in.take().text();
        if (word.equals("similar")) in.expect("to");
        if (word.endsWith("like") && in.atAny(QUANTIFIERS)) return quantified(value, negated ? "not " + word : word);
        List<Expr> parts = new ArrayList<>(List.of(value));
        if (word.equals("in")) {
            if (queries.atQuery(1)) parts.add(new Expr.ScalarQuery(in.parenthesized(queries::query)));
            else parts.addAll(in.parenthesizedList(this::inParentheses));
            if (parts.size() == 2 && parts.get(1) instanceof Expr.ScalarQuery only) {
                Expr member = new Expr.InQuery(value, only.query());
                return negated ? Expr.operator("not", member) : member;
            }
        } else if (word.equals("between")) {
            boolean symmetric = in.accept("symmetric");
            if (!symmetric) in.accept("asymmetric");
            parts.add(right(MATCH));
            in.expect("and");
            parts.add(right(MATCH));
            if (symmetric) {
                Expr either = Expr.operator(
                        "or", new Expr.Operator(word, parts), Expr.operator(word, value, parts.get(2), parts.get(1)));
                return negated ? Expr.operator("not", either) : either;
            }
        } else if (in.atAny(QUANTIFIERS)) {
            return quantified(value, negated ? "not " + word : word);
        } else {
            parts.add(right(MATCH));
            if (in.accept("escape")) parts.add(right(MATCH));
        }
        if (word.equals("similar")) return TextSyntax.similar(parts, negated);
        return new Expr.Operator(negated ? "not " + word : word, parts);
    }

    private Expr suffix(Expr value) {
        if (in.accept("::")) return operands.castOf(value);
        if (InertClauses.collation(in)) return value;
        if (in.at("[")) return ArraySyntax.subscripts(in, this, value);
        throw in.unsupported("COLLATE");
    }
}
