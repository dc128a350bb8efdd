package dev.sengi.engine;

import dev.sengi.error.SengiException;
import dev.sengi.session.CommitLog;
import dev.sengi.trace.Activity;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Syncs the commits that did not wait when the JVM exits normally with a database still open. It closes nothing, since
 * the program's own hooks may still be writing; their commits wait from then on.
 */
final class ExitHook {
    private static final long SHIPPING_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final Set<CommitLog> OPEN = new HashSet<>();
    private static @Nullable Thread hook;

    private ExitHook() {}

    static synchronized void add(CommitLog commits) {
        OPEN.add(commits);
        if (hook != null) return;
        try {
            Thread thread = new Thread(null, ExitHook::syncAll, "sengi-exit", 0, false);
            Runtime.getRuntime().addShutdownHook(thread);
            hook = thread;
        } catch (IllegalStateException exiting) {
            commits.makeCommitsWait();
        }
    }

    /** The hook goes with the last database, or it would keep this class loader alive. */
    static synchronized void remove(CommitLog commits) {
        if (!OPEN.remove(commits) || !OPEN.isEmpty() || hook == null) return;
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            Activity.note("The JVM is already exiting", exiting);
        }
        hook = null;
    }

    private static synchronized List<CommitLog> takeOpen() {
        hook = null;
        return List.copyOf(OPEN);
    }

    private static void syncAll() {
        List<CommitLog> open = takeOpen();
        for (CommitLog commits : open) {
            try {
                commits.makeCommitsWait();
                commits.syncCommits();
            } catch (UncheckedIOException | OutOfMemoryError e) {
                Activity.warn("The JVM is exiting, and commits that did not wait could not be synced", e);
            }
        }
        long deadline = System.nanoTime() + SHIPPING_NANOS;
        for (CommitLog commits : open) {
            try {
                commits.shipRest(deadline);
            } catch (SengiException e) {
                Activity.warn("The JVM is exiting, and the last commits reach the archive only at the next opening", e);
            }
        }
    }
}
