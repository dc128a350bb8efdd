package dev.sengi.session;

import dev.sengi.spi.SessionClient;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One session, as distinct from the backend that it borrows. Thread-safe. */
public final class SessionIdentity {
    private static final AtomicInteger LAST_ID = new AtomicInteger();

    /** The hold on the database through which it was opened. */
    public final Object owner;

    public volatile @Nullable SessionClient client;
    /** Whether another session has ended it. */
    public volatile boolean terminated;

    private int processId;

    public SessionIdentity(Object owner) {
        this.owner = owner;
    }

    /** Given when first asked for, since the Java API opens a session for each transaction. */
    public synchronized int processId() {
        while (processId == 0) processId = LAST_ID.incrementAndGet() & Integer.MAX_VALUE;
        return processId;
    }
}
