package dev.sengi.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.page.RowId;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyCacheTest {
    private static final long SEED = Long.getLong("sengi.seed", 20_240_229);
    private static final int MAX_BYTES = 1 << 20;

    private final KeyCache cache = new KeyCache(MAX_BYTES);

    @Test
    void aKeyIsGuessedWhereItWasLastFound() {
        assertThat(cache.find(0)).isEqualTo(KeyCache.NO_GUESS);
        cache.remember(0, RowId.of(0, 0), 0);
        assertThat(cache.find(0)).isNotEqualTo(KeyCache.NO_GUESS);
        assertThat(KeyCache.rootOf(cache.find(0))).isEqualTo(RowId.of(0, 0));
        cache.remember(0, RowId.of(Integer.MAX_VALUE, 2042), 8191);
        assertThat(KeyCache.rootOf(cache.find(0))).isEqualTo(RowId.of(Integer.MAX_VALUE, 2042));
        assertThat(KeyCache.offsetOf(cache.find(0))).isEqualTo(8128);
    }

    @Test
    void itGrowsWithItsKeysAndNeverPastItsBound() {
        assertThat(cache.bytes()).isLessThan(MAX_BYTES / 100);
        long[] hashes = new SplittableRandom(SEED).longs(20_000).toArray();
        for (int pass = 0; pass < 2; pass++) {
            for (int i = 0; i < hashes.length; i++) cache.remember(hashes[i], RowId.of(i, 1), 0);
        }
        assertThat(IntStream.range(0, hashes.length)
                        .filter(i -> KeyCache.rootOf(cache.find(hashes[i])) == RowId.of(i, 1))
                        .count())
                .as("seed %d", SEED)
                .isGreaterThan(19_000);
        new SplittableRandom(SEED + 1).longs(1_000_000).forEach(hash -> cache.remember(hash, 0, 0));
        assertThat(cache.bytes()).isEqualTo(MAX_BYTES);
    }
}
