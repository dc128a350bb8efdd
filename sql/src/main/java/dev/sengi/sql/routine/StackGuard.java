package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;

/**
 * Stops a recursion while the thread still has stack to spare. An overflow itself could strike in the middle of a change
 * to a page, which halts the database.
 */
final class StackGuard {
    private static final int MOST_CALLS = 2000;
    private static final int CALLS_PER_PROBE = 3;

    /** Each frame holds twelve longs, so this is at least 100 KB. */
    private static final int PROBE_FRAMES = 900;

    /** Volatile, so that the compiler must keep each value read from it across the call. It is always zero. */
    private static volatile long sink;

    private StackGuard() {}

    /** For a call within so many others. */
    static void check(int depth) {
        if (depth == 0 || depth % CALLS_PER_PROBE != 0) return;
        try {
            if (depth < MOST_CALLS) {
                sink = probe(PROBE_FRAMES);
                return;
            }
        } catch (StackOverflowError tooDeep) {
            // It struck in the probe, where nothing is half done.
        }
        throw new SengiException(
                SqlState.STATEMENT_TOO_COMPLEX,
                "stack depth limit exceeded after " + depth
                        + " nested calls; end the recursion, or give the thread a larger stack");
    }

    private static long probe(int frames) {
        if (frames == 0) return 0;
        long a = sink,
                b = sink,
                c = sink,
                d = sink,
                e = sink,
                f = sink,
                g = sink,
                h = sink,
                i = sink,
                j = sink,
                k = sink,
                l = sink;
        long below = probe(frames - 1);
        return ((((((((((((below ^ a) * 3 ^ b) * 3 ^ c) * 3 ^ d) * 3 ^ e) * 3 ^ f) * 3 ^ g) * 3 ^ h) * 3 ^ i) * 3 ^ j)
                                        * 3
                                ^ k)
                        * 3
                ^ l);
    }
}
