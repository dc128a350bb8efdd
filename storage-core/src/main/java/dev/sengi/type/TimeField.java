package dev.sengi.type;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The units of intervals and of {@code date_trunc}, from the smallest, and then what else {@code extract} gives. */
public enum TimeField {
    MICROSECOND("us usec usecs usecond useconds microsecon"),
    MILLISECOND("ms msec msecs msecond mseconds millisecon"),
    SECOND("s sec secs second seconds"),
    MINUTE("m min mins minute minutes"),
    HOUR("h hr hrs hour hours"),
    DAY("d day days"),
    WEEK("w week weeks"),
    MONTH("mon mons month months"),
    QUARTER("qtr quarter"),
    YEAR("y yr yrs year years"),
    DECADE("dec decs decade decades"),
    CENTURY("c cent century centuries"),
    MILLENNIUM("mil mils millennium millennia"),
    TIMEZONE("timezone"),
    TIMEZONE_HOUR("timezone_h"),
    TIMEZONE_MINUTE("timezone_m"),
    DOW("dow"),
    DOY("doy"),
    EPOCH("epoch"),
    ISODOW("isodow"),
    ISOYEAR("isoyear"),
    JULIAN("j jd julian");

    /** PostgreSQL looks at no more of a word. */
    private static final int SIGNIFICANT_CHARS = 10;

    private static final Map<String, TimeField> BY_SPELLING = new HashMap<>();

    static {
        for (TimeField field : values()) {
            for (String spelling : field.spellings.split(" ", -1)) BY_SPELLING.put(spelling, field);
        }
    }

    private final String spellings;

    TimeField(String spellings) {
        this.spellings = spellings;
    }

    /** The field of that name, in any case. */
    public static @Nullable TimeField named(String word) {
        return BY_SPELLING.get(
                word.substring(0, Math.min(word.length(), SIGNIFICANT_CHARS)).toLowerCase(Locale.ROOT));
    }

    /** As {@link #named}, without those that only {@code extract} knows. */
    public static @Nullable TimeField ofUnit(String word) {
        TimeField field = named(word);
        return field == null || field.compareTo(DOW) >= 0 ? null : field;
    }

    /** The length of a unit that is shorter than a day; else 0. */
    public long micros() {
        return switch (this) {
            case MICROSECOND -> 1;
            case MILLISECOND -> 1000;
            case SECOND -> Intervals.SECOND;
            case MINUTE -> Intervals.MINUTE;
            case HOUR -> Intervals.HOUR;
            default -> 0;
        };
    }

    /** The length of a unit of whole years; else 0. */
    public int years() {
        return switch (this) {
            case YEAR -> 1;
            case DECADE -> 10;
            case CENTURY -> 100;
            case MILLENNIUM -> 1000;
            default -> 0;
        };
    }
}
