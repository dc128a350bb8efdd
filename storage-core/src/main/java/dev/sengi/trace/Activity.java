package dev.sengi.trace;

import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** One recovery, checkpoint, build, vacuum or backup. Logged at DEBUG, so that by default stderr stays empty. */
public final class Activity {
    private static final System.Logger LOGGER = System.getLogger("dev.sengi");

    private Activity() {}

    @Name("dev.sengi.Activity")
    @Label("Sengi Activity")
    @Category("Sengi")
    static final class Recorded extends Event {
        @Label("Kind")
        final String kind;

        @Label("Subject")
        final String subject;

        Recorded(String kind, String subject) {
            this.kind = kind;
            this.subject = subject;
        }
    }

    public static void run(String kind, String subject, Runnable work) {
        long start = System.nanoTime();
        // Loading an event's class starts much of JFR, which would slow every opening.
        if (FlightRecorder.isInitialized()) record(kind, subject, work);
        else work.run();
        if (LOGGER.isLoggable(Level.DEBUG)) {
            LOGGER.log(
                    Level.DEBUG,
                    "{0} of {1} took {2} ms",
                    kind,
                    subject,
                    TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
        }
    }

    private static void record(String kind, String subject, Runnable work) {
        Recorded event = new Recorded(kind, subject);
        event.begin();
        try {
            work.run();
        } finally {
            event.commit();
        }
    }

    /** For a failure that does no harm. */
    public static void note(String message, Throwable cause) {
        LOGGER.log(Level.DEBUG, message, cause);
    }

    /** For a failure in the background, which no caller would otherwise see. */
    public static void warn(String message, Throwable cause) {
        LOGGER.log(Level.WARNING, message, cause);
    }
}
