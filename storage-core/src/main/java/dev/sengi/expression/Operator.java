package dev.sengi.expression;

import dev.sengi.type.FloatingPointType;
import dev.sengi.type.TypeErrors;

/** The operators that a {@link Composite} makes known, so that they can be applied to a column at a time. */
public enum Operator {
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    DIVIDE("/"),
    REMAINDER("%"),
    EQUAL("="),
    NOT_EQUAL("<>"),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">="),
    /** Of a value, its low bound and its high one. */
    BETWEEN("between"),
    AND("and"),
    OR("or"),
    NOT("not"),
    IS_NULL("is null"),
    IS_NOT_NULL("is not null"),
    /** Of conditions each followed by its result, and last the result for when none holds. */
    CASE("case"),
    COALESCE("coalesce"),
    /** To a type without a length or precision. */
    CAST("cast");

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    static Operator named(String symbol) {
        for (Operator each : values()) {
            if (each.symbol.equals(symbol)) return each;
        }
        if (symbol.equals("!=")) return NOT_EQUAL;
        throw new IllegalArgumentException("No operator is called " + symbol);
    }

    /** Its name for {@link Scalars#call}. */
    public String symbol() {
        return symbol;
    }

    /** Whether a comparison is true of two values that compare so. */
    public boolean accepts(int order) {
        return switch (this) {
            case EQUAL -> order == 0;
            case NOT_EQUAL -> order != 0;
            case LESS -> order < 0;
            case AT_MOST -> order <= 0;
            case GREATER -> order > 0;
            case AT_LEAST -> order >= 0;
            default -> throw new IllegalStateException(this + " compares nothing.");
        };
    }

    /** Arithmetic on integers, and on the digits of numerics. Throws {@link ArithmeticException} if there is no such long. */
    public long onLongs(long a, long b) {
        if (this == ADD) return Math.addExact(a, b);
        if (this == SUBTRACT) return Math.subtractExact(a, b);
        if (this == MULTIPLY) return Math.multiplyExact(a, b);
        if (this == DIVIDE) return b == -1 ? Math.negateExact(a) : a / b;
        return a % b;
    }

    /** Arithmetic on floats; 22003 or 22012 where PostgreSQL gives those. */
    public double onDoubles(double a, double b, FloatingPointType type) {
        if (this == DIVIDE && b == 0 && !Double.isNaN(a)) throw TypeErrors.divisionByZero();
        double result = this == ADD ? a + b : this == SUBTRACT ? a - b : this == MULTIPLY ? a * b : a / b;
        boolean underflow = result == 0 && a != 0 && b != 0 && (this == MULTIPLY || this == DIVIDE);
        if ((underflow || Double.isInfinite(result)) && Double.isFinite(a) && Double.isFinite(b))
            throw TypeErrors.outOfRange(type);
        return result;
    }
}
