package dev.sengi.btree;

/** What an insert does about other entries with its key. */
public enum UniqueCheck {
    /** A plain index: inserts. */
    NO,
    /** An immediate key: inserts only if the verdict is free. */
    YES,
    /** A deferrable key: inserts whatever the verdict, which says whether a recheck is needed. */
    PARTIAL,
    /** That recheck: inserts nothing, and requires the entry to be there. */
    EXISTING
}
