package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;

/** The stated limits of SQL. Each keeps recursion or planning short, and is refused as soon as it is passed. */
public final class Limits {
    public static final int TEXT_CHARS = 100_000_000;
    /** How deep expressions may stand inside one another. A list of {@code and}, {@code or} or {@code in} is flat. */
    public static final int EXPRESSION_DEPTH = 400;

    public static final int QUERY_DEPTH = 50;
    public static final int TABLES_IN_FROM = 64;
    public static final int OUTPUT_COLUMNS = 1664;
    public static final int NAME_BYTES = 63;

    private Limits() {}

    /** Refuses an expression that has reached the given depth, if that is too deep. */
    public static void checkExpressionDepth(int depth) {
        if (depth > EXPRESSION_DEPTH)
            throw tooComplex("expressions are nested more than " + EXPRESSION_DEPTH + " deep");
    }

    static SengiException tooComplex(String what) {
        return new SengiException(SqlState.STATEMENT_TOO_COMPLEX, what + "; split the statement into simpler ones");
    }
}
