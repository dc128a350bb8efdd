package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Interval;
import dev.sengi.schema.Interval.Fields;
import dev.sengi.type.TimeToken.Shape;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one interval: amounts with units, the SQL standard's {@code 1-2 3 4:05:06}, or either form of ISO 8601. */
final class IntervalReader {
    private static final int MAX_ISO_CHARS = 256;
    private static final Pattern AMOUNT = Pattern.compile("([+-]?)(\\d*)(?:(\\.\\d*)|-(\\d*))?");
    private static final String ISO_NUMBER = "(-?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,2})?)";
    private static final Pattern ISO_DESIGNATED = Pattern.compile(ISO_NUMBER + "([A-Z])");
    private static final Pattern ISO_RUN_TOGETHER = Pattern.compile("(\\d{4}|\\d{2})(\\d{2})(\\d{2})");
    private static final Pattern ISO_DATE = Pattern.compile("#(?:-#(?:-#)?)?".replace("#", ISO_NUMBER));
    private static final Pattern ISO_TIME = Pattern.compile("#(?::#(?::#)?)?".replace("#", ISO_NUMBER));
    private static final List<TimeField> DATE_UNITS =
            List.of(TimeField.YEAR, TimeField.MONTH, TimeField.DAY, TimeField.WEEK);
    private static final List<TimeField> CLOCK_UNITS = List.of(TimeField.HOUR, TimeField.MINUTE, TimeField.SECOND);

    private final String text;
    private final Set<TimeField> given = EnumSet.noneOf(TimeField.class);
    private int years;
    private int months;
    private int days;
    private long micros;

    private IntervalReader(String text) {
        this.text = text;
    }

    /** A last number without a unit counts the last of the fields. */
    static Interval read(String text, Fields fields) {
        return LooseTimeSpellings.read(text, each -> readExactly(each, fields), LooseTimeSpellings::ofInterval);
    }

    private static Interval readExactly(String text, Fields fields) {
        IntervalReader reader = new IntervalReader(text);
        String bare = Texts.stripBlanks(text);
        try {
            if (bare.startsWith("P")) reader.readIso(bare);
            else reader.readWords(fields);
        } catch (ArithmeticException tooLong) {
            throw new SengiException(
                    SqlState.INTERVAL_FIELD_OVERFLOW, "interval field value out of range: " + TypeErrors.quoted(text));
        }
        return Intervals.of(reader.years * 12L + reader.months, reader.days, reader.micros);
    }

    /** Goes from right to left, so that a unit is met before its amount. */
    private void readWords(Fields fields) {
        List<TimeToken> tokens = TimeToken.split(text, word -> true);
        if (tokens == null) throw invalid();
        TimeField unit = IntervalType.lastOf(fields);
        boolean ago = false;
        for (int i = tokens.size() - 1; i >= 0; i--) {
            String field = tokens.get(i).text();
            if (field.equals("ago")) {
                ago = true;
            } else if (tokens.get(i).shape() == Shape.WORD) {
                unit = TimeField.ofUnit(field);
                if (unit == null) throw invalid();
            } else if (field.contains(":")) {
                readClock(field, fields == Fields.MINUTE_TO_SECOND);
                unit = TimeField.DAY;
            } else {
                unit = readAmount(field, unit);
            }
        }
        if (given.isEmpty()) throw invalid();
        if (ago) {
            years = Math.negateExact(years);
            months = Math.negateExact(months);
            days = Math.negateExact(days);
            micros = Math.negateExact(micros);
        }
    }

    private void readClock(String field, boolean endsInSeconds) {
        ClockText clock =
                ClockText.parse(TimeToken.isDigit(field.charAt(0)) ? field : field.substring(1), endsInSeconds);
        if (clock == null) throw invalid();
        micros = Math.addExact(micros, field.startsWith("-") ? -clock.totalMicros() : clock.totalMicros());
        CLOCK_UNITS.forEach(this::claim);
        claimFractions();
    }

