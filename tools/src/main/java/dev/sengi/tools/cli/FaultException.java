package dev.sengi.tools.cli;

import org.jspecify.annotations.Nullable;

/** A fault in the data or the database: ends the command with {@link ExitStatus#FAULT}. */
public final class FaultException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The message is all that the user sees. */
    public FaultException(String message) {
        this(message, null);
    }

    /** The message is all that the user sees. */
    public FaultException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
