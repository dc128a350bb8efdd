package dev.sengi.trace;

import org.jspecify.annotations.Nullable;

/**
 * Sees one thread's logged commits become visible, which another thread of the same sync may bring about. The torture
 * rig learns their order in this way.
 */
public final class CommitWitness {
    private static final CommitWitness NOBODY = new CommitWitness(null, null);
    private static final ThreadLocal<@Nullable CommitWitness> OF_THREAD = new ThreadLocal<>();
    private static volatile boolean anyAppointed;

    private final @Nullable Runnable before;
    private final @Nullable Runnable after;

    private CommitWitness(@Nullable Runnable before, @Nullable Runnable after) {
        this.before = before;
        this.after = after;
    }

    /** For the rest of this thread's life. Both are run by the thread that makes a commit visible. */
    public static void appoint(Runnable before, Runnable after) {
        OF_THREAD.set(new CommitWitness(before, after));
        anyAppointed = true;
    }

    public static CommitWitness ofThisThread() {
        CommitWitness witness = anyAppointed ? OF_THREAD.get() : null;
        return witness == null ? NOBODY : witness;
    }

    public void beforeVisible() {
        if (before != null) before.run();
    }

    public void afterVisible() {
        if (after != null) after.run();
    }
}
