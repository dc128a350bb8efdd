package dev.sengi.spi;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A session's settings, which SQL keeps, as functions and {@code pg_settings} reach them. */
public interface SessionSettings {
    /**
     * A row of {@code pg_settings}. Numbers are in the unit, without its name.
     *
     * @param type {@code bool}, {@code integer}, {@code enum} or {@code string}
     * @param context {@code user}, or {@code internal} if it cannot be set
     * @param source {@code default}, {@code client} for a connection's option, or {@code session}
     */
    record Description(
            String name,
            String value,
            @Nullable String unit,
            String summary,
            String type,
            String context,
            String source,
            @Nullable String least,
            @Nullable String most,
            List<String> choices,
            String bootValue,
            String resetValue) {}

    /** The value as {@code show} gives it, or null if there is no such setting. */
    @Nullable
    String find(String name);

    /** As {@code set}. A null value means the default. */
    void set(String name, @Nullable String value, boolean local);

    /** All but the custom ones, in order of name. */
    List<Description> describe();
}
