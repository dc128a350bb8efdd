package dev.sengi.txn;

import dev.sengi.trace.CommitWitness;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.agrona.collections.LongArrayList;

/**
 * The commits that wait for the log's sync. The first to wake makes visible all those that the sync has made durable.
 * If each waited for its own thread to run, the first one's next snapshot would lack them, and under repeatable read it
 * would fail on any row that they changed. Thread-safe.
 */
final class SyncingCommits {
    /** Its ids must not change until it is published or withdrawn. */
    static final class Commit {
        private final LongArrayList xids;
        private final long lsn;
        private final CommitWitness witness = CommitWitness.ofThisThread();
        private boolean published;
        private volatile boolean withdrawn;

        private Commit(LongArrayList xids, long lsn) {
            this.xids = xids;
            this.lsn = lsn;
        }

        /** Must come before the record is revoked, or a later sync would pass for its own. It cannot fail. */
        void withdraw() {
            withdrawn = true;
        }
    }

    private final Transactions transactions;
    private final ReentrantLock lock = new ReentrantLock();
    private final List<Commit> waiting = new ArrayList<>();

    SyncingCommits(Transactions transactions) {
        this.transactions = transactions;
    }

    /** Takes where the commit's record ends. */
    Commit enter(LongArrayList xids, long lsn) {
        Commit commit = new Commit(xids, lsn);
        lock.lock();
        try {
            waiting.add(commit);
            return commit;
        } finally {
            lock.unlock();
        }
    }

    /** Publishes the caller's commit, which is durable, unless another has; and all others up to that LSN. */
    void publish(Commit own, long durableLsn) {
        lock.lock();
        try {
            for (int i = waiting.size() - 1; i >= 0; i--) {
                Commit commit = waiting.get(i);
                if (commit.lsn > durableLsn) continue;
                if (!commit.withdrawn) publishOnce(commit);
                waiting.remove(i);
            }
            publishOnce(own);
        } finally {
            lock.unlock();
        }
    }

    private void publishOnce(Commit commit) {
        if (!commit.published) transactions.publishLogged(commit.xids, commit.witness);
        commit.published = true;
    }
}
