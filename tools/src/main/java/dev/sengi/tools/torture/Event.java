package dev.sengi.tools.torture;

import java.io.Serializable;
import java.util.List;

/** An entry of the journal. */
sealed interface Event extends Serializable {
    /** A worker is about to commit. Until its next event the outcome is unknown. */
    record Committing(int worker, long serial, List<Effect> effects) implements Event {}

    record Committed(int worker, boolean synchronous) implements Event {}

    /** The commit failed on a deferred key or a lock, and so rolled back. */
    record Refused(int worker) implements Event {}

    /** All that was committed before that position of the journal is durable. */
    record Flushed(int position) implements Event {}

    /** An online build or drop is under way, after which the index may be in any state. */
    record OnlineStarted() implements Event {}

    record OnlineFinished(boolean valid) implements Event {}

    /** The life goes on from a backup that began at that position of the journal. */
    record Restored(int position) implements Event {}

    /** How many of the events bind the database. A backup need hold nothing that came after its start. */
    static int horizonOf(List<Event> journal) {
        for (Event event : journal) {
            if (event instanceof Restored restored) {
                return restored.position();
            }
        }
        return journal.size();
    }
}
