package dev.sengi.tools.cli;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** Turns whatever ended a command into one plain line and an exit status. */
public final class FailureReport {
    private static final String TRACE_PROPERTY = "sengi.trace";

    private FailureReport() {}

    /** Tells the user, after any output that is still waiting, and returns the {@link ExitStatus}. */
    public static int report(Throwable failure, Console console) {
        Throwable cause = failure instanceof UncheckedIOException e ? Objects.requireNonNull(e.getCause()) : failure;
        if (cause instanceof ClosedPipeException) return ExitStatus.DONE;
        try {
            console.flush();
        } catch (ClosedPipeException | FaultException alsoFailed) {
            // The first failure is the one to report.
        }
        console.warn(describe(cause));
        if (Boolean.getBoolean(TRACE_PROPERTY)) failure.printStackTrace(console.err());
        return isWrongCall(cause) ? ExitStatus.WRONG_CALL : ExitStatus.FAULT;
    }

    private static boolean isWrongCall(Throwable failure) {
        if (failure instanceof SengiException e) {
            return e.sqlState().equals(SqlState.INVALID_CATALOG_NAME)
                    || e.sqlState().startsWith("42");
        }
        return failure instanceof UsageException
                || failure instanceof NoSuchFileException
                || failure instanceof NotDirectoryException
                || failure instanceof FileAlreadyExistsException
                || failure instanceof AccessDeniedException;
    }

    private static String describe(Throwable failure) {
        String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        if (failure instanceof NoSuchFileException) return "There is no file or directory " + message + ".";
        if (failure instanceof NotDirectoryException) return message + " is not a directory.";
        if (failure instanceof FileAlreadyExistsException) return message + " exists already.";
        if (failure instanceof AccessDeniedException) return "Permission to use " + message + " is denied.";
        if (failure instanceof OutOfMemoryError) {
            return "Java ran out of memory (" + message + "). Give it more, as in JAVA_OPTS=-Xmx4g.";
        }
        if (failure instanceof UsageException
                || failure instanceof FaultException
                || failure instanceof SengiException
                || failure instanceof IOException) {
            return message;
        }
        return "Internal error: %s. JAVA_OPTS=-D%s=true shows where.".formatted(failure, TRACE_PROPERTY);
    }
}
