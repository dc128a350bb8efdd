package dev.sengi.guard;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.wal.Log;
import org.jspecify.annotations.Nullable;

/** Whether one opening of a database still takes calls, and writes. Thread-safe. */
public final class Lifecycle {
    private final Log log;
    private final boolean readOnly;
    private volatile @Nullable String fenced;
    private volatile boolean closed;
    private volatile boolean closedForRecovery;

    public Lifecycle(Log log, boolean readOnly) {
        this.log = log;
        this.readOnly = readOnly;
    }

    /** From now on every {@link CallGuard} turns callers away. */
    public void markClosed(boolean forRecovery) {
        closedForRecovery = forRecovery;
        closed = true;
    }

    /** For a halt after which not even reads can be trusted: callers are turned away until it has recovered. */
    public void refuseCalls() {
        closedForRecovery = true;
    }

    boolean refusesCalls() {
        return closed || closedForRecovery;
    }

    /** Refuses every write from now on, since another database has taken this one's place in its archive. */
    public void fence(String message) {
        fenced = message;
    }

    public void requireUnfenced() {
        String message = fenced;
        if (message != null) throw new SengiException(SqlState.READ_ONLY_SQL_TRANSACTION, message);
    }

    public boolean isClosed() {
        return closed;
    }

    boolean isClosedForRecovery() {
        return closedForRecovery;
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    public boolean isHalted() {
        return log.isHalted();
    }

    public void halt(Throwable cause) {
        log.halt(cause);
    }

    public void requireRunning() {
        log.requireRunning();
    }

    /** What a caller who is turned away is told. */
    public SengiException refusal() {
        if (!closedForRecovery) return closed();
        if (log.haltCause() instanceof TransactionConflictException conflict)
            return new TransactionConflictException(conflict.sqlState(), String.valueOf(conflict.getMessage()));
        return new StorageException(
                SqlState.IO_ERROR,
                "The database was halted by a failure and has begun to recover, which rolled this transaction back. Try it again.",
                requireNonNull(log.haltCause()));
    }

    public static SengiException closed() {
        return new SengiException(SqlState.CONNECTION_DOES_NOT_EXIST, "The database is closed. Open it again.");
    }
}
