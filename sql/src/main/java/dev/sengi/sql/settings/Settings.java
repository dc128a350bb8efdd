package dev.sengi.sql.settings;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Notice;
import dev.sengi.spi.Session;
import dev.sengi.spi.SessionSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A session's settings, kept in step with the engine. They change with transactions, as data does. */
public final class Settings implements SessionSettings {
    /**
     * The settings that have been set at one moment, to roll back to.
     *
     * @param lasting what a commit leaves
     * @param current the same, with {@code set local} on top
     */
    public record State(Map<Setting, Object> lasting, Map<Setting, Object> current) {}

    /** A setting whose value something else keeps. */
    private record Delegate(Supplier<Object> getter, Consumer<Object> setter) {}

    private static final String CUSTOM_NAME = "[\\p{L}_][\\p{L}\\d_$]*+(?:\\.[\\p{L}_][\\p{L}\\d_$]*+)++";
    private static final State UNTOUCHED = new State(Map.of(), Map.of());

    private final Session engine;
    private final Map<Setting, Object> defaults = new HashMap<>();
    private final Map<Setting, Delegate> delegates = new HashMap<>();

    /** Once a custom setting has been named it exists, even after a rollback, as in PostgreSQL. */
    private final Map<String, Setting> custom = new HashMap<>();

    private State state = UNTOUCHED;
    private boolean ownsThread;

    // What every statement or transaction asks for.
    private Duration statementTimeout = Duration.ZERO;
    private long workBytes;
    private long minBatchBytes;
    private long idleMillis;
    private String defaultIsolation = "";
    private boolean defaultReadOnly;
    private boolean defaultDeferrable;

    public Settings(Session engine) {
        this.engine = engine;
        if (!engine.synchronousCommit()) defaults.put(KnownSettings.SYNCHRONOUS_COMMIT, "off");
        delegate(
                KnownSettings.IN_HOT_STANDBY,
                () -> engine.context().services().follower().isPresent(),
                value -> {});
        cache();
        engine.setSettings(this);
    }

    public Duration statementTimeout() {
        return statementTimeout;
    }

    public long workBytes() {
        return workBytes;
    }

    public long minBatchBytes() {
        return minBatchBytes;
    }

    public int parallelWorkers() {
        return ((Long) get(KnownSettings.PARALLEL_WORKERS)).intValue();
    }

    public long idleMillis() {
        return idleMillis;
    }

    /** As SQL spells it. */
    public String defaultIsolation() {
        return defaultIsolation;
    }

    public boolean defaultReadOnly() {
        return defaultReadOnly;
    }

    public boolean defaultDeferrable() {
        return defaultDeferrable;
    }

    /** Whether {@code client_min_messages} lets it through. */
    public boolean admits(Notice notice) {
        Notice.Level least = switch ((String) get(KnownSettings.CLIENT_MIN_MESSAGES)) {
            case "error" -> null;
            case "warning" -> Notice.Level.WARNING;
            case "notice", "info" -> Notice.Level.NOTICE;
            case "log" -> Notice.Level.LOG;
            default -> Notice.Level.DEBUG;
        };
        return notice.level() == Notice.Level.INFO
                || (least != null && notice.level().compareTo(least) >= 0);
    }

    /** Has something else keep a setting's value. */
    public void delegate(Setting setting, Supplier<Object> getter, Consumer<Object> setter) {
        delegates.put(setting, new Delegate(getter, setter));
    }

    /** The value, of the class that the setting's type reads. */
    public Object get(Setting setting) {
        Delegate delegate = delegates.get(setting);
        return delegate != null ? delegate.getter.get() : valueIn(state, setting);
    }

    private Object valueIn(State moment, Setting setting) {
        return moment.current.getOrDefault(setting, defaultOf(setting));
    }

    private Object defaultOf(Setting setting) {
        Object value = defaults.get(setting);
        return value != null ? value : setting.bootValue();
    }

    @Override
    public @Nullable String find(String name) {
        Setting setting = KnownSettings.find(name);
        if (setting == null) setting = custom.get(name.toLowerCase(Locale.ROOT));
        return setting == null ? null : setting.type.show(get(setting));
    }

    /** Gives a setting the value that it starts with and that {@code reset} returns to. */
    public void setDefault(String name, String text) {
        Setting setting = settable(name);
        defaults.put(setting, parse(setting, text));
        setting.effect.accept(engine, get(setting));
        cache();
    }

    @Override
    public void set(String name, @Nullable String text, boolean local) {
        Setting setting = settable(name);
        Object value = text == null ? null : parse(setting, text);
        Delegate delegate = delegates.get(setting);
        if (delegate != null) delegate.setter.accept(value == null ? setting.bootValue() : value);
        else
            restore(new State(
                    local ? state.lasting : with(state.lasting, setting, value), with(state.current, setting, value)));
    }

