package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Expressions;

/** The stated limits of SQL. Each keeps recursion or planning short, and is refused as soon as it is passed. */
public final class Limits {
    public static final int TEXT_CHARS = 100_000_000;
    /** How deep parentheses, calls and the like may stand inside one another. */
    public static final int NESTING = 200;
    /** The depth of an expression's tree, in which {@code a + b + c} has two. A list of {@code and} or {@code or} is flat. */
    public static final int EXPRESSION_DEPTH = 400;

    /**
     * The nesting in a definition, enough to read back the deepest stored expression. As it is printed, each level may
     * be an operand and a parenthesis, and a negative number at the bottom takes a few more.
     */
    public static final int DEFINITION_NESTING = 2 * Expressions.MAX_DEPTH + 10;

    public static final int QUERY_DEPTH = 50;
    public static final int TABLES_IN_FROM = 64;
    public static final int QUERIES_IN_WITH = 200;
    public static final int OUTPUT_COLUMNS = 1664;
    public static final int NAME_BYTES = 63;
    /** The highest {@code $n}, which is as many as PostgreSQL's protocol can count. */
    public static final int NUMBERED_PARAMETERS = 65_535;

    private Limits() {}

    /** Refuses an expression that has reached the given depth, if that is too deep. */
    public static void checkExpressionDepth(int depth) {
        if (depth > EXPRESSION_DEPTH)
            throw tooComplex("an expression is more than " + EXPRESSION_DEPTH + " operators deep");
    }

    /** For a thread whose stack is too small even for what the limits allow. */
    public static SengiException outOfStack() {
        return tooComplex("the statement is nested too deep for this thread's stack");
    }

    static SengiException tooComplex(String what) {
        return new SengiException(SqlState.STATEMENT_TOO_COMPLEX, what + "; split the statement into simpler ones");
    }
}
