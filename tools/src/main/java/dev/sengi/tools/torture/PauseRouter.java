package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.trace.PausePoint;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Hands each pause point, for which the JVM has one listener, to the round whose thread is passing it. */
final class PauseRouter {
    interface Listener {
        /**
         * Called on the thread that passes the point.
         *
         * @param own whether the thread surely works on this round's database
         */
        void reached(PausePoint point, boolean own);
    }

    private static final ThreadLocal<@Nullable Listener> OWNER = new ThreadLocal<>();

    /** One for each database that has background work, from before it is opened until after it is closed. */
    private static final List<Listener> BACKGROUND = new CopyOnWriteArrayList<>();

    private PauseRouter() {}

    /** Runs work, with the points that this thread passes going to the listener. */
    static void runWith(Listener listener, Runnable work) {
        PausePoint.listen(PauseRouter::route);
        OWNER.set(listener);
        try {
            work.run();
        } finally {
            OWNER.remove();
        }
    }

    /** Wraps work for another thread, whose points are to go where this thread's do. */
    static Runnable handOn(Runnable work) {
        Listener listener = requireNonNull(OWNER.get());
        return () -> runWith(listener, work);
    }

    /** The same, and the points that the engine's background threads pass go to the listener too. */
    static void runWithBackground(Listener listener, Runnable work) {
        BACKGROUND.add(listener);
        try {
            runWith(listener, work);
        } finally {
            BACKGROUND.remove(listener);
        }
    }

    private static void route(PausePoint point) {
        Listener owner = OWNER.get();
        if (owner != null) {
            owner.reached(point, true);
            return;
        }
        // A background thread serves every database of the JVM, and does not say which one it is working on.
        List<Listener> candidates = List.copyOf(BACKGROUND);
        candidates.forEach(listener -> listener.reached(point, candidates.size() == 1));
    }
}
