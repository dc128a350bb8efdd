package dev.sengi.sql.settings;

import dev.sengi.spi.Session;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One setting's declaration. */
public final class Setting {
    final String name;
    final String key;
    final SettingType type;
    private final String bootText;
    final String summary;
    boolean settable = true;
    private volatile @Nullable Object bootValue;

    /** Tells the engine of a new value. */
    BiConsumer<Session, Object> effect = (engine, value) -> {};

    Setting(String name, SettingType type, String bootValue, String summary) {
        this.name = name;
        this.key = name.toLowerCase(Locale.ROOT);
        this.type = type;
        this.bootText = bootValue;
        this.summary = summary;
    }

    /** Read at first use, since most settings are never asked for. */
    Object bootValue() {
        Object value = bootValue;
        if (value == null) {
            value = type.parse(name, bootText);
            bootValue = value;
        }
        return value;
    }

    Setting applying(BiConsumer<Session, Object> change) {
        effect = change;
        return this;
    }

    Setting readOnly() {
        settable = false;
        return this;
    }

    /** As PostgreSQL spells it. */
    public String name() {
        return name;
    }
}
