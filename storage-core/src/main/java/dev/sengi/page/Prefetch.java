package dev.sengi.page;

import java.nio.ByteBuffer;

/**
 * Java has no instruction to prefetch. Reads that depend on no other let their cache misses overlap, where the reads that
 * need the bytes would wait for one after another.
 */
public final class Prefetch {
    public static final int LINE_BYTES = 64;

    private static final long RARE_SUM = 99_991;

    @SuppressWarnings("unused") // See keep.
    private static long sink;

    private Prefetch() {}

    /** Reads a byte of each cache line between two offsets, and gives a number for {@link #keep}. */
    public static long lines(ByteBuffer page, int from, int to) {
        long sum = 0;
        for (int at = from & -LINE_BYTES, end = Math.min(to, page.limit()); at < end; at += LINE_BYTES)
            sum += page.get(at);
        return sum;
    }

    /** Keeps the compiler from dropping the reads, and hardly ever stores. */
    public static void keep(long sum) {
        if (sum == RARE_SUM) sink = sum;
    }
}
