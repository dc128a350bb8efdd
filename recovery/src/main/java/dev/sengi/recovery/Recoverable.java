package dev.sengi.recovery;

import dev.sengi.wal.LogRecord;
import java.util.function.BooleanSupplier;

/** What the log protects. */
public interface Recoverable {
    /** Applies a record. Each is given once, in order, from the redo point on. */
    void redo(LogRecord record);

    /** Whether a file in the directory is one of those that hold pages. */
    boolean owns(String fileName);

    /** Returns once every change and commit logged before the call is in synced files or in {@link #saveState}. */
    default void writeOut() {
        writeOut(() -> false);
    }

    /** The same. For as long as there is no hurry, it leaves the disk free between its writes. */
    void writeOut(BooleanSupplier unhurried);

    /**
     * What is kept in memory rather than in pages. It may reflect records later than the redo point, so redoing those
     * on top of it must be harmless.
     *
     * @param closing whether nothing will follow
     */
    byte[] saveState(boolean closing);

    /** Logs, for followers, that a checkpoint with that redo point has saved its state. */
    void logCheckpoint(long redoLsn);
}
