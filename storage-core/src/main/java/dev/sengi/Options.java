package dev.sengi;

import dev.sengi.mapping.Misuse;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.spi.InMemory;
import dev.sengi.spi.StoreOptions;
import java.time.Duration;
import java.util.Objects;

/**
 * How a database is opened. Immutable and thread-safe: start from {@link #DEFAULTS}, and each method gives new options.
 * A value out of range is refused with 22023.
 */
public final class Options {
    /** Creates the database if it is missing, syncs each commit, and sets no timeout. */
    public static final Options DEFAULTS = new Options(
            StoreOptions.DEFAULTS.create(),
            StoreOptions.DEFAULTS.readOnly(),
            StoreOptions.DEFAULTS.poolBytes(),
            StoreOptions.DEFAULTS.checkpointBytes(),
            StoreOptions.DEFAULTS.synchronousCommit(),
            Duration.ZERO,
            Duration.ZERO,
            InMemory.DEFAULT_MAX_BYTES,
            ArchiveOptions.NONE);

    private static final long MIN_BYTES = 128 << 10;

    private final boolean create;
    private final boolean readOnly;
    private final long poolBytes;
    private final long checkpointBytes;
    private final boolean synchronousCommit;
    final Duration lockTimeout;
    final Duration statementTimeout;
    final long maxMemoryBytes;
    private final ArchiveOptions archive;

    private Options(
            boolean create,
            boolean readOnly,
            long poolBytes,
            long checkpointBytes,
            boolean synchronousCommit,
            Duration lockTimeout,
            Duration statementTimeout,
            long maxMemoryBytes,
            ArchiveOptions archive) {
        this.archive = archive;
        this.maxMemoryBytes = maxMemoryBytes;
        this.create = create;
        this.readOnly = readOnly;
        this.poolBytes = poolBytes;
        this.checkpointBytes = checkpointBytes;
        this.synchronousCommit = synchronousCommit;
        this.lockTimeout = lockTimeout;
        this.statementTimeout = statementTimeout;
    }

    /** Refuses a missing or empty directory, instead of making it a database. */
    public Options mustExist() {
        return new Options(
                false,
                readOnly,
                poolBytes,
                checkpointBytes,
                synchronousCommit,
                lockTimeout,
                statementTimeout,
                maxMemoryBytes,
                archive);
    }

    /** Changes no byte of the directory, which must hold a database, and refuses writes with 25006. */
    public Options readOnly() {
        return new Options(
                false,
                true,
                poolBytes,
                checkpointBytes,
                synchronousCommit,
                lockTimeout,
                statementTimeout,
                maxMemoryBytes,
                archive);
    }

    /**
     * The most off-heap memory that changed pages take: at least 128 KB, and by default 256 MB or a quarter of the
     * heap's limit if that is less. Unchanged pages are cached by the operating system.
     */
    public Options withPoolBytes(long bytes) {
        return new Options(
                create,
                readOnly,
                size("the pool", bytes),
                checkpointBytes,
                synchronousCommit,
                lockTimeout,
                statementTimeout,
                maxMemoryBytes,
                archive);
    }

    /**
     * How much log starts a checkpoint, at least 128 KB; images of pages count a quarter. Less makes recovery quicker and
     * writing slower.
     */
    public Options withCheckpointBytes(long bytes) {
        return new Options(
                create,
                readOnly,
                poolBytes,
                size("the log between checkpoints", bytes),
                synchronousCommit,
                lockTimeout,
                statementTimeout,
                maxMemoryBytes,
                archive);
    }

    /** What each transaction starts with; see {@link Transaction#setSynchronousCommit}. */
    public Options withSynchronousCommit(boolean synchronous) {
        return new Options(
                create,
                readOnly,
                poolBytes,
                checkpointBytes,
                synchronous,
                lockTimeout,
                statementTimeout,
                maxMemoryBytes,
                archive);
    }

    /** What each transaction starts with, and the limit for online index work and vacuum. Zero for none. */
    public Options withLockTimeout(Duration timeout) {
        return new Options(
                create,
                readOnly,
                poolBytes,
                checkpointBytes,
                synchronousCommit,
                timeout(timeout),
                statementTimeout,
                maxMemoryBytes,
                archive);
    }

    /** What each transaction starts with; see {@link Transaction#setStatementTimeout}. Zero for none. */
    public Options withStatementTimeout(Duration timeout) {
        return new Options(
                create,
                readOnly,
                poolBytes,
                checkpointBytes,
                synchronousCommit,
                lockTimeout,
                timeout(timeout),
                maxMemoryBytes,
                archive);
    }

    /** The most that the tables and indexes of a new in-memory database take; by default a quarter of the heap's limit. */
    public Options withMaxMemoryBytes(long bytes) {
        return new Options(
                create,
                readOnly,
                poolBytes,
                checkpointBytes,
                synchronousCommit,
                lockTimeout,
                statementTimeout,
                size("an in-memory database", bytes),
                archive);
    }

    /**
     * Ships the log continuously to a directory, or to {@code s3://bucket/prefix}, from which {@code sengi restore} brings
     * back any moment. It needs the library {@code sengi-archive}. A follower ships once it has been promoted.
     */
    public Options withArchive(String location) {
        return with(archive.withArchive(Objects.requireNonNull(location)));
    }

    /** Whether a synchronous commit returns only once the archive has it. By default it does not wait. */
    public Options withArchiveWait(boolean wait) {
        return with(archive.withCommitsWait(wait));
    }

    /** For how long the archive keeps a moment within reach; by default 7 days. */
    public Options withArchiveRetention(Duration retention) {
        return with(archive.withRetention(retention));
    }

    /** The most log that is kept for an archive that is behind; by default 1 GB. Past that it needs a new base. */
    public Options withArchiveLogBytes(long bytes) {
        return with(archive.withMaxLogBytes(size("the log kept for an archive", bytes)));
    }

    /**
     * Makes a new or empty directory a copy of the database in that archive, and keeps it up to date. It refuses writes
     * with 25006 until {@link Database#promote}.
     */
    public Options following(String location) {
        return with(archive.withFollowed(Objects.requireNonNull(location)));
    }

    /** For how long a follower's readers may hold its replay back before they fail with 40001; by default 30 seconds. */
    public Options withFollowDelay(Duration delay) {
        return with(archive.withMaxReplayDelay(delay));
    }

    Options withoutArchive() {
        return with(ArchiveOptions.NONE);
    }

    private Options with(ArchiveOptions other) {
        return new Options(
                create,
                readOnly,
                poolBytes,
                checkpointBytes,
                synchronousCommit,
                lockTimeout,
                statementTimeout,
                maxMemoryBytes,
                other);
    }

    StoreOptions forStore() {
        StoreOptions defaults = StoreOptions.DEFAULTS;
        return new StoreOptions(
                create,
                readOnly,
                poolBytes,
                defaults.segmentBytes(),
                checkpointBytes,
                synchronousCommit,
                defaults.background(),
                archive);
    }

    /** Checks a timeout against PostgreSQL's range for one. */
    static Duration timeout(Duration timeout) {
        if (timeout.isNegative() || timeout.compareTo(Duration.ofMillis(Integer.MAX_VALUE)) > 0) {
            throw Misuse.argument("a timeout must be between zero, for no limit, and 24 days, not " + timeout);
        }
        return timeout;
    }

    private static long size(String what, long bytes) {
        if (bytes < MIN_BYTES) throw Misuse.argument(what + " must be at least " + MIN_BYTES + " bytes, not " + bytes);
        return bytes;
    }
}
