package dev.sengi.schema;

/** What to do about a lock that someone else holds. */
public enum WaitPolicy {
    /** Wait, up to the lock timeout. */
    WAIT,
    /** Fail at once. */
    NO_WAIT,
    /** Pass over the row. For row locks only. */
    SKIP_LOCKED
}
