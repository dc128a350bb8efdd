package dev.sengi.recovery;

/** The directory is empty, foreign, or in a newer format. Nothing in it was changed. */
public final class NotADatabaseException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean newerFormat;

    NotADatabaseException(String message) {
        this(message, false);
    }

    NotADatabaseException(String message, boolean newerFormat) {
        super(message);
        this.newerFormat = newerFormat;
    }

    /** Whether it is a database after all, but of a later Sengi. */
    public boolean isNewerFormat() {
        return newerFormat;
    }
}
