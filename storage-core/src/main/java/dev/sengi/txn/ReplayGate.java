package dev.sengi.txn;

import dev.sengi.error.SqlState;
import dev.sengi.error.TransactionConflictException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Where a follower's transactions wait to begin while replay needs the database to itself. A transaction says that it
 * has begun before it looks at the gate, and replay closes the gate before it looks at them. Thread-safe.
 */
public final class ReplayGate {
    private static final long POLL_NANOS = 100_000;

    private final AtomicInteger waiting = new AtomicInteger();
    private volatile boolean closed;

    public void close() {
        closed = true;
    }

    public void open() {
        closed = false;
    }

    public boolean isClosed() {
        return closed;
    }

    public boolean hasWaiters() {
        return waiting.get() > 0;
    }

    void pass(TransactionState transaction) {
        transaction.setBegun(true);
        if (!closed) return;
        boolean interrupted = false;
        waiting.incrementAndGet();
        do {
            transaction.setBegun(false);
            while (closed) {
                LockSupport.parkNanos(POLL_NANOS);
                interrupted |= Thread.interrupted();
            }
            transaction.setBegun(true);
        } while (closed);
        waiting.decrementAndGet();
        if (interrupted) Thread.currentThread().interrupt();
    }

    /** What a transaction is told that replay has stopped waiting for. */
    static TransactionConflictException conflict() {
        return new TransactionConflictException(
                SqlState.SERIALIZATION_FAILURE,
                "canceling statement due to conflict with recovery: the transaction held the follower's replay back for"
                        + " too long. Roll back and try again, or give the follower a longer delay.");
    }
}
