package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A span of time. Months and days are kept apart from the rest, because their length depends on the calendar. */
public record Interval(int months, int days, long micros) {
    private static final long SECOND = 1_000_000;
    private static final long DAY = 86_400 * SECOND;
    private static final int DAYS_PER_MONTH = 30;
    private static final int MAX_CHARS = 256;
    private static final Interval ZERO = new Interval(0, 0, 0);
    private static final String AMOUNT = "(?:\\d+\\.?\\d*|\\.\\d+)";

    private static final Pattern PART = Pattern.compile("[\\s,@]*(?<sign>[+-]?)\\s*(?:"
            + "(?<h>\\d+):(?<m>\\d+)(?::(?<s>\\d+\\.?\\d*))?"
            + "|(?<years>\\d+)-(?<months>\\d+)(?!\\S)"
            + "|(?<amount>" + AMOUNT + ")\\s*(?<unit>[a-z]*))");
    private static final Pattern ISO = Pattern.compile(
            "P(?=.)(?:(#)Y)?(?:(#)M)?(?:(#)W)?(?:(#)D)?(?:T(?:(#)H)?(?:(#)M)?(?:(#)S)?)?".replace("#", "-?" + AMOUNT));
    private static final List<Unit> ISO_UNITS =
            List.of(Unit.YEAR, Unit.MONTH, Unit.WEEK, Unit.DAY, Unit.HOUR, Unit.MINUTE, Unit.SECOND);

    private enum Unit {
        MICROSECOND(0, 0, 1, "us usec usecs usecond useconds microsecond microseconds"),
        MILLISECOND(0, 0, 1000, "ms msec msecs msecond mseconds millisecond milliseconds"),
        SECOND(0, 0, Interval.SECOND, "s sec secs second seconds"),
        MINUTE(0, 0, 60 * Interval.SECOND, "m min mins minute minutes"),
        HOUR(0, 0, 3600 * Interval.SECOND, "h hr hrs hour hours"),
        DAY(0, 1, 0, "d day days"),
        WEEK(0, 7, 0, "w week weeks"),
        MONTH(1, 0, 0, "mon mons month months"),
        YEAR(12, 0, 0, "y yr yrs year years"),
        DECADE(120, 0, 0, "dec decs decade decades"),
        CENTURY(1200, 0, 0, "c cent century centuries"),
        MILLENNIUM(12_000, 0, 0, "mil mils millennium millennia");

        private final int months;
        private final int days;
        private final long micros;
        private final String spellings;

        Unit(int months, int days, long micros, String spellings) {
            this.months = months;
            this.days = days;
            this.micros = micros;
            this.spellings = " " + spellings + " ";
        }

        static @Nullable Unit named(String word) {
            for (Unit unit : values()) {
                if (unit.spellings.contains(" " + word + " ")) return unit;
            }
            return null;
        }

        /** A fraction of a year is rounded to months; any other spills into the smaller fields. */
        Interval times(String amount) {
            BigDecimal count = new BigDecimal(amount);
            if (months > 1)
                return new Interval(whole(count, months, RoundingMode.HALF_EVEN).intValueExact(), 0, 0);
            if (micros > 0)
                return new Interval(
                        0, 0, whole(count, micros, RoundingMode.HALF_DOWN).longValueExact());
            return new Interval(months, days, 0).times(count.doubleValue());
        }

        private static BigDecimal whole(BigDecimal count, long size, RoundingMode ties) {
            return count.multiply(BigDecimal.valueOf(size)).setScale(0, ties);
        }
    }

    public static Interval parse(String text) {
        String bare = Texts.stripBlanks(text);
        if (bare.isEmpty() || bare.length() > MAX_CHARS) throw invalid(text);
        try {
            Matcher iso = ISO.matcher(bare);
            if (iso.matches()) return parseIso(iso);
            String words = bare.toLowerCase(Locale.ROOT);
            if (!words.endsWith(" ago")) return parseParts(words, text);
            return parseParts(Texts.stripBlanks(Texts.left(words, -"ago".length())), text)
                    .negate();
        } catch (ArithmeticException tooLong) {
            throw new SengiException(
                    SqlState.INTERVAL_FIELD_OVERFLOW, "interval field value out of range: " + TypeErrors.quoted(text));
        }
    }

