package dev.sengi.schema;

/** What a transaction sees of the others. */
public enum Isolation {
    /** Each statement sees what was committed when it began. */
    READ_COMMITTED,
    /** All statements see what was committed when the first began; changing a row that has since changed fails. */
    REPEATABLE_READ,
    /**
     * As repeatable read, and the serializable transactions that commit have the effect of running one after another.
     * Nobody waits for that: a transaction that could spoil it fails with 40001, and is to be tried again.
     */
    SERIALIZABLE
}
