package dev.sengi.error;

/** A lock was not granted at once under no-wait, or within the lock timeout (SQLSTATE 55P03). */
public final class LockNotAvailableException extends SengiException {
    private static final long serialVersionUID = 1L;

    /** The message names the lock. */
    public LockNotAvailableException(String message) {
        super(SqlState.LOCK_NOT_AVAILABLE, message);
    }
}
