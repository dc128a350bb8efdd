package dev.sengi.engine;

import dev.sengi.table.Storage;
import dev.sengi.trace.Activity;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Syncs the commits that did not wait when the JVM exits normally with a database still open. It closes nothing, since
 * the program's own hooks may still be writing; their commits wait from then on.
 */
final class ExitHook {
    private static final Set<Storage> OPEN = new HashSet<>();
    private static @Nullable Thread hook;

    private ExitHook() {}

    static synchronized void add(Storage storage) {
        OPEN.add(storage);
        if (hook != null) return;
        try {
            Thread thread = new Thread(null, ExitHook::syncAll, "sengi-exit", 0, false);
            Runtime.getRuntime().addShutdownHook(thread);
            hook = thread;
        } catch (IllegalStateException exiting) {
            storage.makeCommitsWait();
        }
    }

    /** The hook goes with the last database, or it would keep this class loader alive. */
    static synchronized void remove(Storage storage) {
        if (!OPEN.remove(storage) || !OPEN.isEmpty() || hook == null) return;
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            Activity.note("The JVM is already exiting", exiting);
        }
        hook = null;
    }

    private static synchronized List<Storage> takeOpen() {
        hook = null;
        return List.copyOf(OPEN);
    }

    private static void syncAll() {
        for (Storage storage : takeOpen()) {
            try {
                storage.makeCommitsWait();
                storage.syncCommits();
            } catch (UncheckedIOException e) {
                Activity.warn("The JVM is exiting, and commits that did not wait could not be synced", e);
            }
        }
    }
}
