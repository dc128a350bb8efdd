package dev.sengi.buffer;

import java.util.concurrent.atomic.AtomicLong;

/** An estimate of what vacuum would find in a file. It decides only when vacuum runs. Thread-safe. */
public final class Garbage {
    private final AtomicLong rows = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();

    public void add(long moreRows, long moreBytes) {
        rows.addAndGet(moreRows);
        bytes.addAndGet(moreBytes);
    }

    public long rows() {
        return Math.max(0, rows.get());
    }

    public long bytes() {
        return Math.max(0, bytes.get());
    }

    /** Starts the count afresh. */
    public void reset() {
        rows.set(0);
        bytes.set(0);
    }
}
