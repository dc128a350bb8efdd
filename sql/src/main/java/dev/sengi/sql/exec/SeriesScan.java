package dev.sengi.sql.exec;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts out one or more {@code generate_series} side by side, giving null for those that end early. */
public final class SeriesScan extends Node {
    /** One series, of integers or of bigints as its start is: the start, the stop and perhaps the step. */
    public record Series(List<Scalar> arguments) {}

    private final int slot;
    private final List<Series> series;

    public SeriesScan(Execution run, int slot, List<Series> series) {
        super(run);
        this.slot = slot;
        this.series = series;
    }

    @Override
    public RowSource open() {
        Counter[] counters = new Counter[series.size()];
        for (int i = 0; i < counters.length; i++)
            counters[i] = new Counter(run, series.get(i).arguments());
        return () -> {
            run.session().checkCancelled();
            @Nullable Object[] row = new Object[counters.length];
            boolean any = false;
            for (int i = 0; i < row.length; i++) {
                row[i] = counters[i].next();
                any |= row[i] != null;
            }
            run.frame[slot] = row;
            return any;
        };
    }

    private static final class Counter {
        private final boolean wide;
        private long value;
        private long stop;
        private long step;
        private boolean done = true;

        Counter(Execution run, List<Scalar> arguments) {
            wide = arguments.get(0).type().kind() == DataType.Kind.BIGINT;
            long[] numbers = {0, 0, 1};
            for (int i = 0; i < arguments.size(); i++) {
                if (!(run.value(arguments.get(i)) instanceof Number number)) return;
                numbers[i] = number.longValue();
            }
            value = numbers[0];
            stop = numbers[1];
            step = numbers[2];
            if (step == 0) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "step size cannot equal zero");
            done = false;
        }

        @Nullable
        Object next() {
            if (done || (step > 0 ? value > stop : value < stop)) return null;
            long current = value;
            value += step;
            done = (value < current) != (step < 0); // It overflowed.
            if (wide) return current;
            return (int) current;
        }
    }
}
