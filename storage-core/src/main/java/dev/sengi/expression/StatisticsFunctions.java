package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.NUMERIC;
import static dev.sengi.type.SqlTypes.REAL;
import static dev.sengi.type.SqlTypes.SMALLINT;

import dev.sengi.type.NumberType;
import dev.sengi.type.Numerics;
import dev.sengi.type.TypeErrors;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The aggregates of spread, correlation and regression. */
final class StatisticsFunctions {
    /** One figure from the sums, of which there is at least one row. */
    @FunctionalInterface
    private interface Figure {
        @Nullable
        Double of(Moments moments);
    }

    private StatisticsFunctions() {}

    static void declare(Functions functions) {
        for (String name : List.of("variance", "var_samp", "var_pop", "stddev", "stddev_samp", "stddev_pop")) {
            int lost = name.endsWith("_pop") ? 0 : 1;
            boolean root = name.startsWith("stddev");
            for (NumberType type : List.of(SMALLINT, INTEGER, BIGINT, NUMERIC))
                functions.immutable(name, type).accumulates(NUMERIC, call -> new ExactSpread(lost, root));
            Figure spread = m -> {
                if (m.count == lost) return null;
                double variance = m.xx / (m.count - lost);
                return root ? Math.sqrt(variance) : variance;
            };
            for (NumberType type : List.of(REAL, DOUBLE))
                functions.immutable(name, type).accumulates(DOUBLE, call -> new Moments(spread));
        }
        functions.immutable("regr_count", DOUBLE, DOUBLE).accumulates(BIGINT, call -> new Moments(m -> null) {
            @Override
            public Object result() {
                return (long) count;
            }
        });
        ofPairs(functions, "regr_avgx", m -> m.x / m.count);
        ofPairs(functions, "regr_avgy", m -> m.y / m.count);
        ofPairs(functions, "regr_sxx", m -> m.xx);
        ofPairs(functions, "regr_syy", m -> m.yy);
        ofPairs(functions, "regr_sxy", m -> m.xy);
        ofPairs(functions, "covar_pop", m -> m.xy / m.count);
        ofPairs(functions, "covar_samp", m -> m.count < 2 ? null : m.xy / (m.count - 1));
        ofPairs(functions, "corr", m -> m.xx == 0 || m.yy == 0 ? null : m.xy / Math.sqrt(m.xx * m.yy));
        ofPairs(functions, "regr_r2", m -> m.xx == 0 ? null : m.yy == 0 ? 1 : m.xy * m.xy / (m.xx * m.yy));
        ofPairs(functions, "regr_slope", m -> m.xx == 0 ? null : m.xy / m.xx);
        ofPairs(functions, "regr_intercept", m -> m.xx == 0 ? null : (m.y - m.x * m.xy / m.xx) / m.count);
    }

    private static void ofPairs(Functions functions, String name, Figure figure) {
        functions.immutable(name, DOUBLE, DOUBLE).accumulates(DOUBLE, call -> new Moments(figure));
    }

    /**
     * The sums of y and x, and of the products of their distances from the means, by the method of Youngs and Cramer. An
     * only argument is both y and x.
     */
    private static class Moments implements RowAccumulator {
        private final Figure figure;
        double count;
        double x;
        double y;
        double xx;
        double yy;
        double xy;

        Moments(Figure figure) {
            this.figure = figure;
        }

        @Override
        public void add(@Nullable Object[] arguments, Context context) {
            if (!(arguments[0] instanceof Number first) || !(arguments[arguments.length - 1] instanceof Number last))
                return;
            double newY = first.doubleValue();
            double newX = last.doubleValue();
            count++;
            x += newX;
            y += newY;
            double dx = newX * count - x;
            double dy = newY * count - y;
            double pairs = Math.max(1, count * (count - 1));
            // PostgreSQL rounds the two kinds of aggregate differently.
            xx += arguments.length == 1 ? dx * dx / pairs : dx * dx * (1 / pairs);
            yy += dy * dy * (1 / pairs);
            xy += dx * dy * (1 / pairs);
            if (Double.isInfinite(xx) || (arguments.length > 1 && Double.isInfinite(yy)))
                throw TypeErrors.outOfRange(DOUBLE);
        }

        @Override
        public @Nullable Object result() {
            return count == 0 ? null : figure.of(this);
        }
    }

    /** The variance or its root, from the exact sums of the values and of their squares. */
    private static final class ExactSpread implements Accumulator, RowAccumulator.Mergeable {
        /** The degrees of freedom that are lost: 1 for a sample. */
        private final int lost;

        private final boolean root;
        private long count;
        private BigDecimal sum = BigDecimal.ZERO;
        private BigDecimal squares = BigDecimal.ZERO;
        private boolean notANumber;

        ExactSpread(int lost, boolean root) {
            this.lost = lost;
            this.root = root;
        }

        @Override
        public void add(Object value) {
            count++;
            if (NUMERIC.convert((Number) value) instanceof BigDecimal exact) {
                sum = sum.add(exact);
                squares = squares.add(exact.multiply(exact));
            } else {
                notANumber = true;
            }
        }

        @Override
        public void merge(RowAccumulator later) {
            ExactSpread other = (ExactSpread) later;
            count += other.count;
            sum = sum.add(other.sum);
            squares = squares.add(other.squares);
            notANumber |= other.notANumber;
        }

        @Override
        public @Nullable Object result() {
            if (count <= lost) return null;
            if (notANumber) return Numerics.NAN;
            BigDecimal rows = BigDecimal.valueOf(count);
            BigDecimal spread = rows.multiply(squares).subtract(sum.multiply(sum));
            if (spread.signum() == 0) return BigDecimal.ZERO;
            BigDecimal variance = Numerics.divide(spread, rows.multiply(BigDecimal.valueOf(count - lost)));
            return root ? NumericPowers.sqrt(variance, variance.scale()) : variance;
        }
    }
}
