package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.DATE;
import static dev.sengi.type.SqlTypes.TIME;
import static dev.sengi.type.SqlTypes.TIMESTAMP;
import static dev.sengi.type.SqlTypes.TIMESTAMPTZ;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.format.TimeTemplateWriter;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Values;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What asks for the present: functions, key words, and texts such as {@code 'today'}. */
final class ClockFunctions {
    /** Those that SQL writes without parentheses, unless they are given a precision. */
    static final Set<String> KEY_WORDS =
            Set.of("current_date", "current_time", "current_timestamp", "localtime", "localtimestamp");

    private static final Set<String> CALLS =
            Set.of("now", "transaction_timestamp", "statement_timestamp", "clock_timestamp", "timeofday");

    private ClockFunctions() {}

    static void declare(Functions functions) {
        for (String name : List.of("now", "transaction_timestamp"))
            functions.stable(name).computes(TIMESTAMPTZ, (none, context) -> context.transactionTime());
        functions.stable("statement_timestamp").computes(TIMESTAMPTZ, (none, context) -> context.statementTime());
        functions.declare("clock_timestamp", Volatility.VOLATILE).computes(TIMESTAMPTZ, (none, context) -> wallClock());
        functions
                .declare("timeofday", Volatility.VOLATILE)
                .computes(
                        SqlTypes.TEXT,
                        (none, context) -> TimeTemplateWriter.write(
                                wallClock(), "Dy Mon DD HH24:MI:SS.US YYYY TZ", context.timeZone()));
        functions.stable("current_date").computes(DATE, (none, context) -> today(context));
        functions.specialForm("current_timestamp", 0, 1, digits -> present(TIMESTAMPTZ, digits));
        functions.specialForm("localtimestamp", 0, 1, digits -> present(TIMESTAMP, digits));
        functions.specialForm("localtime", 0, 1, digits -> present(TIME, digits));
        functions.specialForm("current_time", 0, 1, digits -> new CurrentTime(present(TIME, digits)));
    }

    static boolean readsClock(Expression.Call call) {
        String name = call.function();
        return KEY_WORDS.contains(name)
                || CALLS.contains(name)
                || (name.equals("age") && call.arguments().size() == 1);
    }

    static LocalDate today(Context context) {
        return LocalDate.ofInstant(context.transactionTime(), context.timeZone());
    }

    /** A text as a date or time, with the start of the transaction for {@code now}. */
    static Scalar read(Scalar text, DataType type) {
        return Computed.of(
                type,
                Volatility.STABLE,
                List.of(text),
                (row, context) -> text.evaluate(row, context) instanceof String written
                        ? Values.parse(type, written, context.timeZone(), context::transactionTime)
                        : null);
    }

    private static Instant wallClock() {
        return Instant.now().truncatedTo(ChronoUnit.MICROS);
    }

    private static Scalar present(SqlType<?> type, List<Scalar> digits) {
        Scalar now = Scalars.call("now");
        if (digits.isEmpty()) return Scalars.cast(now, type.type());
        if (digits.get(0) instanceof Constant constant && constant.value() instanceof Integer count && count >= 0)
            return Scalars.cast(now, type.withModifiers(List.of(count)));
        throw new SengiException(SqlState.SYNTAX_ERROR, "the precision of the current time must be a whole number");
    }

    /** Its type is {@code timetz}, which there is none of, so it stands only where it is at once made a {@code time}. */
    record CurrentTime(Scalar local) implements UntypedScalar {
        @Override
        public Scalar as(DataType type) {
            if (!SqlTypes.of(type).equals(TIME)) throw refused();
            return Scalars.cast(local, type);
        }

        @Override
        public DataType type() {
            return DataType.TEXT;
        }

        @Override
        public Object evaluate(@Nullable Object[] row, Context context) {
            throw refused();
        }

        @Override
        public boolean isImmutable() {
            return false;
        }

        @Override
        public boolean isVolatile() {
            return false;
        }

        static SengiException refused() {
            return TypeErrors.unsupported(
                    "current_time has the type time with time zone, which is not supported; use localtime or current_time::time");
        }
    }
}
