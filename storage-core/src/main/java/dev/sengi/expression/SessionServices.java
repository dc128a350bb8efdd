package dev.sengi.expression;

import dev.sengi.schema.Statistics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What functions may ask of their session, beyond its time and its sequences. */
public interface SessionServices {
    /** The one user. */
    String USER = "sengi";

    /** What every database calls itself. */
    String DATABASE = "sengi";

    /** A setting as {@code show} gives it. If there is none: null, or else 42704. */
    @Nullable
    String setting(String name, boolean missingOk);

    /** As {@code set}. A null value means the default. */
    void set(String name, @Nullable String value, boolean local);

    int backendId();

    /** Empty unless the database ships its log to an archive. */
    Optional<Statistics.Archive> archive();

    /** Empty unless the database follows an archive. */
    Optional<Statistics.Follower> follower();

    /** The transaction's id. If it has none yet it takes one, or else gives 0. */
    long transactionId(boolean assign);

    /** Rests, unless it is cancelled or runs out of time. */
    void sleep(long nanos);

    /**
     * Takes an advisory lock. Returns false only if it may not wait and would have to.
     *
     * @param key one {@link Long}, or two {@link Integer}s
     */
    boolean lock(Object[] key, boolean shared, boolean forSession, boolean mayWait);

    /** Returns false, with a warning, if the session does not hold the lock. */
    boolean unlock(Object[] key, boolean shared);

    void unlockAll();
}
