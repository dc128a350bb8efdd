package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.NamedZone;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The settings of a session, each but the zone held as a {@link Long}, and read and shown as PostgreSQL does. */
enum Setting {
    /** In milliseconds; 0 for no limit. */
    LOCK_TIMEOUT,
    /** In milliseconds; 0 for no limit. */
    STATEMENT_TIMEOUT,
    /** A place in {@link #COMMIT_LEVELS}; all but 0 wait for the log. */
    SYNCHRONOUS_COMMIT,
    /** In kilobytes: the heap that one sort, hash table or buffered result may take before it spills. */
    WORK_MEM,
    /** Always 0, for UTF-8. Scripts that are meant for PostgreSQL too declare it. */
    CLIENT_ENCODING,
    /** A {@link NamedZone}. */
    TIMEZONE;

    private record Unit(String name, double size) {}

    private static final List<Unit> TIMES = List.of(
            new Unit("d", 86_400_000),
            new Unit("h", 3_600_000),
            new Unit("min", 60_000),
            new Unit("s", 1000),
            new Unit("ms", 1),
            new Unit("us", 0.001));
    private static final List<Unit> SIZES = List.of(
            new Unit("TB", 1 << 30),
            new Unit("GB", 1 << 20),
            new Unit("MB", 1024),
            new Unit("kB", 1),
            new Unit("B", 1.0 / 1024));
    private static final List<String> COMMIT_LEVELS = List.of("off", "on", "local", "remote_write", "remote_apply");
    private static final Pattern QUANTITY =
            Pattern.compile("\\s*([+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*([a-zA-Z]*)\\s*");
    private static final int LEAST_WORK_MEM = 64;

    /** PostgreSQL's best known others, which are refused by name and not as unknown. */
    private static final Pattern MISSING = Pattern.compile(
            "application_name|client_\\w+|datestyle|deadlock_timeout|default_\\w+|enable_\\w+|extra_float_digits|idle_\\w+|maintenance_work_mem|search_path|server_\\w+|standard_conforming_strings|transaction_\\w+");

    static Setting named(String name) {
        for (Setting setting : values()) {
            if (setting.toString().equals(name)) return setting;
        }
        boolean known = MISSING.matcher(name).matches();
        throw new SengiException(
                known ? SqlState.FEATURE_NOT_SUPPORTED : SqlState.UNDEFINED_OBJECT,
                "the setting \"" + name + (known ? "\" is not supported" : "\" is unknown") + "; there are "
                        + List.of(values()));
    }

    Object parse(String text) {
        if (this == CLIENT_ENCODING) {
            if (text.matches("(?i)utf-?8|unicode")) return 0L;
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "the client encoding \"" + text + "\" is not supported; convert the text to UTF8");
        }

        if (this == TIMEZONE) return NamedZone.parse(text);
        if (this == SYNCHRONOUS_COMMIT) return commitLevel(text.toLowerCase(Locale.ROOT));
        long least = this == WORK_MEM ? LEAST_WORK_MEM : 0;
        Matcher quantity = QUANTITY.matcher(text);
        if (quantity.matches()) {
            String name = quantity.group(2);
            for (Unit unit : units()) {
                if (name.isEmpty() ? unit.size != 1 : !unit.name.equals(name)) continue;
                double value = Math.rint(Double.parseDouble(quantity.group(1)) * unit.size);
                if (value >= least && value <= Integer.MAX_VALUE) return (long) value;
            }
        }
        throw invalid(
                text,
                "a number from " + format(least) + " to " + format(Integer.MAX_VALUE) + ", in one of "
                        + units().stream().map(Unit::name).toList());
    }

    private long commitLevel(String text) {
        if (List.of("true", "yes", "1").contains(text)) return 1;
        if (List.of("false", "no", "0").contains(text)) return 0;
        if (!COMMIT_LEVELS.contains(text)) throw invalid(text, "on or off");
        return COMMIT_LEVELS.indexOf(text);
    }

    String show(Object value) {
        return value instanceof NamedZone zone ? zone.name() : format((Long) value);
    }

    /** In the largest unit that leaves a whole number. */
    private String format(long value) {
        if (this == CLIENT_ENCODING) return "UTF8";
        if (this == SYNCHRONOUS_COMMIT) return COMMIT_LEVELS.get((int) value);
        Unit largest = units().stream()
                .filter(unit -> value % unit.size == 0)
                .findFirst()
                .orElseThrow();
        return value == 0 ? "0" : (long) (value / largest.size) + largest.name;
    }

    private List<Unit> units() {
        return this == WORK_MEM ? SIZES : TIMES;
    }

    private SengiException invalid(String text, String wanted) {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "invalid value for " + this + ": \"" + text + "\"; it takes " + wanted);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
