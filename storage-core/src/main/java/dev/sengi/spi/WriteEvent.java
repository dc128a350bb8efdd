package dev.sengi.spi;

/** What a statement does to a table, as triggers tell it apart. */
public enum WriteEvent {
    INSERT,
    DELETE,
    UPDATE,
    TRUNCATE
}
