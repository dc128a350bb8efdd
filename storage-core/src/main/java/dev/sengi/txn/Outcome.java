package dev.sengi.txn;

/** How a transaction id stands now, as one transaction sees it. */
public enum Outcome {
    /** Also stands for the id 0, which marks no deleter, or a killed tuple. */
    ABORTED,
    RUNNING,
    OWN,
    COMMITTED
}
