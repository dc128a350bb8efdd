package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.DATE;
import static dev.sengi.type.SqlTypes.DOUBLE;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.INTERVAL;
import static dev.sengi.type.SqlTypes.NUMERIC;
import static dev.sengi.type.SqlTypes.REAL;
import static dev.sengi.type.SqlTypes.TEXT;
import static dev.sengi.type.SqlTypes.TIME;
import static dev.sengi.type.SqlTypes.TIMESTAMP;
import static dev.sengi.type.SqlTypes.TIMESTAMPTZ;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.format.NumberTemplateReader;
import dev.sengi.expression.format.NumberTemplateWriter;
import dev.sengi.expression.format.TimeTemplateReader;
import dev.sengi.expression.format.TimeTemplateWriter;
import dev.sengi.expression.time.Extraction;
import dev.sengi.expression.time.Spans;
import dev.sengi.expression.time.TimeMakers;
import dev.sengi.expression.time.Truncation;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval;
import dev.sengi.type.CalendarType;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.Intervals;
import dev.sengi.type.SqlType;
import dev.sengi.type.Times;
import dev.sengi.type.Values;
import dev.sengi.type.Zones;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** The functions that take dates and times apart, make them, and write and read them by a template. */
final class TimeFunctions {
    private static final List<CalendarType> TIMESTAMPS = List.of(TIMESTAMP, TIMESTAMPTZ);

    private TimeFunctions() {}

    static void declare(Functions functions) {

        declareParts(functions);
        declareMakers(functions);
        declareSpans(functions);
        declareTemplates(functions);
        // Release 1.0.0 stored a cast to interval as a call.
        for (SqlType<?> type : List.of(DATE, TIMESTAMPTZ, INTERVAL))
            functions.specialForm(type.internalName(), 1, 1, a -> Scalars.cast(a.get(0), type.type()));
    }

    /** What reads an instant in the session's zone is stable. */
    static Volatility volatilityOn(SqlType<?> type) {
        return Volatility.stableIf(type.equals(TIMESTAMPTZ));
    }

    private static void declareParts(Functions functions) {
        for (SqlType<?> type : List.of(DATE, TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL)) {
            functions.declare("extract", volatilityOn(type), TEXT, type).computes(NUMERIC, (a, context) -> {
                Number part = Extraction.EXACT.of((String) a[0], a[1], context.timeZone());
                return part instanceof Double infinite ? Values.convert(infinite, DataType.NUMERIC) : part;
            });
            functions.declare("date_part", volatilityOn(type), TEXT, type).computes(DOUBLE, (a, context) -> {
                Object value = a[1] instanceof LocalDate date ? Times.fit(Times.inUtc(date)) : a[1];
                return Extraction.APPROXIMATE.of((String) a[0], value, context.timeZone());
            });
            if (!type.equals(TIME))
                functions.immutable("isfinite", type).returns(BOOLEAN, value -> !Times.isInfinite(value));
        }
        functions
                .immutable("date_trunc", TEXT, TIMESTAMP)
                .returns(TIMESTAMP, (String unit, LocalDateTime time) -> Truncation.truncate(unit, time));
        functions
                .immutable("date_trunc", TEXT, INTERVAL)
                .returns(INTERVAL, (String unit, Interval span) -> Truncation.truncate(unit, span));
        functions
                .stable("date_trunc", TEXT, TIMESTAMPTZ)
                .computes(
                        TIMESTAMPTZ,
                        (a, context) -> Truncation.truncate((String) a[0], (Instant) a[1], context.timeZone()));
        functions
                .stable("date_trunc", TEXT, TIMESTAMPTZ, TEXT)
                .computes(
                        TIMESTAMPTZ,
                        (a, context) -> Times.isInfinite(a[1])
                                ? a[1]
                                : Truncation.truncate(
                                        (String) a[0], (Instant) a[1], Zones.find((String) a[2], Times.inUtc(a[1]))));
        for (SqlType<?> zone : List.of(TEXT, INTERVAL))
            functions
                    .immutable("timezone", zone, TIME)
                    .refused("a time at a time zone is a time with time zone, which is not supported; use a timestamp");
        for (CalendarType type : TIMESTAMPS) {
            functions
                    .immutable("date_bin", INTERVAL, type, type)
                    .computes(type, (a, context) -> Truncation.bin((Interval) a[0], (Temporal) a[1], (Temporal) a[2]));
            for (SqlType<?> zone : List.of(TEXT, INTERVAL))
                functions
                        .immutable("timezone", zone, type)
                        .returns(type.equals(TIMESTAMP) ? TIMESTAMPTZ : TIMESTAMP, TimeMakers::atZone);
        }
    }

