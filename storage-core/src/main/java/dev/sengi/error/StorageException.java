package dev.sengi.error;

/**
 * The disk is full (53100), the process has no file descriptor left (53000), or the disk failed (58030). The call can
 * be tried again once that has passed. After a failed sync the database recovers itself first, which rolls back all open
 * transactions. A commit whose outcome is not known says so in its message.
 */
public final class StorageException extends SengiException {
    private static final long serialVersionUID = 1L;

    /** A failure with one of the codes above. */
    public StorageException(String sqlState, String message, Throwable cause) {
        super(sqlState, message, cause);
    }
}
