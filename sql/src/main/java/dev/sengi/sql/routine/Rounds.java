package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one run of a loop goes through. */
interface Rounds extends AutoCloseable {
    /** Gives the loop's variables their next values, or returns false. */
    boolean next();

    @Override
    default void close() {}

    static Rounds of(PlStep.Iteration iteration, Activation call) {
        if (iteration instanceof PlStep.Count count) return counting(count, call);
        if (iteration instanceof PlStep.EachRow rows) return overRows(rows, call);
        if (iteration instanceof PlStep.EachElement elements) return overElements(elements, call);
        SqlFragment condition = ((PlStep.While) iteration).condition();
        return () -> condition == null || call.holds(condition);
    }

    private static Rounds counting(PlStep.Count count, Activation call) {
        long from = bound(count.from(), call, "the lower bound");
        long to = bound(count.to(), call, "the upper bound");
        long size = count.step() == null ? 1 : bound(count.step(), call, "the BY value");
        if (size <= 0)
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE, "BY value of FOR loop must be greater than zero");
        return new Rounds() {
            private long value = from;

            @Override
            public boolean next() {
                if (count.reverse() ? value < to : value > to) return false;
                call.locals.values[count.counter().slot()] = (int) value;
                value += count.reverse() ? -size : size;
                return true;
            }
        };
    }

    private static int bound(SqlFragment expression, Activation call, String what) {
        if (call.evaluate(expression, DataType.INTEGER) instanceof Integer value) return value;
        throw new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, what + " of a FOR loop cannot be null");
    }

    /** The query runs to its end first, so the body may commit, roll back or change its tables. */
    private static Rounds overRows(PlStep.EachRow loop, Activation call) {
        RowQueue rows = new RowQueue(call.session.host.settings().workBytes());
        try {
            long count = call.run(loop.query(), Long.MAX_VALUE, rows::add);
            RecordFields columns = call.lastColumns;
            if (columns == null) throw new SengiException("42P11", "a FOR loop needs a statement that returns rows");
            if (count == 0)
                call.locals.assignRow(
                        loop.targets(), columns, new Object[columns.types().size()]);
            return new Rounds() {
                @Override
                public boolean next() {
                    @Nullable Object[] row = rows.poll();
                    if (row != null) call.locals.assignRow(loop.targets(), columns, row);
                    return row != null;
                }

                @Override
                public void close() {
                    rows.close();
                }
            };
        } catch (RuntimeException | Error e) {
            rows.close();
            throw e;
        }
    }

    private static Rounds overElements(PlStep.EachElement loop, Activation call) {
        Object value = call.evaluate(loop.array());
        DataType type = call.lastType;
        if (value == null)
            throw new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, "FOREACH expression must not be null");
        SqlType<?> element = SqlTypes.of(type).elementType();
        if (element == null)
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH, "FOREACH expression must yield an array, not type " + type);
        Iterator<?> items = (loop.sliced() ? List.of(value) : (List<?>) value).iterator();
        return () -> {
            if (!items.hasNext()) return false;
            Object item = items.next();
            if (item instanceof RecordValue record)
                call.locals.assignRow(
                        loop.targets(), record.fields(), record.values().toArray());
            else call.locals.assign(loop.targets().get(0), item, loop.sliced() ? type : element.type());
            return true;
        };
    }
}
