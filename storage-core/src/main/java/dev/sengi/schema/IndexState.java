package dev.sengi.schema;

/** How far an index is. Only an online build or drop that is under way, or that failed, leaves one not valid. */
public enum IndexState {
    /** Neither read nor maintained, but updates already treat its columns as indexed. */
    NOT_READY,
    /** Maintained, and refusing duplicates, but never read: it may lack rows. */
    READY,
    /** Complete and in use. */
    VALID,
    /** Being dropped: ignored by everything. */
    GOING
}
