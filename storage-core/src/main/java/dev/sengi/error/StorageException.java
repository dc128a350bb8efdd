package dev.sengi.error;

/**
 * The disk is full (53100) or failed (58030). After a failed write the database takes no more until it is reopened, and
 * only then does it show whether a commit that failed this way took effect.
 */
public final class StorageException extends SengiException {
    private static final long serialVersionUID = 1L;

    /** A failure with one of the two codes above. */
    public StorageException(String sqlState, String message, Throwable cause) {
        super(sqlState, message, cause);
    }
}
