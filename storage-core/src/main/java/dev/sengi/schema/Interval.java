package dev.sengi.schema;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Period;
import java.util.Locale;

/**
 * A value of the type {@code interval}. Months and days are kept apart from the rest, because their length depends on
 * the calendar. SQL takes a month for 30 days and a day for 24 hours when it compares intervals; {@link #equals} does not.
 *
 * @param months with twelve for each year
 * @param days with seven for each week
 * @param micros the hours, minutes and seconds, in microseconds
 */
public record Interval(int months, int days, long micros) {
    private static final long SECOND = 1_000_000;

    /** The fields to which a column is limited, as in {@code interval day to second}. Their order is in the format. */
    public enum Fields {
        ALL,
        YEAR,
        MONTH,
        DAY,
        HOUR,
        MINUTE,
        SECOND,
        YEAR_TO_MONTH,
        DAY_TO_HOUR,
        DAY_TO_MINUTE,
        DAY_TO_SECOND,
        HOUR_TO_MINUTE,
        HOUR_TO_SECOND,
        MINUTE_TO_SECOND;

        /** The fields of an interval type. */
        public static Fields of(DataType type) {
            return type.precision() == 0 ? ALL : values()[type.precision() - 1];
        }

        /** The words that follow {@code interval} in SQL. */
        public String toSql() {
            return this == ALL ? "" : name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** So much time, to the nearest microsecond, without days or months; 22008 beyond some 292,000 years. */
    public static Interval of(Duration time) {
        try {
            return new Interval(
                    0,
                    0,
                    Math.addExact(Math.multiplyExact(time.toSeconds(), SECOND), (time.toNanosPart() + 500) / 1000));
        } catch (ArithmeticException tooLong) {
            throw new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "interval out of range: " + time);
        }
    }

    /** So many months and days; 22008 if the months do not fit an int. */
    @SuppressWarnings("JavaPeriodGetDays") // The months are taken too.
    public static Interval of(Period period) {
        long months = period.toTotalMonths();
        if (months != (int) months)
            throw new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "interval out of range: " + period);
        return new Interval((int) months, period.getDays(), 0);
    }

    /** The length, with 24 hours to a day; 22008 if there are months, which have no one length. */
    public Duration toDuration() {
        if (months != 0)
            throw new SengiException(
                    SqlState.DATETIME_FIELD_OVERFLOW,
                    "the interval " + this + " has months, which a Duration cannot hold; read it as an Interval");
        return Duration.ofDays(days).plusSeconds(micros / SECOND).plusNanos(micros % SECOND * 1000);
    }

    /** PostgreSQL's text form, such as {@code 1 year 2 mons -3 days +04:05:06.5}. */
    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        int[] amounts = {months / 12, months % 12, days};
        String[] units = {" year", " mon", " day"};
        boolean afterNegative = false;
        for (int i = 0; i < amounts.length; i++) {
            if (amounts[i] == 0) continue;
            out.append(afterNegative && amounts[i] > 0 ? "+" : "")
                    .append(amounts[i])
                    .append(units[i])
                    .append(amounts[i] == 1 ? " " : "s ");
            afterNegative = amounts[i] < 0;
        }
        if (micros == 0 && !out.isEmpty()) return out.toString().stripTrailing();
        long seconds = Math.abs(micros / SECOND);
        out.append(micros < 0 ? "-" : afterNegative ? "+" : "");
        out.append(String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60));
        long fraction = Math.abs(micros % SECOND);
        if (fraction != 0)
            out.append(BigDecimal.valueOf(fraction, 6)
                    .stripTrailingZeros()
                    .toPlainString()
                    .substring(1));
        return out.toString();
    }
}
