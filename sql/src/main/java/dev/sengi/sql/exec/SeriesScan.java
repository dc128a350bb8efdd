package dev.sengi.sql.exec;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.value.Scalar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts out one or more {@code generate_series} side by side, giving null for those that end early. */
public final class SeriesScan extends Node {
    /** One series, of integers or of bigints as its start is. */
    public static final class Counter {
        private final Scalar[] arguments;
        private final boolean wide;
        private long value;
        private long stop;
        private long step;
        private boolean done;

        /** Takes the start, the stop and perhaps the step. */
        public Counter(List<Scalar> arguments) {
            this.arguments = arguments.toArray(Scalar[]::new);
            wide = arguments.get(0).type().kind() == DataType.Kind.BIGINT;
        }

        private void start(Execution run) {
            long[] numbers = {0, 0, 1};
            done = true;
            for (int i = 0; i < arguments.length; i++) {
                if (!(run.value(arguments[i]) instanceof Number number)) return;
                numbers[i] = number.longValue();
            }
            value = numbers[0];
            stop = numbers[1];
            step = numbers[2];
            if (step == 0) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "step size cannot equal zero");
            done = false;
        }

        private @Nullable Object next() {
            if (done || (step > 0 ? value > stop : value < stop)) return null;
            long current = value;
            value += step;
            done = (value < current) != (step < 0); // It overflowed.
            if (wide) return current;
            return (int) current;
        }
    }

    private final int slot;
    private final List<Counter> counters;

    public SeriesScan(Execution run, int slot, List<Counter> counters) {
        super(run);
        this.slot = slot;
        this.counters = counters;
    }

    @Override
    public void open() {
        for (Counter counter : counters) counter.start(run);
    }

    @Override
    public boolean next() {
        run.session().checkCancelled();
        @Nullable Object[] row = new Object[counters.size()];
        boolean any = false;
        for (int i = 0; i < row.length; i++) {
            row[i] = counters.get(i).next();
            any |= row[i] != null;
        }
        run.frame[slot] = row;
        return any;
    }
}
