package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.DATE;
import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.INTERVAL;
import static dev.sengi.type.SqlTypes.TIME;
import static dev.sengi.type.SqlTypes.TIMESTAMP;
import static dev.sengi.type.SqlTypes.TIMESTAMPTZ;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.time.TimeMakers;
import dev.sengi.schema.Interval;
import dev.sengi.type.CalendarType;
import dev.sengi.type.Intervals;
import dev.sengi.type.SqlType;
import dev.sengi.type.TimeType;
import dev.sengi.type.Times;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arithmetic of dates, times and intervals, and the aggregates of times and intervals. */
final class TimeOperatorFunctions {
    private TimeOperatorFunctions() {}

    static void declare(Functions functions) {
        functions.immutable("+", DATE, INTEGER).returns(DATE, (LocalDate date, Integer days) -> plusDays(date, days));
        functions.immutable("+", INTEGER, DATE).returns(DATE, (Integer days, LocalDate date) -> plusDays(date, days));
        functions
                .immutable("-", DATE, INTEGER)
                .returns(DATE, (LocalDate date, Integer days) -> plusDays(date, -(long) days));
        functions.immutable("-", DATE, DATE).returns(INTEGER, TimeOperatorFunctions::daysBetween);
        functions.immutable("+", DATE, TIME).returns(TIMESTAMP, TimeMakers::timestamp);
        functions
                .immutable("+", TIME, DATE)
                .returns(TIMESTAMP, (LocalTime time, LocalDate date) -> TimeMakers.timestamp(date, time));
        functions
                .immutable("-", TIME, TIME)
                .returns(
                        INTERVAL,
                        (LocalTime a, LocalTime b) -> new Interval(0, 0, TimeType.micros(a) - TimeType.micros(b)));
        for (CalendarType type : List.of(TIMESTAMP, TIMESTAMPTZ))
            functions.immutable("-", type, type).returns(INTERVAL, Intervals::between);
        for (SqlType<?> type : List.of(DATE, TIME, TIMESTAMP, TIMESTAMPTZ)) {
            SqlType<?> result = type.equals(DATE) ? TIMESTAMP : type;
            Volatility volatility = TimeFunctions.volatilityOn(type);
            functions
                    .declare("+", volatility, type, INTERVAL)
                    .computes(result, (a, context) -> plus(a[0], (Interval) a[1], context.timeZone()));
            functions
                    .declare("+", volatility, INTERVAL, type)
                    .computes(result, (a, context) -> plus(a[1], (Interval) a[0], context.timeZone()));
            functions
                    .declare("-", volatility, type, INTERVAL)
                    .computes(
                            result, (a, context) -> plus(a[0], Intervals.negate((Interval) a[1]), context.timeZone()));
        }

        functions.immutable("-", INTERVAL).returns(INTERVAL, Intervals::negate);
        functions.immutable("+", INTERVAL, INTERVAL).returns(INTERVAL, Intervals::plus);
        functions.immutable("-", INTERVAL, INTERVAL).returns(INTERVAL, Intervals::minus);
        functions.immutable("*", INTERVAL, DOUBLE).returns(INTERVAL, Intervals::times);
        functions
                .immutable("*", DOUBLE, INTERVAL)
                .returns(INTERVAL, (Double factor, Interval span) -> Intervals.times(span, factor));
        functions.immutable("/", INTERVAL, DOUBLE).returns(INTERVAL, Intervals::dividedBy);

        functions.immutable("sum", INTERVAL).accumulates(INTERVAL, call -> new IntervalSum(false));
        functions.immutable("avg", INTERVAL).accumulates(INTERVAL, call -> new IntervalSum(true));
        AggregateFunctions.declareExtremes(functions, TIME);
        AggregateFunctions.declareExtremes(functions, INTERVAL);
    }

    /** A date, time or timestamp plus an interval. */
    static Temporal plus(Object start, Interval span, ZoneId zone) {
        if (start instanceof Instant instant) return Intervals.addTo(instant, span, zone);
        if (start instanceof LocalTime time) return TimeType.plus(time, span.micros());
        return Intervals.addTo(Times.fit(Times.inUtc(start)), span);
    }

    private static LocalDate plusDays(LocalDate date, long days) {
        return Times.isInfinite(date) ? date : Times.fit(date.plusDays(days));
    }

    private static int daysBetween(LocalDate end, LocalDate start) {
        if (Times.isInfinite(end) || Times.isInfinite(start))
            throw new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "cannot subtract infinite dates");
        return (int) (end.toEpochDay() - start.toEpochDay());
    }

    private static final class IntervalSum implements Accumulator {
        private final boolean averaged;
        private Interval sum = Intervals.ZERO;
        private long count;

        IntervalSum(boolean averaged) {
            this.averaged = averaged;
        }

        @Override
        public void add(Object value) {
            sum = Intervals.plus(sum, (Interval) value);
            count++;
        }

        @Override
        public @Nullable Object result() {
            if (count == 0) return null;
            return averaged ? Intervals.dividedBy(sum, (double) count) : sum;
        }
    }
}
