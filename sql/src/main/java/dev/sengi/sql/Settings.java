package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.spi.Session;
import dev.sengi.type.NamedZone;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A session's settings, kept in step with the engine. They change with transactions, as data does. */
final class Settings {
    /**
     * The settings at one moment, to roll back to.
     *
     * @param lasting what a commit leaves
     * @param current the same, with {@code set local} on top
     */
    record State(Map<Setting, Object> lasting, Map<Setting, Object> current) {}

    /** A 32nd of the heap, from 4 MB to 256 MB. */
    private static final long DEFAULT_WORK_KILOBYTES =
            1024 * Math.max(4, Math.min(256, (Runtime.getRuntime().maxMemory() >> 20) / 32));

    private final Session engine;
    private Map<Setting, Object> defaults;
    private State state;
    private Duration statementTimeout = Duration.ZERO;
    private long workBytes;

    Settings(Session engine) {
        this.engine = engine;
        defaults = Map.of(
                Setting.CLIENT_ENCODING,
                0L,
                Setting.LOCK_TIMEOUT,
                0L,
                Setting.STATEMENT_TIMEOUT,
                0L,
                Setting.SYNCHRONOUS_COMMIT,
                engine.synchronousCommit() ? 1L : 0L,
                Setting.WORK_MEM,
                DEFAULT_WORK_KILOBYTES,
                Setting.TIMEZONE,
                NamedZone.UTC);
        state = new State(defaults, defaults);
        workBytes = 1024 * DEFAULT_WORK_KILOBYTES;
    }

    Duration statementTimeout() {
        return statementTimeout;
    }

    long workBytes() {
        return workBytes;
    }

    String show(Setting setting) {
        return setting.show(requireNonNull(state.current.get(setting)));
    }

    void setDefault(Setting setting, String text) {
        defaults = with(defaults, setting, setting.parse(text));
        set(setting, null, false);
    }

    /** Null text means the default. */
    void set(Setting setting, @Nullable String text, boolean local) {
        Object value = text == null ? requireNonNull(defaults.get(setting)) : setting.parse(text);
        restore(new State(
                local ? state.lasting : with(state.lasting, setting, value), with(state.current, setting, value)));
    }

    void resetAll() {
        restore(new State(defaults, defaults));
    }

    State state() {
        return state;
    }

    /** Drops what was {@code set local}. */
    void commit() {
        if (!state.current.equals(state.lasting)) restore(new State(state.lasting, state.lasting));
    }

    void restore(State earlier) {
        if (earlier.equals(state)) return;
        state = earlier;
        statementTimeout = Duration.ofMillis(get(Setting.STATEMENT_TIMEOUT));
        workBytes = 1024 * get(Setting.WORK_MEM);
        engine.setTimeZone(((NamedZone) requireNonNull(state.current.get(Setting.TIMEZONE))).zone());
        engine.setLockTimeout(Duration.ofMillis(get(Setting.LOCK_TIMEOUT)));
        engine.setSynchronousCommit(get(Setting.SYNCHRONOUS_COMMIT) != 0);
    }

    private long get(Setting setting) {
        return (Long) requireNonNull(state.current.get(setting));
    }

    private static Map<Setting, Object> with(Map<Setting, Object> values, Setting setting, Object value) {
        Map<Setting, Object> changed = new EnumMap<>(values);
        changed.put(setting, value);
        return changed;
    }
}
