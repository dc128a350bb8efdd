package dev.sengi.schema;

/** PostgreSQL's four row locks, weakest first. */
public enum RowLockMode {
    /** Keeps the row and its unique keys in place. Taken on a parent by a foreign key's check. */
    KEY_SHARE,
    /** Keeps the row from changing. */
    SHARE,
    /** Taken by an update that changes no unique key. */
    NO_KEY_UPDATE,
    /** Taken by a delete, and by an update that changes a unique key. */
    UPDATE;

    /** Whether two transactions cannot hold this mode and the other on one row. */
    public boolean conflictsWith(RowLockMode other) {
        return switch (this) {
            case KEY_SHARE -> other == UPDATE;
            case SHARE -> other == UPDATE || other == NO_KEY_UPDATE;
            case NO_KEY_UPDATE -> other != KEY_SHARE;
            case UPDATE -> true;
        };
    }
}
