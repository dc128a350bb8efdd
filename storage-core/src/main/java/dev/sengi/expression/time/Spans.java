package dev.sengi.expression.time;

import dev.sengi.schema.Interval;
import dev.sengi.type.Intervals;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TimeType;
import dev.sengi.type.Times;
import dev.sengi.type.TypeErrors;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/** {@code age} and {@code overlaps}. */
public final class Spans {
    private Spans() {}

    /** The difference in years, months, days and time, as the zone's calendar and clocks show the two. */
    public static Interval age(Temporal end, Temporal start, ZoneId zone) {
        if (Times.isInfinite(end) || Times.isInfinite(start)) throw TypeErrors.outOfRange(SqlTypes.TIMESTAMP);
        if (SqlTypes.TIMESTAMP.compare(end, start) < 0) return Intervals.negate(age(start, end, zone));
        LocalDateTime to = Times.clock(end, zone);
        LocalDateTime from = Times.clock(start, zone);
        long micros = TimeType.micros(to.toLocalTime()) - TimeType.micros(from.toLocalTime());
        long days = to.getDayOfMonth() - from.getDayOfMonth() + Math.floorDiv(micros, Intervals.DAY);
        long months = to.getLong(ChronoField.PROLEPTIC_MONTH) - from.getLong(ChronoField.PROLEPTIC_MONTH);
        if (days < 0) {
            days += from.toLocalDate().lengthOfMonth();
            months--;
        }
        return Intervals.of(months, days, Math.floorMod(micros, Intervals.DAY));
    }

    /**
     * Whether two periods share an instant; null if that depends on an end that is null.
     *
     * @param ends two for each period, in either order
     */
    public static @Nullable Boolean overlap(SqlType<Object> type, @Nullable Object[] ends) {
        Range first = Range.of(type, ends[0], ends[1]);
        Range second = Range.of(type, ends[2], ends[3]);
        if (first == null || second == null) return null;
        int order = type.compare(first.start, second.start);
        Range earlier = order <= 0 ? first : second;
        Range later = order <= 0 ? second : first;
        if (earlier.end == null) return null;
        if (order != 0 && type.compare(later.start, earlier.end) < 0) return true;
        return later.end == null ? null : Boolean.valueOf(order == 0);
    }

    private record Range(Object start, @Nullable Object end) {
        static @Nullable Range of(SqlType<Object> type, @Nullable Object a, @Nullable Object b) {
            if (a == null) return b == null ? null : new Range(b, null);
            return b != null && type.compare(a, b) > 0 ? new Range(b, a) : new Range(a, b);
        }
    }
}
