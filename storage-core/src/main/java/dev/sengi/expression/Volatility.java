package dev.sengi.expression;

/** PostgreSQL's three grades of function. */
public enum Volatility {
    /** The result depends on the arguments alone, as an index needs. */
    IMMUTABLE,
    /** The result holds still for a statement. */
    STABLE,
    VOLATILE;

    static Volatility stableIf(boolean stable) {
        return stable ? STABLE : IMMUTABLE;
    }
}
