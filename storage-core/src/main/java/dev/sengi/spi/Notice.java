package dev.sengi.spi;

import dev.sengi.schema.SchemaNames;
import org.jspecify.annotations.Nullable;

/** Something that a statement has to say without failing. */
public record Notice(
        Level level,
        String sqlState,
        String message,
        @Nullable String detail,
        @Nullable String hint) {
    private static final String SUCCESS = "00000";

    /** PostgreSQL's levels, the least urgent first. */
    public enum Level {
        DEBUG,
        LOG,
        NOTICE,
        WARNING,
        /** Always reaches the client. */
        INFO
    }

    public Notice(Level level, String sqlState, String message) {
        this(level, sqlState, message, null, null);
    }

    public static Notice of(String message) {
        return new Notice(Level.NOTICE, SUCCESS, message);
    }

    public static Notice warning(String sqlState, String message) {
        return new Notice(Level.WARNING, sqlState, message);
    }

    /** For an {@code if exists} that found nothing. The kind is a word such as {@code table}. */
    public static Notice missing(String kind, String name) {
        return of(kind + " \"" + SchemaNames.display(name) + "\" does not exist, skipping");
    }

    /** For an {@code if not exists} that found something, with the code of the error that it spared. */
    public static Notice existing(String sqlState, String kind, String name) {
        return new Notice(Level.NOTICE, sqlState, kind + " \"" + name + "\" already exists, skipping");
    }
}
