package dev.sengi.spi;

/**
 * How a database is opened.
 *
 * @param create whether an empty directory becomes a database; else it is refused
 * @param readOnly refuses writes; the disk given must then be an overlay, which takes what redo writes
 * @param poolBytes the most memory that changed pages take; at least 16 pages
 * @param segmentBytes the size of a log file, for a new database only; at least 16 KB
 * @param checkpointBytes how much log starts a checkpoint
 * @param synchronousCommit what each session starts with
 * @param background whether threads checkpoint, vacuum and flush the log. Without them nothing happens unasked, but for
 *     the checkpoints that bound the log, so one thread's work is deterministic.
 */
public record StoreOptions(
        boolean create,
        boolean readOnly,
        long poolBytes,
        int segmentBytes,
        long checkpointBytes,
        boolean synchronousCommit,
        boolean background,
        ArchiveOptions archive) {
    /** The pool is off-heap memory, whose limit is by default that of the heap, so it takes at most a quarter. */
    public static final StoreOptions DEFAULTS = new StoreOptions(
            true, false, Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 4), 4 << 20, 96L << 20, true, true);

    /** Without an archive. */
    public StoreOptions(
            boolean create,
            boolean readOnly,
            long poolBytes,
            int segmentBytes,
            long checkpointBytes,
            boolean synchronousCommit,
            boolean background) {
        this(
                create,
                readOnly,
                poolBytes,
                segmentBytes,
                checkpointBytes,
                synchronousCommit,
                background,
                ArchiveOptions.NONE);
    }

    public StoreOptions withArchive(ArchiveOptions other) {
        return new StoreOptions(
                create, readOnly, poolBytes, segmentBytes, checkpointBytes, synchronousCommit, background, other);
    }

    public StoreOptions mustExist() {
        return new StoreOptions(
                false, readOnly, poolBytes, segmentBytes, checkpointBytes, synchronousCommit, background, archive);
    }
}