    private Object parse(Setting setting, String text) {
        Object value = setting.type.parse(setting.name, text);
        if (ownsThread || !setting.equals(KnownSettings.INTERVAL_STYLE) || value.equals("postgres")) return value;
        throw new SengiException(
                SqlState.FEATURE_NOT_SUPPORTED, setting.name + " = " + value + " is supported only through the server");
    }

    /** Says that one thread does all of this session's work, and no other's. */
    public void ownThread() {
        ownsThread = true;
    }

    private Setting settable(String name) {
        Setting setting = KnownSettings.find(name);
        if (setting == null) {
            if (!name.contains(".")) throw KnownSettings.unknown(name);
            if (!custom.containsKey(name) && !name.matches(CUSTOM_NAME)) {
                throw new SengiException(
                        SqlState.INVALID_NAME,
                        "invalid configuration parameter name \"" + name
                                + "\"; a custom one is names with dots between");
            }
            return custom.computeIfAbsent(
                    name.toLowerCase(Locale.ROOT), key -> new Setting(name, SettingType.TEXT, "", ""));
        }
        if (setting.settable) return setting;
        throw new SengiException(SqlState.CANT_CHANGE_RUNTIME_PARAM, "parameter \"" + name + "\" cannot be changed");
    }

    /** Gives some settings other values while a function runs. Returns what puts them back, unless it has set them for good. */
    public Runnable override(Map<String, Optional<String>> values) {
        State before = state;
        Map<Setting, Object> changed = new HashMap<>(before.current);
        List<Setting> named = new ArrayList<>();
        values.forEach((name, text) -> {
            Setting setting = settable(name);
            if (delegates.containsKey(setting))
                throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "a function cannot set \"" + name + "\"");
            changed.put(setting, setting.type.parse(setting.name, text.orElseThrow()));
            named.add(setting);
        });
        restore(new State(before.lasting, changed));
        return () -> {
            Map<Setting, Object> current = state.current;
            for (Setting setting : named) {
                if (Objects.equals(state.lasting.get(setting), before.lasting.get(setting)))
                    current = with(current, setting, before.current.get(setting));
            }
            restore(new State(state.lasting, current));
        };
    }

    public void resetAll() {
        restore(UNTOUCHED);
    }

    public State state() {
        return state;
    }

    /** Drops what was {@code set local}. */
    public void commit() {
        if (!state.current.equals(state.lasting)) restore(new State(state.lasting, state.lasting));
    }

    public void restore(State wanted) {
        if (wanted.equals(state)) return;
        State before = state;
        state = wanted;
        cache();
        for (Setting setting : KnownSettings.all()) {
            Object value = valueIn(wanted, setting);
            if (!value.equals(valueIn(before, setting))) setting.effect.accept(engine, value);
        }
    }

    private void cache() {
        statementTimeout = Duration.ofMillis((Long) get(KnownSettings.STATEMENT_TIMEOUT));
        workBytes = 1024 * (Long) get(KnownSettings.WORK_MEM);
        minBatchBytes = 1024 * (Long) get(KnownSettings.MIN_BATCH_SIZE);
        idleMillis = (Long) get(KnownSettings.IDLE_TIMEOUT);
        defaultIsolation = (String) get(KnownSettings.DEFAULT_ISOLATION);
        defaultReadOnly = (Boolean) get(KnownSettings.DEFAULT_READ_ONLY);
        defaultDeferrable = (Boolean) get(KnownSettings.DEFAULT_DEFERRABLE);
    }

    private static Map<Setting, Object> with(Map<Setting, Object> values, Setting setting, @Nullable Object value) {
        Map<Setting, Object> changed = new HashMap<>(values);
        if (value == null) changed.remove(setting);
        else changed.put(setting, value);
        return changed;
    }

    @Override
    public List<Description> describe() {
        List<Description> rows = new ArrayList<>();
        for (Setting setting : KnownSettings.all()) {
            Quantity number = setting.type instanceof Quantity quantity ? quantity : null;
            Function<Object, String> plain = number != null ? Object::toString : setting.type::show;
            String source = defaults.containsKey(setting) ? "client" : "default";
            rows.add(new Description(
                    setting.name,
                    plain.apply(get(setting)),
                    number == null ? null : number.baseUnit(),
                    setting.summary,
                    setting.type.kind(),
                    setting.settable ? "user" : "internal",
                    state.current.containsKey(setting) ? "session" : source,
                    number == null ? null : Long.toString(number.least()),
                    number == null ? null : Long.toString(number.most()),
                    setting.type instanceof SettingType.Choice choice ? choice.words() : List.of(),
                    plain.apply(setting.bootValue()),
                    plain.apply(defaultOf(setting))));
        }
        return rows;
    }
}