    /** Returns the unit of a bare number before this one. */
    private TimeField readAmount(String field, TimeField unit) {
        Matcher parts = AMOUNT.matcher(field);
        if (!parts.matches()) throw invalid();
        long whole = new BigInteger(parts.group(1) + "0" + parts.group(2)).longValueExact();
        int sign = parts.group(1).equals("-") ? -1 : 1;
        if (parts.group(4) != null) {
            long moreMonths = ClockText.number(parts.group(4));
            if (moreMonths >= 12) throw new ArithmeticException();
            add(TimeField.MONTH, Math.addExact(Math.multiplyExact(whole, 12), sign * moreMonths), 0);
            claim(TimeField.MONTH);
            return TimeField.MONTH;
        }
        double fraction = parts.group(3) == null ? 0 : sign * Double.parseDouble("0" + parts.group(3));
        add(unit, whole, fraction);
        claim(unit);
        if (unit == TimeField.SECOND && fraction != 0) claimFractions();
        return unit == TimeField.HOUR ? TimeField.DAY : unit;
    }

    private void readIso(String bare) {
        if (bare.length() < 2 || bare.length() > MAX_ISO_CHARS) throw invalid();
        int split = bare.indexOf('T');
        readIsoPart(
                bare.substring(1, split < 0 ? bare.length() : split),
                DATE_UNITS,
                "YMDW",
                ISO_DATE,
                "yyyymmdd".length());
        if (split >= 0) readIsoPart(bare.substring(split + 1), CLOCK_UNITS, "HMS", ISO_TIME, "hhmmss".length());
    }

    private void readIsoPart(
            String part, List<TimeField> units, String designators, Pattern separated, int runTogetherDigits) {
        Matcher positional = ISO_RUN_TOGETHER.matcher(part);
        if (part.length() != runTogetherDigits || !positional.matches()) positional = separated.matcher(part);
        if (positional.matches()) {
            for (int i = 0; i < 3 && positional.group(i + 1) != null; i++) add(units.get(i), positional.group(i + 1));
            return;
        }
        Matcher amount = ISO_DESIGNATED.matcher(part);
        for (int at = 0; at < part.length(); at = amount.end()) {
            if (!amount.region(at, part.length()).lookingAt() || !designators.contains(amount.group(2)))
                throw invalid();
            add(units.get(designators.indexOf(amount.group(2))), amount.group(1));
        }
    }

    private void add(TimeField unit, String number) {
        double value = Double.parseDouble(number);
        if (Math.abs(value) > 1e15) throw new ArithmeticException();
        add(unit, (long) value, value - (long) value);
    }

    /** A fraction of a year is rounded to months; any other spills into the smaller fields. */
    private void add(TimeField unit, long whole, double fraction) {
        if (unit.years() > 0) {
            years = plus(years, Math.multiplyExact(whole, unit.years()));
            months = plus(months, (long) Math.rint(fraction * unit.years() * 12));
        } else if (unit == TimeField.MONTH) {
            months = plus(months, whole);
            addDays(fraction * Intervals.DAYS_PER_MONTH);
        } else if (unit == TimeField.WEEK || unit == TimeField.DAY) {
            int size = unit == TimeField.WEEK ? 7 : 1;
            days = plus(days, Math.multiplyExact(whole, size));
            addDays(fraction * size);
        } else if (unit.micros() > 0) {
            micros = Math.addExact(micros, Math.multiplyExact(whole, unit.micros()));
            addMicros(fraction * unit.micros());
        } else {
            throw invalid();
        }
    }

    private void addDays(double amount) {
        days = plus(days, (long) amount);
        addMicros((amount - (long) amount) * Intervals.DAY);
    }

    /** Half a microsecond is dropped. */
    private void addMicros(double amount) {
        micros = Math.addExact(micros, (long) amount + (long) Math.rint(amount - (long) amount));
    }

    private static int plus(int sum, long more) {
        return Math.addExact(sum, Math.toIntExact(more));
    }

    private void claimFractions() {
        claim(TimeField.MILLISECOND);
        claim(TimeField.MICROSECOND);
    }

    private void claim(TimeField unit) {
        if (!given.add(unit)) throw invalid();
    }

    private SengiException invalid() {
        return new SengiException(
                SqlState.INVALID_DATETIME_FORMAT, "invalid input syntax for type interval: " + TypeErrors.quoted(text));
    }
}
