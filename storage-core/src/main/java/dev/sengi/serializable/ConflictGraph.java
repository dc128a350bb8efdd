package dev.sengi.serializable;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.TransactionConflictException;
import dev.sengi.lock.Locker;
import dev.sengi.schema.Statistics;
import dev.sengi.serializable.SerialTransaction.State;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Transactions;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which serializable transactions precede which, and who must fail for it; see the package's description. Thread-safe. */
public final class ConflictGraph {
    private final Transactions transactions;
    /** Nothing waits or latches under it, and it may be taken with a page latched. */
    private final ReentrantLock lock = new ReentrantLock();

    /** In the order of their snapshots, which are taken under the lock. */
    private final Set<SerialTransaction> running = new LinkedHashSet<>();

    private final CommittedTransactions committed = new CommittedTransactions();
    private long lastNumber;
    private int undecidedSnapshots;

    public ConflictGraph(Transactions transactions) {
        this.transactions = transactions;
    }

    /** Starts tracking a transaction, and has it take its snapshot, whose CSN it gives. */
    public SerialTransaction begin(LongSupplier takeSnapshot, boolean readOnly, Locker locker) {
        lock.lock();
        try {
            SerialTransaction started = new SerialTransaction(++lastNumber, takeSnapshot.getAsLong(), readOnly, locker);
            if (readOnly) started.writersToOutlast = writersBefore(started).size();
            started.snapshotSafe = readOnly && started.writersToOutlast == 0;
            if (started.snapshotSafe) return started;
            running.add(started);
            if (readOnly) undecidedSnapshots++;
            return started;
        } finally {
            lock.unlock();
        }
    }

    private List<SerialTransaction> writersBefore(SerialTransaction reader) {
        return running.stream()
                .filter(other -> !other.declaredReadOnly && other.number < reader.number)
                .toList();
    }

    /** Waits until it is known whether a read-only transaction's snapshot is safe. */
    public void awaitVerdict(SerialTransaction reader) {
        List<SerialTransaction> writers;
        lock.lock();
        try {
            writers = writersBefore(reader);
        } finally {
            lock.unlock();
        }
        for (SerialTransaction writer : writers)
            requireNonNull(reader.locker)
                    .awaitWhile(requireNonNull(writer.locker), () -> !writer.ended, () -> "a safe snapshot");
    }

    /** The reader has met a version that the transaction with that id made or deleted, and does not see that change. */
    public void notePrecedes(SerialTransaction reader, long xid, Supplier<String> where) {
        lock.lock();
        try {
            SerialTransaction writer =
                    committed.writerOf(xid, transactions.statuses().status(xid));
            if (writer != null) addEdge(reader, writer, where);
        } finally {
            lock.unlock();
        }
        reader.requireViable();
    }

    /** The transaction has relied on a commit that its snapshot lacks, as a unique check or a foreign key's may. */
    public void noteFollows(SerialTransaction follower, long xid, Supplier<String> where) {
        lock.lock();
        try {
            SerialTransaction writer =
                    committed.writerOf(xid, transactions.statuses().status(xid));
            if (writer != null) addEdge(writer, follower, where);
        } finally {
            lock.unlock();
        }
        follower.requireViable();
    }

    /** The writer has stored a change under that id. Whoever has read what it changed precedes it. */
    public void noteWrite(SerialTransaction writer, long xid, ReadSet.Written written, Supplier<String> where) {
        record Candidate(SerialTransaction reader, ReadSet reads) {}
        List<Candidate> candidates = new ArrayList<>();
        Consumer<SerialTransaction> consider = reader -> {
            // One that reaches no further could count only for an R that the writer sees, and so does not precede.
            if (reader != writer
                    && settled(reader).reach() > writer.snapshotCsn
                    && reader.reads.touches(written.tableId())) candidates.add(new Candidate(reader, reader.reads));
        };
        lock.lock();
        try {
            if (writer.xids.isEmpty() || writer.xids.getLong(writer.xids.size() - 1) != xid)
                committed.name(xid, writer);
            running.forEach(consider);
            committed.forEachReaderPast(writer.snapshotCsn, consider);
        } finally {
            lock.unlock();
        }
        for (Candidate candidate : candidates) {
            if (!candidate.reads.covers(written)) continue;
            lock.lock();
            try {
                addEdge(candidate.reader, writer, where);
            } finally {
                lock.unlock();
            }
        }
        writer.requireViable();
    }

    /** One of the two is the caller's own transaction, and so can still be failed. */
    private void addEdge(SerialTransaction earlier, SerialTransaction later, Supplier<String> where) {
        if (earlier == later || earlier.state == State.FAILED || later.state == State.FAILED) return;
        settled(earlier);
        settled(later);
        if (later.isPivot(later.earliestSuccessor, earlier.reach())) {
            fail(later.state == State.RUNNING ? later : earlier, where);
            return;
        }
        if (later.state != State.COMMITTED) {
            later.addPredecessor(earlier);
            if (Integer.bitCount(later.predecessors().size()) == 1) later.predecessorsReach();
        }
        if (earlier.state == State.RUNNING) earlier.conflict = where;
        if (later.state == State.RUNNING) return;
        earlier.earliestSuccessor = Math.min(earlier.earliestSuccessor, later.preparedAfter);
        if (earlier.isPivot(earlier.earliestSuccessor, earlier.predecessorsReach())) fail(earlier, where);
    }

