package dev.sengi.engine;

import dev.sengi.buffer.PageFiles;
import dev.sengi.buffer.Reclaimer;
import dev.sengi.buffer.Scrub;
import dev.sengi.error.CorruptionException;
import dev.sengi.trace.Activity;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Scrubs slowly, and only a database that is in use: an idle one costs nothing, and reads no damage either. */
final class ScrubSchedule {
    private static final int PAGES_PER_STEP = 32;
    private static final long STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long REST_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final PageFiles files;
    private final Reclaimer calls;
    private volatile long dueNanos = System.nanoTime() + REST_NANOS;
    private volatile long activityAtLastStep;
    private @Nullable Scrub round;
    private boolean warned;

    ScrubSchedule(PageFiles files, Reclaimer calls) {
        this.files = files;
        this.calls = calls;
    }

    boolean isDue() {
        return System.nanoTime() - dueNanos >= 0 && calls.activity() != activityAtLastStep;
    }

    void step() {
        activityAtLastStep = calls.activity();
        if (round == null) {
            round = new Scrub(files);
            warned = false;
        }
        if (!round.step(PAGES_PER_STEP, this::report)) round = null;
        dueNanos = System.nanoTime() + (round == null ? REST_NANOS : STEP_NANOS);
    }

    private void report(CorruptionException damage) {
        if (!warned) Activity.warn("A stored page is damaged, and there may be more", damage);
        warned = true;
    }
}
