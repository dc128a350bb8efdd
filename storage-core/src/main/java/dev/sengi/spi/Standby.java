package dev.sengi.spi;

import dev.sengi.recovery.Lineage;
import java.io.IOException;

/** An open follower as the archive that feeds it sees it. For one thread at a time. */
public interface Standby {
    Lineage lineage();

    /** Where the log that it has ends. */
    long endLsn();

    /** Stores and replays whole records, which start at {@link #endLsn} and are sealed with that salt. */
    void replay(long salt, byte[] records) throws IOException;

    /** Says that the archive has nothing newer, so that readers get their whole delay again. */
    void noteCaughtUp();

    /** From now on readers hold replay back for a moment only. */
    void hurry(boolean hurrying);

    /** Makes the directory an ordinary database, and has it opened again. */
    void promote(long timelineId) throws IOException;

    /** Has it opened again, for a reason that the readers whose transactions this ends are told. */
    void reopen(String reason);
}
