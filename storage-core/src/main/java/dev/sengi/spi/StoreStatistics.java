package dev.sengi.spi;

import dev.sengi.schema.Statistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The statistics that users see, and those that only Sengi reads.
 *
 * @param trackedTransactions how many transaction ids have their outcome kept in memory
 * @param rememberedSerializables how many committed serializable transactions are kept one by one
 */
public record StoreStatistics(
        long commits,
        long rollbacks,
        long syncs,
        long logBytes,
        long checkpoints,
        long vacuums,
        long poolHits,
        long poolMisses,
        Map<String, Long> deadRows,
        long trackedTransactions,
        List<Wait> waits,
        Optional<OpenSnapshot> oldestSnapshot,
        Optional<OpenSnapshot> oldestSerializable,
        int rememberedSerializables,
        List<Build> builds,
        Optional<Archive> archive,
        Optional<Follower> follower)
        implements Statistics {}
