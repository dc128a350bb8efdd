package dev.sengi.trace;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The moments at which a delay or a failure is most likely to show a fault. The torture rig holds threads at them, and
 * makes them run out of memory there. Otherwise passing one costs a read.
 */
public enum PausePoint {
    /** A commit has passed its last check, and its record is not yet in the log. */
    COMMIT_CHECKED,
    /** The commit's record is in the log, and not yet synced. */
    COMMIT_LOGGED,
    /** The commit is as durable as was asked, and not yet visible unless another of the same sync has made it so. */
    COMMIT_SYNCED,
    /** The commit is visible, and its locks are still held. */
    COMMIT_VISIBLE,
    /** A checkpoint has fixed its redo point. */
    CHECKPOINT_BEGUN,
    /** A checkpoint is waiting for a commit that is logged and not yet visible. */
    CHECKPOINT_WAITING,
    /** A checkpoint has written its pages, and has not saved the transactions' outcomes. */
    CHECKPOINT_PAGES_WRITTEN,
    /** A page is latched and has a frame; its change is not logged yet. */
    PAGE_BEFORE_LOGGING,
    /** A page's change is logged, and not yet applied. */
    PAGE_LOGGED,
    /** A row is in the heap, and not yet in its next index. */
    ROW_BEFORE_INDEX,
    /** The unique check has passed, and the entry is not yet in the leaf. */
    UNIQUE_CHECKED,
    /** A scan has row addresses from an index or the key cache, and has not yet visited the heap. */
    INDEX_READ,
    /** Vacuum has found dead slots, which the indexes still name. */
    VACUUM_PRUNED,
    /** Vacuum has cleaned the indexes, and has not yet freed the slots. */
    VACUUM_INDEXES_CLEANED,
    /** An online build is between two of its steps. */
    ONLINE_BUILD_STEP,
    /** A halted engine has been closed, and its successor is not yet being opened. */
    REOPENING;

    private static volatile @Nullable Consumer<PausePoint> listener;

    /** Has every thread of every database in this JVM call the listener at each point. Null removes it. */
    public static void listen(@Nullable Consumer<PausePoint> newListener) {
        listener = newListener;
    }

    public void pass() {
        Consumer<PausePoint> present = listener;
        if (present != null) present.accept(this);
    }
}
