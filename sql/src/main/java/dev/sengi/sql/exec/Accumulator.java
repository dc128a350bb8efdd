package dev.sengi.sql.exec;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.Values;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The running state of one aggregate in one group. It is given no nulls. */
interface Accumulator {
    void add(Object value);

    @Nullable
    Object result();

    /** Counts. */
    final class Count implements Accumulator {
        private long count;

        @Override
        public void add(Object value) {
            count++;
        }

        @Override
        public Object result() {
            return count;
        }
    }

    /** Keeps the lowest value, or with a sign of 1 the highest. Of equal ones it keeps the last, as PostgreSQL does. */
    final class Extreme implements Accumulator {
        private final int sign;
        private @Nullable Object best;

        Extreme(int sign) {
            this.sign = sign;
        }

        @Override
        public void add(Object value) {
            if (best == null || Integer.signum(Values.compare(value, best)) != -sign) best = value;
        }

        @Override
        public @Nullable Object result() {
            return best;
        }
    }

    /** Adds integers or numerics without loss, in a long for as long as they fit. */
    final class ExactSum implements Accumulator {
        private final DataType type;
        private long small;
        private BigDecimal large = BigDecimal.ZERO;
        private boolean any;

        ExactSum(DataType type) {
            this.type = type;
        }

        @Override
        public void add(Object value) {
            any = true;
            if (value instanceof BigDecimal number) {
                large = large.add(number);
                return;
            }
            long number = ((Number) value).longValue();
            long sum = small + number;
            if (((small ^ sum) & (number ^ sum)) >= 0) small = sum;
            else large = large.add(BigDecimal.valueOf(number));
        }

        @Override
        public @Nullable Object result() {
            if (!any) return null;
            BigDecimal sum = large.add(BigDecimal.valueOf(small));
            if (type.kind() == DataType.Kind.NUMERIC) return sum;
            if (sum.toBigInteger().bitLength() < Long.SIZE) return sum.longValue();
            throw new SengiException(SqlState.NUMERIC_VALUE_OUT_OF_RANGE, "bigint out of range");
        }
    }

    /** Adds floats, rounding each step to the type's precision. */
    final class FloatSum implements Accumulator {
        private final boolean single;
        private double sum = -0.0;
        private boolean any;

        FloatSum(DataType type) {
            single = type.kind() == DataType.Kind.REAL;
        }

        @Override
        public void add(Object value) {
            double number = ((Number) value).doubleValue();
            double next = single ? (float) (sum + number) : sum + number;
            if (Double.isInfinite(next) && Double.isFinite(sum) && Double.isFinite(number)) {
                throw new SengiException(SqlState.NUMERIC_VALUE_OUT_OF_RANGE, "value out of range: overflow");
            }
            sum = next;
            any = true;
        }

        @Override
        public @Nullable Object result() {
            if (!any) return null;
            if (single) return (float) sum;
            return sum;
        }
    }
}
