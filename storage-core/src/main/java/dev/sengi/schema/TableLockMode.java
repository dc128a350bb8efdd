package dev.sengi.schema;

/**
 * PostgreSQL's eight table locks, weakest first, which conflict as they do there. Each is held until its transaction
 * ends or rolls back to an earlier savepoint.
 */
public enum TableLockMode {
    /** Taken by reads. */
    ACCESS_SHARE,
    /** Taken by reads that lock rows. */
    ROW_SHARE,
    /** Taken by inserts, updates and deletes. */
    ROW_EXCLUSIVE,
    /** Taken by vacuum and by online index builds. */
    SHARE_UPDATE_EXCLUSIVE,
    /** Taken by plain index builds. Keeps writers out. */
    SHARE,
    /** Taken when a foreign key is added. */
    SHARE_ROW_EXCLUSIVE,
    /** Lets only plain reads in. */
    EXCLUSIVE,
    /** Taken by most schema changes. Lets nobody in. */
    ACCESS_EXCLUSIVE
}
