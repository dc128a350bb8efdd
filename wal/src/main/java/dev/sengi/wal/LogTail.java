package dev.sengi.wal;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The buffer that takes new records. A writer reserves its bytes with one atomic step, and fills them outside any lock.
 * Whoever needs the buffer to hold still closes it, which waits for those that are being filled. Thread-safe.
 *
 * <pre>
 * state  1 bit  closed;  39 bits  how often it has been closed;  24 bits  bytes reserved
 * </pre>
 */
final class LogTail {
    private static final int LENGTH_BITS = 24;
    private static final long CLOSED = Long.MIN_VALUE;
    private static final int SPINS_BEFORE_REST = 200;
    private static final long REST_NANOS = 10_000;

    /** Held for as long as the buffer is closed. */
    private final ReentrantLock closing = new ReentrantLock();

    private final AtomicLong state = new AtomicLong();
    private final AtomicInteger filledBytes = new AtomicInteger();

    /** The LSN of the buffer's start, by the lowest bit of the count, so that it can be read while it is replaced. */
    private final AtomicLongArray startLsn = new AtomicLongArray(2);

    private volatile ByteBuffer bytes;

    LogTail(ByteBuffer bytes, long lsn) {
        this.bytes = bytes;
        startLsn.set(0, lsn);
    }

    /** Waits while the buffer is closed. All that is read after this holds if {@link #tryReserve} then succeeds. */
    long openState() {
        long now = state.get();
        if (now >= 0) return now;
        closing.lock();
        try {
            return state.get();
        } finally {
            closing.unlock();
        }
    }

    static int lengthIn(long state) {
        return (int) state & ((1 << LENGTH_BITS) - 1);
    }

    long endLsnIn(long someState) {
        return startLsn.get(parityOf(someState)) + lengthIn(someState);
    }

    private static int parityOf(long state) {
        return (int) (state >>> LENGTH_BITS) & 1;
    }

    /** For absolute access only. */
    ByteBuffer bytes() {
        return bytes;
    }

    /** After success {@link #noteFilled} must follow, with no wait in between. */
    boolean tryReserve(long openState, int length) {
        return state.compareAndSet(openState, openState + length);
    }

    void noteFilled(int length) {
        filledBytes.addAndGet(length);
    }

    /** Never waits. */
    long endLsn() {
        while (true) {
            long before = state.get();
            long lsn = endLsnIn(before);
            if (((before ^ state.get()) & ~CLOSED) >>> LENGTH_BITS == 0) return lsn;
        }
    }

    /** Returns how many bytes it holds, all of them filled. {@link #reopen} must follow. */
    int close() {
        closing.lock();
        int length = lengthIn(state.getAndAdd(CLOSED));
        for (int spins = 0; filledBytes.get() != length; spins++) {
            if (spins < SPINS_BEFORE_REST) Thread.onSpinWait();
            else LockSupport.parkNanos(REST_NANOS);
        }
        return length;
    }

    /** While closed: goes on in another buffer, whose start is that position and which holds so many bytes. */
    void replace(ByteBuffer other, long lsn, int length) {
        bytes = other;
        filledBytes.set(length);
        long next = (((state.get() >>> LENGTH_BITS) + 1) << LENGTH_BITS) | CLOSED;
        startLsn.set(parityOf(next), lsn);
        state.set(next | length);
    }

    /** Makes every earlier {@link #openState} fail to reserve. */
    void reopen() {
        int length = lengthIn(state.get());
        replace(bytes, endLsn() - length, length);
        state.addAndGet(CLOSED);
        closing.unlock();
    }
}
