package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY;
import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.DATE;
import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.NUMERIC;
import static dev.sengi.type.SqlTypes.REAL;
import static dev.sengi.type.SqlTypes.SMALLINT;
import static dev.sengi.type.SqlTypes.TEXT;
import static dev.sengi.type.SqlTypes.TIMESTAMP;
import static dev.sengi.type.SqlTypes.TIMESTAMPTZ;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.NumberType;
import dev.sengi.type.Numerics;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The aggregates. */
final class AggregateFunctions {
    private AggregateFunctions() {}

    static void declare(Functions functions) {
        functions.immutable("count", ANY).accumulates(BIGINT, call -> new Count());
        for (NumberType type : List.of(SMALLINT, INTEGER, BIGINT, NUMERIC)) {
            NumberType sum = type.equals(SMALLINT) || type.equals(INTEGER) ? BIGINT : NUMERIC;
            functions.immutable("sum", type).accumulates(sum, call -> new ExactSum(call.type()));
            functions.immutable("avg", type).accumulates(NUMERIC, call -> new ExactAverage(new ExactSum(call.type())));
        }
        for (NumberType type : List.of(REAL, DOUBLE)) {
            functions.immutable("sum", type).accumulates(type, call -> new FloatSum(call.type()));
            functions.immutable("avg", type).accumulates(DOUBLE, call -> new Average(new FloatSum(call.type())));
        }

        for (SqlType<?> type :
                List.of(SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE, TEXT, DATE, TIMESTAMP, TIMESTAMPTZ))
            declareExtremes(functions, type);
        for (SqlType<?> type : List.of(SqlTypes.TID, SqlTypes.BPCHAR, SqlTypes.CITEXT, SqlTypes.INET))
            declareExtremes(functions, type);
        declareExtremes(functions, SqlTypes.OID);
    }

    /** {@code min} and {@code max}, which PostgreSQL does not have for every type that has an order. */
    static void declareExtremes(Functions functions, DeclaredType type) {
        functions.immutable("min", type).accumulates(type, call -> new Extreme(call.type(), -1));
        functions.immutable("max", type).accumulates(type, call -> new Extreme(call.type(), 1));
    }

    /** Divides a sum by the count. */
    private static class Average implements Accumulator {
        final Accumulator sum;
        long count;

        Average(Accumulator sum) {
            this.sum = sum;
        }

        @Override
        public void add(Object value) {
            sum.add(value);
            count++;
        }

        @Override
        public @Nullable Object result() {
            Object total = sum.result();
            if (total instanceof BigDecimal exact) return Numerics.divide(exact, BigDecimal.valueOf(count));
            return total == null
                    ? null
                    : NumberFunctions.onFloats(Operator.DIVIDE, (Double) total, (double) count, DOUBLE);
        }
    }

    private static final class ExactAverage extends Average implements RowAccumulator.Summing {
        ExactAverage(ExactSum sum) {
            super(sum);
        }

        @Override
        public void addSum(Number total, long values) {
            sum.add(total);
            count += values;
        }

        @Override
        public void merge(RowAccumulator later) {
            ((ExactSum) sum).merge(((Average) later).sum);
            count += ((Average) later).count;
        }
    }

    /** Counts. */
    private static final class Count implements Accumulator, RowAccumulator.Mergeable {
        private long count;

        @Override
        public void merge(RowAccumulator later) {
            count += ((Count) later).count;
        }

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
    private static final class Extreme implements Accumulator, RowAccumulator.Mergeable {
        private final SqlType<Object> type;
        private final int sign;
        private @Nullable Object best;

        Extreme(DataType type, int sign) {
            this.type = SqlTypes.of(type).erased();
            this.sign = sign;
        }

        @Override
        public void add(Object value) {
            if (best == null || Integer.signum(type.compare(value, best)) != -sign) best = value;
        }

        @Override
        public void merge(RowAccumulator later) {
            Object other = later.result();
            if (other != null) add(other);
        }

        @Override
        public @Nullable Object result() {
            return best;
        }
    }

    /** Adds integers or numerics without loss, in a long for as long as they fit. */
    private static final class ExactSum implements Accumulator, RowAccumulator.Summing {
        private final DataType type;
        private long small;
        private BigDecimal large = BigDecimal.ZERO;
        /** The sum of the values that are NaN or infinite. */
        private double special;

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
            if (value instanceof Double number) {
                special += number;
                return;
            }
            long number = ((Number) value).longValue();
            long sum = small + number;
            if (((small ^ sum) & (number ^ sum)) >= 0) small = sum;
            else large = large.add(BigDecimal.valueOf(number));
        }

        @Override
        public void addSum(Number sum, long count) {
            add(sum);
        }

        @Override
        public void merge(RowAccumulator later) {
            ExactSum other = (ExactSum) later;
            if (!other.any) return;
            special += other.special;
            add(other.large);
            add(other.small);
        }

        @Override
        public @Nullable Object result() {
            if (!any) return null;
            if (special != 0) return special;
            BigDecimal sum = large.add(BigDecimal.valueOf(small));
            if (type.equals(DataType.NUMERIC)) return sum;
            if (sum.toBigInteger().bitLength() < Long.SIZE) return sum.longValue();
            throw new SengiException(SqlState.NUMERIC_VALUE_OUT_OF_RANGE, "bigint out of range");
        }
    }

    /** Adds floats, rounding each step to the type's precision. Merging two would round otherwise. */
    private static final class FloatSum implements Accumulator {
        private final boolean single;
        private double sum = -0.0;
        private boolean any;

        FloatSum(DataType type) {
            single = type.equals(DataType.REAL);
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
