package dev.sengi.sql.spill;

/** A collection that may hold temporary disk space, which closing gives back. */
public interface Spillable extends AutoCloseable {
    /** Never fails, and may be called again. */
    @Override
    void close();
}
