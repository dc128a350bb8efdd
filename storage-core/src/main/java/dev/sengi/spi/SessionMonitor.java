package dev.sengi.spi;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sessions of one database, as one of them sees and ends the others. */
public interface SessionMonitor {
    /** The number of the session that asks. No other session of the process has it. */
    int processId();

    /** Says who uses the session that asks. */
    void setClient(SessionClient client);

    /** Null in a session of the Java API. */
    @Nullable
    SessionClient client();

    /** Every open session, the one that asks too. Each is read while it runs, so they may disagree a little. */
    List<SessionActivity> sessions();

    /** Fails a session's running statement with 57014. Returns false if there is no such session. */
    boolean cancel(int processId);

    /** Ends a session soon, which rolls back its transaction. Returns false if there is no such session. */
    boolean terminate(int processId);
}
