package dev.sengi.schema;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A moment in the life of an open database. Counts run from its opening.
 *
 * @param commits transactions that wrote and committed
 * @param syncs syncs of the log
 * @param poolHits changes to a page that found it in the pool
 * @param poolMisses changes to a page that had to copy it into the pool
 * @param deadRows an estimate, by table, of the row versions that vacuum has yet to remove
 * @param trackedTransactions how many transaction ids have their outcome kept in memory
 * @param oldestSnapshot the reader that holds back the most space, if any is open
 */
public record Statistics(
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
        List<Build> builds) {
    /** A blocked transaction, those that it waits for, and what it wants. Each is named by its id and thread. */
    public record Wait(String waiter, List<String> blockers, String wanted) {}

    /** A snapshot's holder, when its transaction began, and how many commits have happened since it was taken. */
    public record OpenSnapshot(String holder, Instant since, long commitsBehind) {}

    /** An index build under way, and how far its present phase is, in pages or entries. */
    public record Build(String index, String phase, long done, long total) {}
}
