package dev.sengi.bench.fork;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The size of a run. Paths are text, since a plan is sent to other JVMs.
 *
 * @param seconds how long one round of one contender lasts
 * @param scratch the directory under which each fork makes its own
 * @param profiles where Sengi's forks put their flight recordings, if they are to make any
 * @param cacheMegabytes see {@link dev.sengi.bench.store.StoreSettings}
 * @param forks whether each contender gets a JVM of its own
 */
public record Plan(
        int rows,
        int rounds,
        double seconds,
        double warmupSeconds,
        String scratch,
        @Nullable String profiles,
        @Nullable String postgresUrl,
        @Nullable Integer cacheMegabytes,
        List<String> heapFlags,
        List<String> sengiFlags,
        boolean forks)
        implements Serializable {
    public static final int ROWS_PER_LOAD_COMMIT = 1000;

    public Plan timesRows(int factor) {
        return new Plan(
                Math.multiplyExact(rows, factor),
                rounds,
                seconds,
                warmupSeconds,
                scratch,
                profiles,
                postgresUrl,
                cacheMegabytes,
                heapFlags,
                sengiFlags,
                forks);
    }

    /** With a heap of 256 MB and a cache of 64 MB. */
    public Plan inLittleMemory() {
        return new Plan(
                rows,
                rounds,
                seconds,
                warmupSeconds,
                scratch,
                profiles,
                postgresUrl,
                64,
                List.of("-Xmx256m"),
                sengiFlags,
                forks);
    }
}
