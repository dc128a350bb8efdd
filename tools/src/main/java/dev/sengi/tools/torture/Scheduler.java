package dev.sengi.tools.torture;

import dev.sengi.trace.PausePoint;

/** Decides which of a round's workers runs when. */
interface Scheduler {
    /** A maintenance task is due after about so many steps of the workers. */
    int STEPS_PER_TASK = 30;

    /**
     * Takes so many steps, or fewer if one fails, and then runs {@code ending} in the midst of the work. A failure of the
     * disk is thrown only if nothing worse happened.
     */
    void run(long steps, Runnable ending);

    /** Keeps this thread at the point while the others take about so many steps, if any and where that is possible. */
    void pause(PausePoint point, int steps);
}
