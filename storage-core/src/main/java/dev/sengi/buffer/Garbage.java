package dev.sengi.buffer;

import java.util.concurrent.atomic.AtomicLong;

/** An estimate of what vacuum would find in a file. It decides only when vacuum runs. Thread-safe. */
public final class Garbage {
    private final AtomicLong rows = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();

    public void add(long moreRows, long moreBytes) {
        rows.accumulateAndGet(moreRows, Garbage::sum);
        bytes.accumulateAndGet(moreBytes, Garbage::sum);
    }

    public long rows() {
        return rows.get();
    }

    public long bytes() {
        return bytes.get();
    }

    private static long sum(long count, long more) {
        return Math.max(0, count + more);
    }
}
