package dev.sengi.schema;

/** What a transaction sees of the others. */
public enum Isolation {
    /** Each statement sees what was committed when it began. */
    READ_COMMITTED,
    /** All statements see what was committed when the first began; changing a row that has since changed fails. */
    REPEATABLE_READ
}
