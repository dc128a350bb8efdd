package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY_ELEMENT;
import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.BYTEA;
import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.INTERVAL;
import static dev.sengi.type.SqlTypes.SMALLINT;
import static dev.sengi.type.SqlTypes.TEXT;
import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Texts;
import dev.sengi.type.WholeNumberType;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The aggregates that join strings, combine truths or bits, or pick from sorted values. */
final class SummaryFunctions {
    private SummaryFunctions() {}

    static void declare(Functions functions) {
        functions.immutable("string_agg", TEXT, TEXT).collects(TEXT, call -> new Joined(false));
        functions.immutable("string_agg", BYTEA, BYTEA).collects(BYTEA, call -> new Joined(true));
        for (String name : List.of("bool_and", "every"))
            functions
                    .immutable(name, BOOLEAN)
                    .accumulates(BOOLEAN, call -> new Reduction((a, b) -> (Boolean) a && (Boolean) b));
        functions
                .immutable("bool_or", BOOLEAN)
                .accumulates(BOOLEAN, call -> new Reduction((a, b) -> (Boolean) a || (Boolean) b));
        for (WholeNumberType type : List.of(SMALLINT, INTEGER, BIGINT)) {
            declareBits(functions, "bit_and", type, (a, b) -> a & b);
            declareBits(functions, "bit_or", type, (a, b) -> a | b);
            declareBits(functions, "bit_xor", type, (a, b) -> a ^ b);
        }
        functions.immutable("mode", ANY_ELEMENT).accumulatesWithinGroup(ANY_ELEMENT, call -> new Mode(call.type()));
        for (SqlType<?> fraction : List.of(DOUBLE, DOUBLE.arrayType())) {
            boolean one = fraction.equals(DOUBLE);
            functions
                    .immutable("percentile_disc", fraction, ANY_ELEMENT)
                    .accumulatesWithinGroup(one ? ANY_ELEMENT : PseudoType.ANY_ARRAY, call -> new Percentiles(false));
            for (SqlType<?> type : List.of(DOUBLE, INTERVAL))
                functions
                        .immutable("percentile_cont", fraction, type)
                        .accumulatesWithinGroup(one ? type : type.arrayType(), call -> new Percentiles(true));
        }
    }

    private static void declareBits(
            Functions functions, String name, WholeNumberType type, LongBinaryOperator operator) {
        functions
                .immutable(name, type)
                .accumulates(
                        type,
                        call -> new Reduction((a, b) ->
                                type.narrow(operator.applyAsLong(((Number) a).longValue(), ((Number) b).longValue()))));
    }

    /** Combines the values by an associative operator. */
    private static final class Reduction implements Accumulator, RowAccumulator.Mergeable {
        private final BinaryOperator<Object> operator;
        private @Nullable Object result;

        Reduction(BinaryOperator<Object> operator) {
            this.operator = operator;
        }

        @Override
        public void add(Object value) {
            result = result == null ? value : operator.apply(result, value);
        }

        @Override
        public void merge(RowAccumulator later) {
            Object other = later.result();
            if (other != null) add(other);
        }

        @Override
        public @Nullable Object result() {
            return result;
        }
    }

    /** Puts each value but the first behind its delimiter. Bytes are held as one character each. */
    private static final class Joined implements RowAccumulator {
        private final boolean binary;
        private @Nullable StringBuilder out;

        Joined(boolean binary) {
            this.binary = binary;
        }

        @Override
        public void add(@Nullable Object[] arguments, Context context) {
            if (arguments[0] == null) return;
            if (out == null) out = new StringBuilder();
            else Texts.append(out, text(arguments[1]));
            Texts.append(out, text(arguments[0]));
        }

        private static String text(@Nullable Object value) {
            if (value instanceof byte[] bytes) return new String(bytes, StandardCharsets.ISO_8859_1);
            return value == null ? "" : (String) value;
        }

        @Override
        public @Nullable Object result() {
            if (out == null) return null;
            return binary ? out.toString().getBytes(StandardCharsets.ISO_8859_1) : out.toString();
        }
    }

    /** The first of the longest runs of equal values. */
    private static final class Mode implements Accumulator {
        private final SqlType<Object> type;
        private @Nullable Object current;
        private @Nullable Object best;
        private long run;
        private long longest;

        Mode(DataType type) {
            this.type = SqlTypes.of(type).erased();
        }

        @Override
        public void add(Object value) {
            if (current == null || type.compare(current, value) != 0) {
                current = value;
                run = 0;
            }
            if (++run <= longest) return;
            longest = run;
            best = current;
        }

        @Override
        public @Nullable Object result() {
            return best;
        }
    }

    /** Keeps only the rows that one fraction, or an array of them, points at. */
    private static final class Percentiles implements RowAccumulator {
        private final boolean continuous;
        private final Map<Long, @Nullable Object> wanted = new HashMap<>();
        private @Nullable Object fractions;
        private long rows;
        private long seen;

        Percentiles(boolean continuous) {
            this.continuous = continuous;
        }

        @Override
        public void expect(long count) {
            rows = count;
        }

        @Override
        public void add(@Nullable Object[] arguments, Context context) {
            if (seen == 0) {
                fractions = arguments[0];
                for (Object fraction :
                        fractions instanceof List<?> several ? several : Collections.singletonList(fractions)) {
                    if (fraction == null) continue;
                    wanted.put((long) Math.floor(place((Double) fraction)), null);
                    wanted.put((long) Math.ceil(place((Double) fraction)), null);
                }
            }
            wanted.replace(seen++, arguments[1]);
        }

        /** The row's number from 0, which for a continuous percentile may lie between two. */
        private double place(double fraction) {
            if (!(fraction >= 0 && fraction <= 1))
                throw new SengiException(
                        SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                        "percentile value " + fraction + " is not between 0 and 1");
            return continuous ? fraction * (double) (rows - 1) : Math.max(0, Math.ceil(fraction * (double) rows) - 1);
        }

        private Object valueAt(Object fraction) {
            double place = place((Double) fraction);
            double share = place - Math.floor(place);
            Object low = requireNonNull(wanted.get((long) place));
            if (share == 0) return low;
            Object high = requireNonNull(wanted.get((long) place + 1));
            if (low instanceof Double from) return from + share * ((Double) high - from);
            Scalar start = new Constant(DataType.INTERVAL, low);
            Scalar gap = Scalars.call("-", new Constant(DataType.INTERVAL, high), start);
            Scalar between = Scalars.call("+", Scalars.call("*", gap, new Constant(DataType.DOUBLE, share)), start);
            return requireNonNull(between.evaluate(new Object[0], () -> Instant.EPOCH));
        }

        @Override
        public @Nullable Object result() {
            if (fractions instanceof List<?> several) return ArrayValue.map(several, this::valueAt);
            return fractions == null ? null : valueAt(fractions);
        }
    }
}
