package dev.sengi.tools.torture;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** An entry of the journal. */
sealed interface Event extends Serializable {
    /** A worker is about to commit. Until its next event the outcome is unknown. */
    record Committing(int worker, long serial, List<Effect> effects) implements Event {
        /** The serial number that this commit's last effect replaces in its worker's mark, or 0. */
        long previousSerial() {
            ModelRow mark = ((Effect.Write) effects.get(effects.size() - 1)).before();
            return mark == null ? 0 : mark.amount();
        }
    }

    /**
     * What a read returned.
     *
     * @param since a position of the journal from before its snapshot was taken
     * @param marks for each worker, the serial number of the last commit that the snapshot shows
     * @param own what its transaction had done in earlier statements
     */
    record Read(int worker, int since, Map<Integer, Long> marks, List<Effect> own, Search search, List<ModelRow> rows)
            implements Event {}

    record Committed(int worker, boolean synchronous) implements Event {}

    /** The commit failed on a deferred key or a lock, and so rolled back. */
    record Refused(int worker) implements Event {}

    /** The commit failed on a fault of the machine. */
    record Failed(int worker) implements Event {}

    /** The database has halted, and is being opened again. To commits that did not wait, that is a crash. */
    record Reopening() implements Event {}

    /** All that was committed before that position of the journal is durable. */
    record Flushed(int position) implements Event {}

    /** An online build or drop is under way, after which the index may be in any state. */
    record OnlineStarted() implements Event {}

    /** A commit that took those numbers from the sequence of {@link Tickets} has been acknowledged. */
    record Drawn(long first, long last) implements Event {}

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
