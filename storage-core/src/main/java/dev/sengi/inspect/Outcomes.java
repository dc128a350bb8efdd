package dev.sengi.inspect;

import dev.sengi.txn.StatusTable;
import org.jspecify.annotations.Nullable;

/**
 * What is known of how transactions ended.
 *
 * @param complete whether every commit is among the statuses
 * @param closed whether the database was closed, so that nothing can still be running
 */
record Outcomes(StatusTable statuses, boolean complete, boolean closed) {
    static final Outcomes NONE = new Outcomes(new StatusTable(), false, false);

    private static final String UNKNOWN = "unknown";

    /** The statuses, if pages can be held against them. */
    @Nullable
    StatusTable ifComplete() {
        return complete ? statuses : null;
    }

    /** One of committed, aborted, uncommitted and unknown. */
    String of(long xid) {
        if (xid == 0) return "aborted";
        if (statuses.status(xid) > 0) return "committed";
        if (!complete || xid >= statuses.nextXid()) return UNKNOWN;
        return closed ? "aborted" : "uncommitted";
    }

    /** One of live, dead and unknown. What a crash would abort counts as aborted. */
    String ofTuple(long xmin, long xmax) {
        if (statuses.status(xmax) > 0) return "dead";
        if (of(xmin).equals(UNKNOWN) || of(xmax).equals(UNKNOWN)) return UNKNOWN;
        return statuses.status(xmin) > 0 ? "live" : "dead";
    }
}
