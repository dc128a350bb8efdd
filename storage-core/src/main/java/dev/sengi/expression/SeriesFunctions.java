package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.NUMERIC;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.WholeNumberType;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.stream.Stream;

/** {@code generate_series}. */
final class SeriesFunctions {
    private static final String NAME = "generate_series";

    private SeriesFunctions() {}

    static void declare(Functions functions) {
        for (int count = 2; count <= 3; count++) {
            // PostgreSQL finds a call with smallints ambiguous.
            functions
                    .immutable(NAME, repeated(INTEGER, count))
                    .winningTies()
                    .generates(INTEGER, (a, context) -> new Counter(INTEGER, a));
            functions
                    .immutable(NAME, repeated(BIGINT, count))
                    .generates(BIGINT, (a, context) -> new Counter(BIGINT, a));
            functions.immutable(NAME, repeated(NUMERIC, count)).generates(NUMERIC, (a, context) -> numerics(a));
        }
    }

    private static Iterator<BigDecimal> numerics(Object[] arguments) {
        BigDecimal stop = finite(arguments[1]);
        BigDecimal step = arguments.length == 2 ? BigDecimal.ONE : finite(arguments[2]);
        if (step.signum() == 0) throw zeroStep();
        return Stream.iterate(finite(arguments[0]), value -> value.compareTo(stop) != step.signum(), step::add)
                .iterator();
    }

    private static BigDecimal finite(Object value) {
        if (value instanceof BigDecimal number) return number;
        throw new SengiException(
                SqlState.INVALID_PARAMETER_VALUE, "a series cannot start, stop or step at NaN or an infinity");
    }

    private static SengiException zeroStep() {
        return new SengiException(SqlState.INVALID_PARAMETER_VALUE, "step size cannot equal zero");
    }

    private static DeclaredType[] repeated(DeclaredType type, int count) {
        return Collections.nCopies(count, type).toArray(DeclaredType[]::new);
    }

    private static final class Counter implements Iterator<Object> {
        private final WholeNumberType type;
        private final long stop;
        private final long step;
        private long value;
        private boolean overflowed;

        Counter(WholeNumberType type, Object[] arguments) {
            this.type = type;
            value = ((Number) arguments[0]).longValue();
            stop = ((Number) arguments[1]).longValue();
            step = arguments.length == 2 ? 1 : ((Number) arguments[2]).longValue();
            if (step == 0) throw zeroStep();
        }

        @Override
        public boolean hasNext() {
            return !overflowed && (step > 0 ? value <= stop : value >= stop);
        }

        @Override
        public Object next() {
            if (!hasNext()) throw new NoSuchElementException();
            long current = value;
            value += step;
            overflowed = (value < current) != (step < 0);
            return type.narrow(current);
        }
    }
}