    /** Takes note if a prepared transaction has become visible, which its own thread may be slow to say. */
    private SerialTransaction settled(SerialTransaction transaction) {
        long status =
                transaction.state == State.PREPARED ? transactions.statuses().status(transaction.topXid) : 0;
        if (status > 0) {
            transaction.state = State.COMMITTED;
            transaction.commitCsn = status;
            transaction.preparedAfter = status - 1;
        }
        return transaction;
    }

    /** For a conflict that the caller has found by itself. */
    public TransactionConflictException failOwn(SerialTransaction own, Supplier<String> where) {
        lock.lock();
        try {
            fail(own, where);
        } finally {
            lock.unlock();
        }
        return own.failure();
    }

    private static void fail(SerialTransaction victim, @Nullable Supplier<String> where) {
        victim.conflict = where;
        victim.state = State.FAILED;
    }

    /**
     * The last check before a commit, which fails the pivots for which this transaction is the R. Commits become visible in
     * any order, so from here on it counts as the first of all that are not visible yet.
     *
     * @param topXid 0 if it has written nothing
     */
    public void prepare(SerialTransaction own, long topXid) {
        lock.lock();
        try {
            long now = transactions.lastCsn();
            List<SerialTransaction> pivots = new ArrayList<>(0);
            for (SerialTransaction earlier : own.predecessors()) {
                if (settled(earlier).state != State.FAILED
                        && earlier.state != State.COMMITTED
                        && earlier.isPivot(now, earlier.predecessorsReach())) pivots.add(earlier);
            }
            for (SerialTransaction pivot : pivots) {
                if (pivot.state == State.PREPARED && own.state == State.RUNNING) fail(own, pivot.conflict);
            }
            if (own.state == State.RUNNING) {
                for (SerialTransaction pivot : pivots) fail(pivot, pivot.conflict);
                for (SerialTransaction earlier : own.predecessors())
                    earlier.earliestSuccessor = Math.min(earlier.earliestSuccessor, now);
                own.wrote = topXid != 0;
                own.topXid = topXid;
                own.preparedAfter = now;
                if (!own.wrote) own.commitCsn = now;
                own.state = own.wrote ? State.PREPARED : State.COMMITTED;
            }
        } finally {
            lock.unlock();
        }
        own.requireViable();
    }

    /** After the commit is visible, or the rollback done. For any thread, and any number of times. */
    public void end(SerialTransaction own) {
        if (own.snapshotSafe) return;
        lock.lock();
        try {
            if (!running.contains(own)) return;
            if (settled(own).state == State.COMMITTED) {
                committed.add(own);
            } else {
                own.state = State.FAILED;
                committed.forgetIds(own);
            }
            running.remove(own);
            if (own.declaredReadOnly && own.writersToOutlast > 0) undecidedSnapshots--;
            if (!own.declaredReadOnly && undecidedSnapshots > 0) decideSnapshotsAfter(own);
            own.forgetEdges();
            own.ended = true;
            committed.trim(
                    running.isEmpty()
                            ? SerialTransaction.NEVER
                            : running.iterator().next().snapshotCsn);
        } finally {
            lock.unlock();
        }
    }

    /** A snapshot is safe unless a writer that was running at it commits, and precedes one that it sees. */
    private void decideSnapshotsAfter(SerialTransaction writer) {
        for (Iterator<SerialTransaction> all = running.iterator(); all.hasNext(); ) {
            SerialTransaction reader = all.next();
            if (reader.writersToOutlast == 0 || reader.number < writer.number) continue;
            reader.snapshotUnsafe |=
                    writer.state == State.COMMITTED && writer.wrote && writer.earliestSuccessor < reader.snapshotCsn;
            if (--reader.writersToOutlast > 0) continue;
            undecidedSnapshots--;
            if (reader.snapshotUnsafe || reader.state != State.RUNNING) continue;
            reader.snapshotSafe = true;
            all.remove();
        }
    }

    /** The transaction for whose sake committed ones are being remembered. */
    public Optional<Statistics.OpenSnapshot> oldest() {
        lock.lock();
        try {
            return running.stream().findFirst().map(oldest -> {
                TransactionState state = requireNonNull(oldest.locker).transaction();
                return new Statistics.OpenSnapshot(
                        state.toString(), state.beganAt(), transactions.lastCsn() - oldest.snapshotCsn);
            });
        } finally {
            lock.unlock();
        }
    }

    /** How many committed transactions are remembered one by one. */
    public int rememberedCount() {
        lock.lock();
        try {
            return committed.size();
        } finally {
            lock.unlock();
        }
    }
}
