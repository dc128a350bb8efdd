package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.TimeToken.Shape;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one date, time or timestamp by the rules of appendix B of PostgreSQL's manual, with the month before the day
 * where the order is in doubt. What a field means depends on those before it, and nothing may be given twice.
 */
final class TimeReader {
    private static final Map<String, Integer> MONTHS = new HashMap<>(Map.of("sept", 9));
    private static final Set<String> WEEKDAYS = Set.of(
            "sun sunday mon monday tue tues tuesday wed weds wednesday thu thur thurs thursday fri friday sat saturday"
                    .split(" "));
    private static final Set<String> KEY_WORDS = Set.of(
            "ad bc am pm at on dst t j jd julian allballs epoch infinity now today tomorrow yesterday".split(" "));
    private static final Pattern OFFSET = Pattern.compile("[+-](\\d+)(?::(\\d*)(?::(\\d*))?)?");
    private static final int MAX_ZONE_HOURS = 15;
    private static final int MAX_YEAR = 6_000_000;

    static {
        for (Month month : Month.values()) {
            String name = month.name().toLowerCase(Locale.ROOT);
            MONTHS.put(name, month.getValue());
            MONTHS.put(name.substring(0, 3), month.getValue());
        }
    }

    private enum Part {
        YEAR,
        MONTH,
        DAY,
        TIME,
        ZONE,
        DAYLIGHT,
        HALF_DAY,
        ERA,
        WEEKDAY,
        SPECIAL
    }

    private final SqlType<?> type;
    private final boolean timeOnly;
    private final String text;
    private final ZoneId sessionZone;
    private final Supplier<Instant> now;
    private final Set<Part> given = EnumSet.noneOf(Part.class);

    private int year;
    private int month;
    private int day;
    private int dayOfYear;
    private boolean shortYear;
    private boolean namedMonth;
    private boolean beforeChrist;
    /** The day, if it was given whole, as {@code today} gives it. */
    private @Nullable LocalDate date;

    private ClockText clock = new ClockText(0, 0, 0, 0);
    private boolean afternoon;
    private @Nullable ZoneId zone;
    private @Nullable String abbreviation;
    private @Nullable Instant special;
    private boolean julianFollows;
    private boolean timeFollows;

    private TimeReader(SqlType<?> type, String text, ZoneId sessionZone, Supplier<Instant> now) {
        this.type = type;
        this.timeOnly = type instanceof TimeType;
        this.text = text;
        this.sessionZone = sessionZone;
        this.now = now;
    }

    /** A value of a {@link CalendarType} or of {@link TimeType}. Only words such as {@code today} ask for the present. */
    static Temporal read(SqlType<?> type, String text, ZoneId zone, Supplier<Instant> now) {
        if (type instanceof TimeType) return readExactly(type, text, zone, now);
        return LooseTimeSpellings.read(
                text, each -> readExactly(type, each, zone, now), LooseTimeSpellings::ofTimestamp);
    }

    private static Temporal readExactly(SqlType<?> type, String text, ZoneId zone, Supplier<Instant> now) {
        TimeReader reader = new TimeReader(type, text, zone, now);
        try {
            reader.readFields();
            return type instanceof CalendarType calendar ? reader.toCalendarValue(calendar) : reader.toTime();
        } catch (ArithmeticException | DateTimeException notOnTheCalendar) {
            throw new SengiException(
                    SqlState.DATETIME_FIELD_OVERFLOW, "date/time field value out of range: " + TypeErrors.quoted(text));
        }
    }

