package dev.sengi.tools.torture;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;

/** Learns the order in which a round's commits become visible, by letting one at a time take that step. Thread-safe. */
final class CommitOrder {
    private final ReentrantLock publishing = new ReentrantLock();
    private final Queue<RecordedTransaction> committed = new ConcurrentLinkedQueue<>();
    private volatile int perhapsVisible;
    private volatile int surelyVisible;

    // Released by afterVisible, which the same thread calls next.
    @SuppressWarnings("LockNotBeforeTry")
    void beforeVisible(RecordedTransaction transaction) {
        publishing.lock();
        transaction.position = surelyVisible + 1;
        perhapsVisible = transaction.position;
    }

    /** Does nothing unless this thread has called {@link #beforeVisible}. */
    void afterVisible() {
        if (!publishing.isHeldByCurrentThread()) return;
        surelyVisible = perhapsVisible;
        publishing.unlock();
    }

    int surelyVisible() {
        return surelyVisible;
    }

    int perhapsVisible() {
        return perhapsVisible;
    }

    void add(RecordedTransaction acknowledged) {
        committed.add(acknowledged);
    }

    List<RecordedTransaction> committed() {
        return List.copyOf(committed);
    }
}
