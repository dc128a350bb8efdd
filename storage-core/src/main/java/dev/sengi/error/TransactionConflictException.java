package dev.sengi.error;

/** A deadlock (40P01) or a serialization failure (40001). Roll back and run the whole transaction again. */
public final class TransactionConflictException extends SengiException {
    private static final long serialVersionUID = 1L;

    /** A conflict with one of the two codes above. */
    public TransactionConflictException(String sqlState, String message) {
        super(sqlState, message);
    }
}