    private void readFields() {
        List<TimeToken> tokens = TimeToken.split(
                text, word -> KEY_WORDS.contains(word) || MONTHS.containsKey(word) || WEEKDAYS.contains(word));
        if (tokens == null) throw invalid();
        for (int i = 0; i < tokens.size(); i++) {
            String field = tokens.get(i).text();
            Shape shape = tokens.get(i).shape();
            if (timeFollows && (shape == Shape.WORD || shape == Shape.SIGNED)) throw invalid();
            switch (shape) {
                case JOINED -> {
                    boolean isDate = timeOnly
                            ? i == 0
                                    && tokens.size() > 1
                                    && (tokens.get(1).shape() == Shape.CLOCK
                                            || tokens.get(tokens.size() - 1).shape() == Shape.JOINED)
                            : !julianFollows && !(has(Part.MONTH) && has(Part.DAY));
                    if (isDate) readDate(field);
                    else readZoned(field);
                }
                case CLOCK -> readClock(field);
                case SIGNED -> readOffset(field);
                case NUMBER -> readNumber(field);
                case WORD -> readWord(field);
            }
            if (shape != Shape.WORD) timeFollows = false;
        }
        if (timeFollows) throw invalid();
    }

    /** A whole date in one field. A month's name is taken first, because it settles what the numbers are. */
    private void readDate(String field) {
        boolean named = false;
        List<String> numbers = new ArrayList<>(3);
        for (int at = 0; at < field.length(); at++) {
            int start = TimeToken.skip(field, at, c -> !TimeToken.isDigit(c) && !TimeToken.isLetter(c));
            if (start == field.length()) throw invalid();
            boolean digits = TimeToken.isDigit(field.charAt(start));
            at = TimeToken.skip(field, start, digits ? TimeToken::isDigit : TimeToken::isLetter);
            String part = field.substring(start, at);
            if (digits) {
                numbers.add(part);
            } else {
                month = MONTHS.getOrDefault(part, 0);
                if (month == 0) throw invalid();
                claim(Part.MONTH);
                named = true;
            }
        }
        for (String number : numbers) readDatePart(number, named);
        if (!hasDate() || has(Part.TIME) || has(Part.ERA) || has(Part.HALF_DAY)) throw invalid();
    }

    /** A zone's name, or a number with an offset to the west, as in {@code 040506-08}. */
    private void readZoned(String field) {
        if (TimeToken.isDigit(field.charAt(0))) {
            int dash = field.indexOf('-');
            if (dash < 0 || has(Part.TIME) || !NumberText.isInteger(field.substring(0, dash))) throw invalid();
            readOffset(field.substring(dash));
            if (julianFollows) readJulianDay(field.substring(0, dash));
            else readRunTogether(field.substring(0, dash));
        } else {
            zone = Zones.named(field);
            if (zone == null) throw Zones.unknown(field);
            claim(Part.ZONE);
        }
    }

    private void readClock(String field) {
        ClockText read = ClockText.parse(field, false);
        if (read == null || julianFollows) throw invalid();
        if (read.totalMicros() > Intervals.DAY) throw new ArithmeticException();
        setClock(read);
    }

    private void readOffset(String field) {
        Matcher parts = OFFSET.matcher(field);
        if (!parts.lookingAt()) throw invalid();
        double hours = Double.parseDouble(parts.group(1));
        double minutes = parts.group(2) == null ? 0 : Double.parseDouble("0" + parts.group(2));
        double seconds = parts.group(3) == null ? 0 : Double.parseDouble("0" + parts.group(3));
        if (parts.end(1) == field.length() && field.length() > "+hh".length()) {
            minutes = hours % 100;
            hours = Math.floor(hours / 100);
        }
        if (hours > MAX_ZONE_HOURS || minutes > 59 || seconds > 59)
            throw new SengiException(
                    SqlState.INVALID_TIME_ZONE_DISPLACEMENT_VALUE,
                    "time zone displacement out of range: " + TypeErrors.quoted(text));
        if (parts.end() < field.length()) throw invalid();
        int total = (int) (hours * 3600 + minutes * 60 + seconds);
        zone = ZoneOffset.ofTotalSeconds(field.charAt(0) == '-' ? -total : total);
        claim(Part.ZONE);
    }

    private void readNumber(String field) {
        int point = field.indexOf('.');
        boolean dateBegun = has(Part.YEAR) || has(Part.MONTH) || has(Part.DAY);
        if (julianFollows) readJulianDay(field);
        else if (timeOnly || timeFollows) readRunTogether(field);
        else if (point >= 0 && !dateBegun) readDate(field);
        else if (point >= 0 || (field.length() >= 6 && (!dateBegun || !has(Part.TIME)))) readRunTogether(field);
        else readDatePart(field, namedMonth);
    }

