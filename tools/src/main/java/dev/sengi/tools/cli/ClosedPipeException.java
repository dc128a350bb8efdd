package dev.sengi.tools.cli;

/** Whoever was reading the output has gone, as {@code head} does. Ends the command without a word. */
public final class ClosedPipeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ClosedPipeException(Throwable cause) {
        super("The output was closed.", cause);
    }
}
