package dev.sengi.sql.settings;

import dev.sengi.spi.Session;
import java.util.Locale;
import java.util.function.BiConsumer;

/** One setting's declaration. */
public final class Setting {
    final String name;
    final String key;
    final SettingType type;
    final Object bootValue;
    final String summary;
    boolean settable = true;

    /** Tells the engine of a new value. */
    BiConsumer<Session, Object> effect = (engine, value) -> {};

    Setting(String name, SettingType type, String bootValue, String summary) {
        this.name = name;
        this.key = name.toLowerCase(Locale.ROOT);
        this.type = type;
        this.bootValue = type.parse(name, bootValue);
        this.summary = summary;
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