    private void readJulianDay(String field) {
        int point = field.indexOf('.');
        setDate(LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, integer(point < 0 ? field : field.substring(0, point))));
        if (point >= 0)
            setClock(new ClockText(0, 0, 0, (long) (Double.parseDouble("0" + field.substring(point)) * Intervals.DAY)));
        julianFollows = false;
    }

    /** A number that is the next part which the date lacks. */
    private void readDatePart(String digits, boolean monthIsNamed) {
        int value = integer(digits);
        boolean isLong = digits.length() > 2;
        if (hasDate()) {
            readRunTogether(digits);
        } else if (has(Part.MONTH) && has(Part.DAY)) {
            setYear(value, !isLong);
        } else if (has(Part.MONTH)) {
            if (!has(Part.YEAR) && monthIsNamed && isLong) {
                setYear(value, false);
            } else {
                day = value;
                claim(Part.DAY);
            }
        } else if (!has(Part.YEAR) && isLong) {
            setYear(value, false);
        } else {
            claim(Part.MONTH);
            if (digits.length() == 3 && value >= 1 && value <= 366) {
                dayOfYear = value;
                claim(Part.DAY);
            } else {
                month = value;
            }
        }
    }

    /** A date as {@code yyyymmdd} or {@code yymmdd}; or after it a time as {@code hhmmss} or {@code hhmm}. */
    private void readRunTogether(String field) {
        int point = field.indexOf('.');
        int length = point < 0 ? field.length() : point;
        if (point < 0 && length >= 6 && !timeOnly && !hasDate()) {
            claim(Part.MONTH);
            claim(Part.DAY);
            setYear(integer(field.substring(0, length - 4)), length == 6);
            month = integer(field.substring(length - 4, length - 2));
            day = integer(field.substring(length - 2));
        } else if (length == 4 || length == 6) {
            setClock(new ClockText(
                    integer(field.substring(0, 2)),
                    integer(field.substring(2, 4)),
                    integer(field.substring(4, length)),
                    point < 0 ? 0 : ClockText.micros(field.substring(point))));
        } else {
            throw invalid();
        }
    }

    private void readWord(String word) {
        switch (word) {
            case "at", "on" -> {}
            case "j", "jd", "julian" -> julianFollows = true;
            case "t" -> {
                if (!timeOnly && !hasDate()) throw invalid();
                timeFollows = true;
            }
            case "am", "pm" -> {
                claim(Part.HALF_DAY);
                afternoon = word.equals("pm");
            }
            case "ad", "bc" -> {
                claim(Part.ERA);
                beforeChrist = word.equals("bc");
            }
            case "dst" -> claim(Part.DAYLIGHT);
            case "allballs" -> {
                claim(Part.TIME);
                readOffset("+0");
            }
            case "now" -> {
                OffsetDateTime present = now.get().atZone(sessionZone).toOffsetDateTime();
                setClock(new ClockText(
                        present.getHour(), present.getMinute(), present.getSecond(), present.getNano() / 1000));
                if (timeOnly) return;
                setDate(present.toLocalDate());
                claim(Part.ZONE);
                zone = present.getOffset();
            }
            default -> {
                if (timeOnly || !readDayWord(word)) readZoneWord(word);
            }
        }
    }

    private boolean readDayWord(String word) {
        switch (word) {
            case "yesterday" -> setDate(today().minusDays(1));
            case "today" -> setDate(today());
            case "tomorrow" -> setDate(today().plusDays(1));
            case "epoch", "infinity", "-infinity" -> {
                claim(Part.SPECIAL);
                special = word.equals("epoch") ? Instant.EPOCH : word.equals("infinity") ? Instant.MAX : Instant.MIN;
            }
            default -> {
                Integer number = MONTHS.get(word);
                if (number != null) readMonthName(number);
                else if (WEEKDAYS.contains(word)) claim(Part.WEEKDAY);
                else return false;
            }
        }
        return true;
    }

    private void readMonthName(int number) {
        // In "14 Aug", the number was taken for the month.
        boolean wasDay = has(Part.MONTH) && !namedMonth && !has(Part.DAY) && month >= 1 && month <= 31;
        if (wasDay) day = month;
        claim(wasDay ? Part.DAY : Part.MONTH);
        month = number;
        namedMonth = true;
    }

    private void readZoneWord(String word) {
        claim(Part.ZONE);
        if (Zones.isAbbreviation(word)) {
            abbreviation = word;
        } else {
            zone = Zones.named(word);
            if (zone == null) throw invalid();
        }
    }

    private Temporal toCalendarValue(CalendarType calendar) {
        LocalDate whole = checkedDate();
        long micros = timeOfDay();
        if (special != null) return calendar.convert(special, ZoneOffset.UTC);
        if (whole == null) throw invalid();
        Duration sinceMidnight = Duration.of(micros, ChronoUnit.MICROS);
        ZoneId meant = abbreviation != null
                ? Zones.ofAbbreviation(abbreviation, whole.atStartOfDay().plus(sinceMidnight))
                : zone;
        if (has(Part.DAYLIGHT)) {
            if (!(meant instanceof ZoneOffset standard)) throw invalid();
            meant = ZoneOffset.ofTotalSeconds(standard.getTotalSeconds() + 3600);
        }
        return calendar.of(whole, sinceMidnight, meant == null ? sessionZone : meant);
    }

    private LocalTime toTime() {
        LocalDate whole = checkedDate();
        long micros = timeOfDay();
        if (micros > Intervals.DAY || clock.minutes() > 59 || clock.seconds() > 60) throw new ArithmeticException();
        // The zone is dropped, but PostgreSQL asks for the day that would tell its offset.
        if (!has(Part.TIME)
                || (whole == null && zone != null && !zone.getRules().isFixedOffset())) throw invalid();
        return TimeType.ofMicros(micros);
    }

    /** Null if a part is missing. A part that is out of range is reported first. */
    private @Nullable LocalDate checkedDate() {
        if (date != null) return date;
        int full = year;
        if (shortYear && !beforeChrist) full += year < 70 ? 2000 : 1900;
        if (has(Part.YEAR) && (full == 0 || full > MAX_YEAR)) throw new ArithmeticException();
        if (beforeChrist) full = 1 - full;
        if (dayOfYear > 0) return LocalDate.of(full, 1, 1).plusDays(dayOfYear - 1L);
        if (hasDate()) return LocalDate.of(full, month, day);
        if ((has(Part.MONTH) && (month < 1 || month > 12)) || (has(Part.DAY) && (day < 1 || day > 31)))
            throw new ArithmeticException();
        return null;
    }

    private long timeOfDay() {
        if (!has(Part.HALF_DAY)) return clock.totalMicros();
        if (clock.hours() > 12) throw new ArithmeticException();
        long hour = clock.hours() % 12 + (afternoon ? 12 : 0);
        return clock.totalMicros() + (hour - clock.hours()) * Intervals.HOUR;
    }

    private LocalDate today() {
        return LocalDate.ofInstant(now.get(), sessionZone);
    }

    private void setYear(int value, boolean isShort) {
        claim(Part.YEAR);
        year = value;
        shortYear = isShort;
    }

    private void setDate(LocalDate whole) {
        claim(Part.YEAR);
        claim(Part.MONTH);
        claim(Part.DAY);
        date = whole;
    }

    private void setClock(ClockText read) {
        claim(Part.TIME);
        clock = read;
    }

    private boolean has(Part part) {
        return given.contains(part);
    }

    private boolean hasDate() {
        return has(Part.YEAR) && has(Part.MONTH) && has(Part.DAY);
    }

    private void claim(Part part) {
        if (!given.add(part)) throw invalid();
    }

    private static int integer(String digits) {
        return Math.toIntExact(ClockText.number(digits));
    }

    private SengiException invalid() {
        return TypeErrors.invalidText(type, text);
    }
}
