package dev.sengi.schema;

/** When a unique or foreign key is checked. */
public enum Deferral {
    /** A unique key as each row changes, a foreign key at the end of the statement. */
    NOT_DEFERRABLE,
    /** At the end of the statement, unless the transaction defers it. */
    INITIALLY_IMMEDIATE,
    /** At commit, unless the transaction asks for it sooner. */
    INITIALLY_DEFERRED
}
