package dev.sengi.schema;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A moment in the life of an open database. Counts run from its opening, and are read one after another while work goes
 * on. Immutable, so it may be kept and shared. Only Sengi implements it, and a later release may add to it.
 */
public interface Statistics {
    /** How many transactions wrote and committed. */
    long commits();

    /** How many transactions were rolled back. */
    long rollbacks();

    /** How many times the log was synced. */
    long syncs();

    /** How much log was written. */
    long logBytes();

    /** How many checkpoints were taken. */
    long checkpoints();

    /** How many times a table was vacuumed. */
    long vacuums();

    /** How many changes to a page found it in the pool. */
    long poolHits();

    /** How many changes to a page had to copy it into the pool. */
    long poolMisses();

    /** An estimate, by table, of the row versions that vacuum has yet to remove. */
    Map<String, Long> deadRows();

    /** Who waits for whom. */
    List<Wait> waits();

    /** The reader that holds back the most space, if any is open. */
    Optional<OpenSnapshot> oldestSnapshot();

    /** The longest-running serializable transaction, for whose sake the reads of later ones are being remembered. */
    default Optional<OpenSnapshot> oldestSerializable() {
        return Optional.empty();
    }

    /** The index builds under way. */
    List<Build> builds();

    /** How far behind the archive is, if the database ships its log to one. */
    default Optional<Archive> archive() {
        return Optional.empty();
    }

    /** How far behind its archive the database is, if it is a follower. */
    default Optional<Follower> follower() {
        return Optional.empty();
    }

    /**
     * A blocked transaction, those that it waits for, and what it wants. Each is named by its id and thread, in words
     * that are meant for people and may change.
     */
    record Wait(String waiter, List<String> blockers, String wanted) {}

    /** A snapshot's holder, when its transaction began, and how many commits have happened since it was taken. */
    record OpenSnapshot(String holder, Instant since, long commitsBehind) {}

    /** An index build under way, and how far its present phase is, in pages or entries. */
    record Build(String index, String phase, long done, long total) {}

    /**
     * The state of an archive.
     *
     * @param moment the last moment that a restore would reach; empty until the archive has answered and has a base
     * @param behind for how long something has been waiting to be archived; zero if nothing is
     * @param bytesBehind how much log is waiting
     * @param requests how many requests this opening has made of the archive
     * @param failure why the last try failed, if it did
     */
    record Archive(
            String location,
            Optional<Instant> moment,
            Duration behind,
            long bytesBehind,
            long requests,
            Optional<String> failure) {}

    /**
     * The state of a follower.
     *
     * @param moment it shows every commit up to this time of the writer's
     * @param behind how long ago that was; zero while it has all that the archive has
     * @param failure why it cannot go on just now, if it cannot
     */
    record Follower(String location, Instant moment, Duration behind, Optional<String> failure) {}
}
