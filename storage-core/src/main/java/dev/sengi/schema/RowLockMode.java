package dev.sengi.schema;

/**
 * PostgreSQL's four row locks, weakest first, which conflict as they do there. Each is held until its transaction ends
 * or rolls back to an earlier savepoint. None holds up a plain read.
 */
public enum RowLockMode {
    /** Keeps the row and its unique keys in place. Taken on a parent by a foreign key's check. */
    KEY_SHARE,
    /** Keeps the row from changing. */
    SHARE,
    /** Taken by an update that changes no unique key. */
    NO_KEY_UPDATE,
    /** Taken by a delete, and by an update that changes a unique key. */
    UPDATE
}