    private static void declareMakers(Functions functions) {
        functions.immutable("make_date", INTEGER, INTEGER, INTEGER).computes(DATE, (a, context) -> date(a));
        functions.immutable("make_time", INTEGER, INTEGER, DOUBLE).computes(TIME, (a, context) -> time(a, 0));
        functions
                .immutable("make_timestamp", INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, DOUBLE)
                .computes(TIMESTAMP, (a, context) -> timestamp(a));
        functions
                .stable("make_timestamptz", INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, DOUBLE)
                .computes(TIMESTAMPTZ, (a, context) -> Times.fit(Times.instant(timestamp(a), context.timeZone())));
        functions
                .stable("make_timestamptz", INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, DOUBLE, TEXT)
                .computes(TIMESTAMPTZ, (a, context) -> {
                    LocalDateTime clock = timestamp(a);
                    return Times.fit(Times.instant(clock, TimeMakers.zoneOrOffset((String) a[6], clock)));
                });
        DeclaredType[] parts = {INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, DOUBLE};
        for (int count = 0; count <= parts.length; count++) {
            functions.immutable("make_interval", Arrays.copyOf(parts, count)).computes(INTERVAL, (a, context) -> {
                int[] whole = new int[parts.length - 1];
                Arrays.setAll(whole, i -> i < a.length ? (Integer) a[i] : 0);
                return TimeMakers.interval(whole, a.length > whole.length ? (Double) a[whole.length] : 0);
            });
        }
        functions.immutable("to_timestamp", DOUBLE).returns(TIMESTAMPTZ, TimeMakers::ofEpochSeconds);
    }

    private static LocalDate date(Object[] parts) {
        return TimeMakers.date((Integer) parts[0], (Integer) parts[1], (Integer) parts[2]);
    }

    private static LocalTime time(Object[] parts, int first) {
        return TimeMakers.time((Integer) parts[first], (Integer) parts[first + 1], (Double) parts[first + 2]);
    }

    private static LocalDateTime timestamp(Object[] parts) {
        return TimeMakers.timestamp(date(parts), time(parts, 3));
    }

    private static void declareSpans(Functions functions) {
        functions.immutable("justify_hours", INTERVAL).returns(INTERVAL, Intervals::justifyHours);
        functions.immutable("justify_days", INTERVAL).returns(INTERVAL, Intervals::justifyDays);
        functions.immutable("justify_interval", INTERVAL).returns(INTERVAL, Intervals::justify);
        for (CalendarType type : TIMESTAMPS) {
            // PostgreSQL calls the age of two instants immutable, but it depends on the zone, so an index would go
            // wrong.
            functions
                    .declare("age", volatilityOn(type), type, type)
                    .computes(
                            INTERVAL, (a, context) -> Spans.age((Temporal) a[0], (Temporal) a[1], context.timeZone()));
            functions.stable("age", type).computes(INTERVAL, (a, context) -> {
                ZoneId zone = context.timeZone();
                LocalDate today = ClockFunctions.today(context);
                return Spans.age(a[0] instanceof Instant ? Times.instant(today, zone) : today, (Temporal) a[0], zone);
            });
            functions
                    .declare("generate_series", volatilityOn(type), type, type, INTERVAL)
                    .generates(type, (a, context) -> series(type, a, context.timeZone()));
        }
        for (SqlType<?> type : List.of(TIME, TIMESTAMP, TIMESTAMPTZ)) {
            for (SqlType<?> first : List.of(type, INTERVAL)) {
                for (SqlType<?> second : List.of(type, INTERVAL)) declareOverlaps(functions, type, first, second);
            }
        }
    }

    private static void declareOverlaps(
            Functions functions, SqlType<?> type, SqlType<?> firstEnd, SqlType<?> secondEnd) {
        Volatility volatility =
                firstEnd.equals(type) && secondEnd.equals(type) ? Volatility.IMMUTABLE : volatilityOn(type);
        functions
                .declare("overlaps", volatility, type, firstEnd, type, secondEnd)
                .computesWithNulls(BOOLEAN, (a, context) -> {
                    for (int i = 0; i < a.length; i += 2) {
                        Object start = a[i];
                        if (a[i + 1] instanceof Interval length)
                            a[i + 1] = start == null
                                    ? null
                                    : TimeOperatorFunctions.plus(start, length, context.timeZone());
                    }
                    return Spans.overlap(type.erased(), a);
                });
    }

    /** Each value is the last plus the step, so a series of months that has met February keeps the 28th. */
    private static Iterator<Temporal> series(CalendarType type, Object[] arguments, ZoneId zone) {
        Interval step = (Interval) arguments[2];
        int direction = Integer.signum(Intervals.compare(step, Intervals.ZERO));
        if (direction == 0) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "step size cannot equal zero");
        return Stream.iterate(
                        (Temporal) arguments[0],
                        time -> Integer.signum(type.compare(time, (Temporal) arguments[1])) != direction,
                        time -> TimeOperatorFunctions.plus(time, step, zone))
                .iterator();
    }

    private static void declareTemplates(Functions functions) {
        for (SqlType<?> type : List.of(TIMESTAMP, TIMESTAMPTZ, INTERVAL))
            functions
                    .stable("to_char", type, TEXT)
                    .computes(TEXT, (a, context) -> TimeTemplateWriter.write(a[0], (String) a[1], context.timeZone()));
        for (SqlType<?> type : List.of(INTEGER, BIGINT, NUMERIC, REAL, DOUBLE))
            functions.stable("to_char", type, TEXT).returns(TEXT, NumberTemplateWriter::write);
        functions
                .stable("to_timestamp", TEXT, TEXT)
                .computes(
                        TIMESTAMPTZ,
                        (a, context) -> TimeTemplateReader.read((String) a[0], (String) a[1])
                                .toInstant(context.timeZone()));
        functions
                .stable("to_date", TEXT, TEXT)
                .computes(
                        DATE,
                        (a, context) -> TimeTemplateReader.read((String) a[0], (String) a[1])
                                .toDate());
        functions
                .stable("to_number", TEXT, TEXT)
                .computes(NUMERIC, (a, context) -> NumberTemplateReader.read((String) a[0], (String) a[1]));
    }
}
