package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.syntax.Window.Edge;
import dev.sengi.sql.syntax.Window.Unit;
import dev.sengi.type.SqlType;
import org.jspecify.annotations.Nullable;

/** Finds where the frame of each row starts, or where it ends. Neither ever moves back within a partition. */
final class FrameEdge {
    private final Execution run;
    private final Unit unit;
    private final Edge edge;
    private final boolean end;
    private final @Nullable Object offset;
    private final KeyMaker.@Nullable Part rangeKey;

    /** Over a key and an offset, the farthest key of the range. */
    private @Nullable Scalar reach;

    private long position;

    /** Computes the offset, which holds for one opening. */
    FrameEdge(Execution run, Unit unit, WindowCall.Bound bound, boolean end, KeyMaker.@Nullable Part rangeKey) {
        this.run = run;
        this.unit = unit;
        this.end = end;
        this.rangeKey = rangeKey;
        edge = bound.edge();
        Scalar given = bound.offset();
        offset = given == null ? null : checkedOffset(run, given);
        if (given != null && unit == Unit.RANGE) {
            KeyMaker.Part key = requireNonNull(rangeKey);
            reach = Scalars.call(
                    (edge == Edge.PRECEDING) != key.descending() ? "-" : "+",
                    Scalars.column(0, key.value().type()),
                    Scalars.column(1, given.type()));
        }
    }

    private static Object checkedOffset(Execution run, Scalar given) {
        Object value = run.value(given);
        if (value == null)
            throw new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, "a frame's offset must not be null");
        Scalar negative = Scalars.call("<", Scalars.constant(given.type(), value), Scalars.literal(null, "0"));
        if (run.holds(negative) || (value instanceof Double number && number.isNaN()))
            throw new SengiException(
                    SqlState.INVALID_PRECEDING_OR_FOLLOWING_SIZE, "a frame's offset must not be negative");
        return value;
    }

    /** The first row of the frame, or the one after its last. Call it for each row of a partition in turn. */
    long at(WindowPartition rows, long row) {
        if (row == 0) position = 0;
        if (edge == Edge.UNBOUNDED_PRECEDING) return 0;
        if (edge == Edge.UNBOUNDED_FOLLOWING) return rows.size();
        Object key = reach == null ? null : rows.rangeKey(row);
        if (key != null) return seek(rows, key);
        long count = offset instanceof Long given && unit != Unit.RANGE ? Math.min(given, rows.size()) : 0;
        long step = (edge == Edge.PRECEDING ? -count : count) + (end ? 1 : 0);
        if (unit == Unit.ROWS) return Math.max(0, Math.min(rows.size(), row + step));
        return rows.startOfGroup(rows.groupOf(row) + step);
    }

    private long seek(WindowPartition rows, Object key) {
        KeyMaker.Part order = requireNonNull(rangeKey);
        SqlType<Object> type = order.type().erased();
        Object limit = requireNonNull(requireNonNull(reach).evaluate(new @Nullable Object[] {key, offset}, run));
        // An infinite offset from the opposite infinity reaches every number.
        if (limit instanceof Double number && number.isNaN() && !((Double) key).isNaN()) limit = -(Double) key;
        for (; position < rows.size(); position++) {
            Object other = rows.rangeKey(position);
            int side;
            if (other == null) side = order.nullsFirst() ? -1 : 1;
            else side = order.descending() ? type.compare(limit, other) : type.compare(other, limit);
            if (side > 0 || (side == 0 && !end)) break;
        }
        return position;
    }
}
