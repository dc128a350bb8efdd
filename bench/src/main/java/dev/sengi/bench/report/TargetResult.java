package dev.sengi.bench.report;

import java.io.Serializable;

/**
 * A target, and how the run did against it.
 *
 * @param measure what {@code value} is: a unit, or the two sides of a ratio
 */
public record TargetResult(String line, String measure, double value, Bound bound, double target)
        implements Serializable {
    public enum Bound {
        AT_LEAST(">="),
        ABOVE(">"),
        AT_MOST("<="),
        BELOW("<");

        final String symbol;

        Bound(String symbol) {
            this.symbol = symbol;
        }
    }

    /** A target for a figure itself. */
    public static TargetResult of(Figure figure, Bound bound, double target) {
        return new TargetResult(figure.line(), figure.unit(), figure.value(), bound, target);
    }

    /** A target for one contender's figure over another's. */
    public static TargetResult ratio(Figure subject, Figure rival, Bound bound, double target) {
        String measure = subject.contender() + " / " + rival.contender();
        return new TargetResult(subject.line(), measure, subject.value() / rival.value(), bound, target);
    }

    public boolean met() {
        return Double.isFinite(value)
                && switch (bound) {
                    case AT_LEAST -> value >= target;
                    case ABOVE -> value > target;
                    case AT_MOST -> value <= target;
                    case BELOW -> value < target;
                };
    }

    String outcome() {
        return met() ? "met" : "MISSED";
    }
}
