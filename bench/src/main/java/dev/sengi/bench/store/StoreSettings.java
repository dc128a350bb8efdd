package dev.sengi.bench.store;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a contender is opened with.
 *
 * @param directory an existing directory that is the contender's alone
 * @param cacheMegabytes the cache that every contender must make do with; null leaves Sengi its default, and gives the
 *     peers one that holds the data
 */
public record StoreSettings(
        Path directory,
        @Nullable Integer cacheMegabytes,
        @Nullable String postgresUrl) {
    private static final int AMPLE_MEGABYTES = 1024;

    long peerCacheBytes() {
        return (long) Objects.requireNonNullElse(cacheMegabytes, AMPLE_MEGABYTES) << 20;
    }
}
