package dev.sengi.heap;

import dev.sengi.txn.Blocker;

/** What stands between a transaction and locking, updating or deleting one version of a row. */
public sealed interface Claim {
    Claim GRANTED = new Granted();

    /** Nothing. */
    record Granted() implements Claim {}

    /** A key-share lock is granted here, and must be taken on the next version too, whose inserter is given. */
    record Carried(long next, long nextXmin) implements Claim {}

    /** A running transaction's lock or change. Whoever holds some lock on the row already must not queue for it. */
    record Busy(Blocker blocker, boolean holdsRow) implements Claim {}

    /** A committed change. The next version is {@code RowId.NONE} after a delete. */
    record Superseded(long next, long nextXmin) implements Claim {}

    /** The transaction itself has changed it already. */
    record AlreadyChanged() implements Claim {}

    /** The version that a link led to was undone. */
    record Vanished() implements Claim {}
}
