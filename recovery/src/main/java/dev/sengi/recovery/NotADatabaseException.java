package dev.sengi.recovery;

/** The directory is empty, foreign, or in a newer format. Nothing in it was changed. */
public final class NotADatabaseException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NotADatabaseException(String message) {
        super(message);
    }
}