    /** This and the methods below throw {@link ArithmeticException} on overflow. */
    public Interval plus(Interval other) {
        return new Interval(
                Math.addExact(months, other.months),
                Math.addExact(days, other.days),
                Math.addExact(micros, other.micros));
    }

    public Interval negate() {
        return new Interval(Math.negateExact(months), Math.negateExact(days), Math.negateExact(micros));
    }

    public Interval times(double factor) {
        return spill(months * factor, days * factor, micros * factor);
    }

    public Interval dividedBy(double divisor) {
        if (divisor == 0) throw TypeErrors.divisionByZero();
        return spill(months / divisor, days / divisor, micros / divisor);
    }

    /** Months and days keep the reading of the zone's clocks, and the rest is time that passes. */
    public Instant addTo(Instant start, ZoneId zone) {
        Instant time = start;
        if (months != 0) time = Times.fit(Times.instant(Times.clock(time, zone).plusMonths(months), zone));
        if (days != 0) time = Times.fit(Times.instant(Times.clock(time, zone).plusDays(days), zone));
        return Times.fit(time.plus(micros, ChronoUnit.MICROS));
    }

    public LocalDateTime addTo(LocalDateTime time) {
        return Times.fit(time.plusMonths(months).plusDays(days).plus(micros, ChronoUnit.MICROS));
    }

    /** Moves the fraction of the months into days, and that of the days into time. */
    private static Interval spill(double months, double days, double micros) {
        if (!(Math.abs(months) < 0x1p31 && Math.abs(days) < 0x1p31 && Math.abs(micros) < 0x1p63)) {
            throw new ArithmeticException();
        }
        double monthDays = Math.rint((months - (int) months) * DAYS_PER_MONTH * 1e6) / 1e6;
        long rest = Math.round((days - (int) days + monthDays - (int) monthDays) * DAY);
        return new Interval((int) months, (int) days, (long) Math.rint(micros))
                .plus(new Interval(0, (int) monthDays + (int) (rest / DAY), rest % DAY));
    }

    private static Interval parseIso(Matcher iso) {
        Interval sum = ZERO;
        for (int i = 0; i < ISO_UNITS.size(); i++) {
            String amount = iso.group(i + 1);
            if (amount != null) sum = sum.plus(ISO_UNITS.get(i).times(amount));
        }
        return sum;
    }

    private static Interval parseParts(String words, String text) {
        Interval sum = ZERO;
        Set<Unit> seen = EnumSet.noneOf(Unit.class);
        Matcher part = PART.matcher(words);
        for (int at = 0; at < words.length(); at = part.end()) {
            if (!part.region(at, words.length()).lookingAt()) throw invalid(text);
            for (Map.Entry<Unit, String> field :
                    fields(part, words.substring(part.end()), text).entrySet()) {
                if (!seen.add(field.getKey())) throw invalid(text);
                sum = sum.plus(field.getKey().times(part.group("sign") + field.getValue()));
            }
        }
        return sum;
    }

    private static Map<Unit, String> fields(Matcher part, String rest, String text) {
        if (part.group("h") != null) {
            String seconds = Objects.requireNonNullElse(part.group("s"), "0");
            if (Double.parseDouble(part.group("m")) >= 60 || Double.parseDouble(seconds) >= 61) {
                throw new ArithmeticException();
            }
            return Map.of(Unit.HOUR, part.group("h"), Unit.MINUTE, part.group("m"), Unit.SECOND, seconds);
        }
        if (part.group("years") != null) {
            if (Double.parseDouble(part.group("months")) >= 12) throw new ArithmeticException();
            return Map.of(Unit.YEAR, part.group("years"), Unit.MONTH, part.group("months"));
        }
        String word = part.group("unit");
        if (word.isEmpty()) word = rest.isEmpty() ? "seconds" : rest.matches("[-+]?\\d+:.*") ? "days" : "";
        Unit unit = Unit.named(word);
        if (unit == null) throw invalid(text);
        return Map.of(unit, part.group("amount"));
    }

    private static SengiException invalid(String text) {
        return new SengiException(
                SqlState.INVALID_DATETIME_FORMAT, "invalid input syntax for type interval: " + TypeErrors.quoted(text));
    }
}
