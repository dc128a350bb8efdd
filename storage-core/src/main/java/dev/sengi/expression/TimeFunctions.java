package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.INTERVAL;
import static dev.sengi.type.SqlTypes.DATE;
import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TIMESTAMP;
import static dev.sengi.type.SqlTypes.TIMESTAMPTZ;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.CalendarType;
import dev.sengi.type.Interval;
import dev.sengi.type.Times;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Supplier;

/** The clock, and the operators on dates, timestamps and intervals. */
final class TimeFunctions {
    private TimeFunctions() {}

    static void declare(Functions functions) {
        for (String name : List.of("now", "current_timestamp"))
            functions.stable(name).computes(TIMESTAMPTZ, (none, context) -> context.transactionTime());
        functions
                .stable("current_date")
                .computes(
                        DATE,
                        (none, context) -> Times.clock(context.transactionTime(), context.timeZone())
                                .toLocalDate());

        functions
                .immutable("+", DATE, INTEGER)
                .returns(DATE, (LocalDate date, Integer days) -> Times.fit(date.plusDays(days)));
        functions
                .immutable("+", INTEGER, DATE)
                .returns(DATE, (Integer days, LocalDate date) -> Times.fit(date.plusDays(days)));
        functions
                .immutable("-", DATE, INTEGER)
                .returns(DATE, (LocalDate date, Integer days) -> Times.fit(date.minusDays(days)));
        functions.immutable("-", DATE, DATE).returns(INTEGER, (LocalDate a, LocalDate b) ->
                (int) (a.toEpochDay() - b.toEpochDay()));
        for (CalendarType type : List.of(TIMESTAMP, TIMESTAMPTZ)) {
            functions
                    .immutable("-", type, type)
                    .refused("the difference of two timestamps is an interval, which is not supported;"
                            + " compare one with the other plus an interval");
        }
        declareShifts(functions, DATE, TIMESTAMP, Volatility.IMMUTABLE);
        declareShifts(functions, TIMESTAMP, TIMESTAMP, Volatility.IMMUTABLE);
        declareShifts(functions, TIMESTAMPTZ, TIMESTAMPTZ, Volatility.STABLE);

        functions.immutable("-", INTERVAL).returns(INTERVAL, (Interval span) -> exactly(span::negate));
        functions
                .immutable("+", INTERVAL, INTERVAL)
                .returns(INTERVAL, (Interval a, Interval b) -> exactly(() -> a.plus(b)));
        functions
                .immutable("-", INTERVAL, INTERVAL)
                .returns(INTERVAL, (Interval a, Interval b) -> exactly(() -> a.plus(b.negate())));
        functions
                .immutable("*", INTERVAL, DOUBLE)
                .returns(INTERVAL, (Interval span, Double factor) -> exactly(() -> span.times(factor)));
        functions
                .immutable("*", DOUBLE, INTERVAL)
                .returns(INTERVAL, (Double factor, Interval span) -> exactly(() -> span.times(factor)));
        functions
                .immutable("/", INTERVAL, DOUBLE)
                .returns(INTERVAL, (Interval span, Double divisor) -> exactly(() -> span.dividedBy(divisor)));
    }

    private static void declareShifts(
            Functions functions, CalendarType type, CalendarType result, Volatility volatility) {
        functions.declare("+", volatility, type, INTERVAL).builds(result, call -> shift(call, 0, true));
        functions.declare("+", volatility, INTERVAL, type).builds(result, call -> shift(call, 1, true));
        functions.declare("-", volatility, type, INTERVAL).builds(result, call -> shift(call, 0, false));
    }

    private static Scalar shift(ResolvedCall call, int timePosition, boolean forward) {
        Scalar time = call.arguments().get(timePosition);
        Scalar by = call.arguments().get(1 - timePosition);
        return Computed.of(call.type(), call.signature().volatility(), List.of(time, by), (row, context) -> {
            Object start = time.evaluate(row, context);
            if (!(by.evaluate(row, context) instanceof Interval span) || start == null) return null;
            try {
                Interval signed = forward ? span : span.negate();
                return start instanceof Instant instant
                        ? signed.addTo(instant, context.timeZone())
                        : signed.addTo(Times.fit(Times.inUtc(start)));
            } catch (ArithmeticException overflow) {
                throw outOfRange();
            }
        });
    }

    private static Interval exactly(Supplier<Interval> computation) {
        try {
            return computation.get();
        } catch (ArithmeticException overflow) {
            throw outOfRange();
        }
    }

    private static SengiException outOfRange() {
        return new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "interval out of range");
    }
}
