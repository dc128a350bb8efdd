package dev.sengi.engine;

import dev.sengi.txn.ReplayGate;
import dev.sengi.txn.TransactionState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * Gets a follower's readers out of replay's way: it waits for them, and at last fails them. For the replaying thread.
 *
 * <p>Once it has had to wait, it keeps new transactions from beginning for a short turn, or nearly every commit would
 * find another reader to wait for. A wait for a long reader lets them in again, between tries.
 */
final class ReplayConflicts {
    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    /** While a long reader is being waited for, the gate is closed for one turn in so many. */
    private static final int TURNS_PER_TRY = 10;

    private static final long POLL_NANOS = 50_000;
    private static final long SLOW_POLL_NANOS = 2_000_000;

    private final SharedState shared;
    private final Iterable<Backend> backends;
    private final ReplayGate gate;
    private final long maxDelayNanos;
    private final Runnable beforeAdmitting;

    private volatile boolean hurrying;
    /** How long readers have held replay back since it last caught up. */
    private long heldNanos;

    private long turnStartNanos;
    private boolean alone;

    /** Takes what to do before readers are let in after replay has had the database to itself. */
    ReplayConflicts(
            SharedState shared,
            Iterable<Backend> backends,
            ReplayGate gate,
            Duration maxDelay,
            Runnable beforeAdmitting) {
        this.shared = shared;
        this.backends = backends;
        this.gate = gate;
        this.maxDelayNanos = maxDelay.toNanos();
        this.beforeAdmitting = beforeAdmitting;
    }

    /** Returns once no snapshot lacks a commit that has been replayed. Nothing else can need what the writer removed. */
    void excludeOlderSnapshots() {
        long csn = shared.transactions.lastCsn();
        if (!alone && shared.transactions.horizon() < csn) exclude(state -> state.oldestSnapshotCsn() < csn);
    }

    /** Returns once no transaction can touch a page, and none can begin until the turn ends. */
    void excludeAll() {
        if (alone) return;
        closeGate();
        exclude(TransactionState::hasBegun);
        alone = true;
    }

    /** Returns with the gate closed, if it had anyone to wait for. */
    private void exclude(Predicate<TransactionState> inTheWay) {
        BooleanSupplier clear = () -> blockers(inTheWay).isEmpty();
        if (clear.getAsBoolean()) return;
        // Even a follower that is far behind gives a short statement its time.
        long allowed = Math.max(Math.min(maxDelayNanos, TURN_NANOS), maxDelayNanos - heldNanos);
        long start = System.nanoTime();
        while (true) {
            long waited = System.nanoTime() - start;
            boolean trying = waited / TURN_NANOS % TURNS_PER_TRY == 0;
            boolean over = waited >= allowed || (hurrying && !trying) || shared.lifecycle.isClosed();
            if (trying || over || clear.getAsBoolean()) {
                closeGate();
                if (over) blockers(inTheWay).forEach(backend -> backend.state.overtakeIf(inTheWay));
                if (clear.getAsBoolean()) break;
            } else {
                gate.open();
            }
            LockSupport.parkNanos(trying ? POLL_NANOS : SLOW_POLL_NANOS);
        }
        heldNanos += System.nanoTime() - start;
    }

    /** One that has been overtaken is turned away at its next call, so it counts only while it is inside one. */
    private List<Backend> blockers(Predicate<TransactionState> inTheWay) {
        List<Backend> found = new ArrayList<>();
        for (Backend backend : backends) {
            if (!inTheWay.test(backend.state)) continue;
            boolean overtaken = backend.state.isOvertaken();
            if (overtaken) backend.locker.wake();
            if (!overtaken || backend.guard.isOccupied()) found.add(backend);
        }
        return found;
    }

    private void closeGate() {
        if (gate.isClosed()) return;
        gate.close();
        turnStartNanos = System.nanoTime();
    }

    /** For between two records. */
    void endTurnIfOver() {
        if (gate.isClosed() && gate.hasWaiters() && System.nanoTime() - turnStartNanos > TURN_NANOS) endTurn();
    }

    /** Lets in those who have been waiting to begin. */
    void endTurn() {
        if (!gate.isClosed()) return;
        if (alone) beforeAdmitting.run();
        alone = false;
        gate.open();
        long start = System.nanoTime();
        while (gate.hasWaiters() && System.nanoTime() - start < TURN_NANOS) LockSupport.parkNanos(POLL_NANOS);
    }

    /** After a failure, so that those who wait to begin hear of it. */
    void abandonTurn() {
        gate.open();
    }

    void noteCaughtUp() {
        heldNanos = 0;
    }

    void hurry(boolean on) {
        hurrying = on;
    }
}
