package dev.sengi.serializable;

import dev.sengi.error.SqlState;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.lock.Locker;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Supplier;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One serializable transaction in the {@link ConflictGraph}, whose lock guards it. Moments are CSNs. It also stands for
 * many committed transactions that have been summarized, with the worst of their values.
 */
public final class SerialTransaction {
    static final long NEVER = Long.MAX_VALUE;

    enum State {
        RUNNING,
        /** Past its last check, and about to be visible. It cannot be failed any more. */
        PREPARED,
        COMMITTED,
        /** Rolled back, or bound to be. */
        FAILED
    }

    final long number;
    final long snapshotCsn;
    final boolean declaredReadOnly;
    final @Nullable Locker locker;
    final LongArrayList xids = new LongArrayList();
    volatile ReadSet reads = new ReadSet();
    volatile State state = State.RUNNING;
    volatile boolean ended;

    /** The last CSN before it was prepared, so its own is higher. */
    long preparedAfter = NEVER;

    long commitCsn = NEVER;
    boolean wrote;
    long topXid;

    /** The earliest {@link #preparedAfter} of those that it precedes. */
    long earliestSuccessor = NEVER;
    /** Those that precede it, as far as they have not been folded into {@link #predecessorsReach}. */
    private Set<SerialTransaction> predecessors = Set.of();

    private long predecessorsReach;

    /** Where it last came to precede another, or where it failed. */
    volatile @Nullable Supplier<String> conflict;

    /** For a read-only one: how many that may write were running at its snapshot, and still are. */
    int writersToOutlast;

    boolean snapshotUnsafe;
    volatile boolean snapshotSafe;

    SerialTransaction(long number, long snapshotCsn, boolean declaredReadOnly, @Nullable Locker locker) {
        this.number = number;
        this.snapshotCsn = snapshotCsn;
        this.declaredReadOnly = declaredReadOnly;
        this.locker = locker;
    }

    static SerialTransaction summary() {
        SerialTransaction summary = new SerialTransaction(0, 0, false, null);
        summary.state = State.COMMITTED;
        summary.wrote = true;
        summary.commitCsn = 0;
        return summary;
    }

    public ReadSet reads() {
        return reads;
    }

    /** Whether no cycle can ever hold it, so that its reads need no recording. */
    public boolean hasSafeSnapshot() {
        return snapshotSafe;
    }

    /** As the P of a pattern, it counts only for an R that commits at or before this. */
    long reach() {
        if (state == State.FAILED) return 0;
        return declaredReadOnly || (state == State.COMMITTED && !wrote) ? snapshotCsn : commitCsn;
    }

    void addPredecessor(SerialTransaction earlier) {
        if (predecessors.isEmpty()) predecessors = new HashSet<>();
        predecessors.add(earlier);
    }

    Set<SerialTransaction> predecessors() {
        return predecessors;
    }

    /** The farthest reach of those that precede it. Those that have ended are let go of, which bounds the set. */
    long predecessorsReach() {
        long farthest = predecessorsReach;
        for (Iterator<SerialTransaction> all = predecessors.iterator(); all.hasNext(); ) {
            SerialTransaction earlier = all.next();
            farthest = Math.max(farthest, earlier.reach());
            if (earlier.state == State.COMMITTED) predecessorsReach = Math.max(predecessorsReach, earlier.reach());
            if (earlier.state == State.COMMITTED || earlier.state == State.FAILED) all.remove();
        }
        return farthest;
    }

    /** Whether it is the Q of a pattern whose R was prepared after that CSN, and whose P has that reach. */
    boolean isPivot(long successorPreparedAfter, long predecessorReach) {
        return successorPreparedAfter < commitCsn && successorPreparedAfter < predecessorReach;
    }

    void forgetEdges() {
        predecessors = Set.of();
        conflict = null;
    }

    /** Throws 40001 if another transaction's commit or read has failed it. */
    public void requireViable() {
        if (state == State.FAILED) throw failure();
    }

    public boolean hasFailed() {
        return state == State.FAILED;
    }

    TransactionConflictException failure() {
        Supplier<String> where = conflict;
        return new TransactionConflictException(
                SqlState.SERIALIZATION_FAILURE,
                "could not serialize access due to read/write dependencies among transactions"
                        + (where == null ? "" : ", at " + where.get()) + ". Roll back and try again.");
    }
}
