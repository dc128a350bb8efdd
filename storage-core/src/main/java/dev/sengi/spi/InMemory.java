package dev.sengi.spi;

import org.jspecify.annotations.Nullable;

/**
 * Which in-memory database to open.
 *
 * @param name null for one that nobody else can open, and that ends with its user
 * @param maxBytes the most that its tables and indexes take, if it is new
 * @param keep whether a named one stays, compressed, if this user is the last to close it
 * @param copyOf the name of the one that it starts as a copy of, if it is new
 */
public record InMemory(
        @Nullable String name,
        long maxBytes,
        boolean keep,
        @Nullable String copyOf) {
    public static final long DEFAULT_MAX_BYTES = Runtime.getRuntime().maxMemory() / 4;

    public String location() {
        return "mem:" + (name == null ? "" : name);
    }
}
