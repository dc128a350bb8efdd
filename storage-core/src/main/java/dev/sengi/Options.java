package dev.sengi;

import dev.sengi.mapping.Misuse;
import dev.sengi.spi.InMemory;
import dev.sengi.spi.StoreOptions;
import java.time.Duration;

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
            InMemory.DEFAULT_MAX_BYTES);

    private static final long MIN_BYTES = 128 << 10;

    private final boolean create;
    private final boolean readOnly;
    private final long poolBytes;
    private final long checkpointBytes;
    private final boolean synchronousCommit;
    final Duration lockTimeout;
    final Duration statementTimeout;
    final long maxMemoryBytes;

    private Options(
            boolean create,
            boolean readOnly,
            long poolBytes,
            long checkpointBytes,
            boolean synchronousCommit,
            Duration lockTimeout,
            Duration statementTimeout,
            long maxMemoryBytes) {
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
                maxMemoryBytes);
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
                maxMemoryBytes);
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
                maxMemoryBytes);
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
                maxMemoryBytes);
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
                maxMemoryBytes);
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
                maxMemoryBytes);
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
                maxMemoryBytes);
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
                size("an in-memory database", bytes));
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
                defaults.background());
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
