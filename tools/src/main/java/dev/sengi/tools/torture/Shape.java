package dev.sengi.tools.torture;

import dev.sengi.disk.Mapping;
import dev.sengi.spi.StoreOptions;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The settings of one life.
 *
 * @param threaded whether each worker has a thread and the engine its background threads; else all is deterministic
 * @param keyCount how many different values each key takes
 * @param asyncPercent how many commits do not wait for the disk
 */
record Shape(boolean threaded, int workers, int keyCount, int asyncPercent, int poolPages, int checkpointBytes) {
    private static final int SEGMENT_BYTES = 16 << 10;

    static Shape of(long seed, boolean threaded) {
        SplittableRandom random = new SplittableRandom(~seed);
        return new Shape(
                threaded,
                threaded ? random.nextInt(2, 6) : random.nextInt(1, 4),
                8 << random.nextInt(7),
                List.of(0, 0, 20, 90).get(random.nextInt(4)),
                List.of(16, 16, 24, 64).get(random.nextInt(4)),
                SEGMENT_BYTES << random.nextInt(1, 5));
    }

    /** On one thread a wait can only time out, so it may as well do so at once. */
    Duration lockTimeout() {
        return threaded ? Duration.ofMillis(200) : Duration.ofNanos(1);
    }

    StoreOptions options() {
        return new StoreOptions(
                true, false, (long) poolPages * Mapping.BLOCK_BYTES, SEGMENT_BYTES, checkpointBytes, true, threaded);
    }
}
