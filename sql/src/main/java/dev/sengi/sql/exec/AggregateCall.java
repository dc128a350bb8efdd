package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;

/**
 * One aggregate to compute. An average is not one: it is a sum over a count.
 *
 * @param type that of its result
 */
public record AggregateCall(Kind kind, Scalar argument, boolean distinct, DataType type) {
    /** What is computed. */
    public enum Kind {
        COUNT,
        SUM,
        MIN,
        MAX
    }

    Accumulator start() {
        boolean floating = type.kind() == DataType.Kind.REAL || type.kind() == DataType.Kind.DOUBLE;
        return switch (kind) {
            case COUNT -> new Accumulator.Count();
            case SUM -> floating ? new Accumulator.FloatSum(type) : new Accumulator.ExactSum(type);
            case MIN -> new Accumulator.Extreme(-1);
            case MAX -> new Accumulator.Extreme(1);
        };
    }
}
