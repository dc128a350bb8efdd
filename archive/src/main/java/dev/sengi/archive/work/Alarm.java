package dev.sengi.archive.work;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Says in the log that work with a store is failing: at once, then each minute, and when it works again. Thread-safe. */
public final class Alarm {
    private static final System.Logger LOGGER = System.getLogger("dev.sengi");
    private static final long REPEAT_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final String subject;
    private volatile @Nullable String failure;
    private volatile long loggedNanos;

    /** Takes the work's name, to begin a sentence. */
    public Alarm(String subject) {
        this.subject = subject;
    }

    /** A failure in a few words. The JDK's own often name only a file. */
    public static String reasonOf(Throwable failure) {
        Throwable cause = failure instanceof UncheckedIOException e && e.getCause() != null ? e.getCause() : failure;
        boolean worded = (cause instanceof IOException && !(cause instanceof FileSystemException))
                || cause.getClass().getName().startsWith("dev.sengi.");
        return (worded && cause.getMessage() != null ? cause.getMessage() : cause.toString()).replaceFirst("\\.$", "");
    }

    public static void warn(String message) {
        LOGGER.log(Level.WARNING, message);
    }

    public static void note(String message) {
        LOGGER.log(Level.DEBUG, message);
    }

    /** The consequence is a sentence for the log. */
    public void raise(String reason, String consequence) {
        boolean known = failure != null;
        failure = reason;
        if (known && System.nanoTime() - loggedNanos < REPEAT_NANOS) return;
        loggedNanos = System.nanoTime();
        warn(subject + " is failing: " + reason + ". " + consequence);
    }

    public void clear() {
        if (failure == null) return;
        failure = null;
        LOGGER.log(Level.INFO, subject + " works again.");
    }

    public @Nullable String failure() {
        return failure;
    }
}
