package dev.sengi.schema;

/** What to do about a lock that someone else holds. */
public enum WaitPolicy {
    /** Wait, up to the lock timeout. */
    WAIT,
    /** Fail at once, with 55P03. */
    NO_WAIT,
    /** Pass over the row. For row locks only. */
    SKIP_LOCKED
}
