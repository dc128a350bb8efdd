package dev.sengi.engine;

import dev.sengi.table.Storage;
import dev.sengi.table.Workspace;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** The workspaces that sessions borrow. They are kept for reuse, so that opening a session costs almost nothing. */
final class Seats {
    private static final long POLL_NANOS = 100_000;

    private final Storage storage;
    private final List<Seat> seats = new CopyOnWriteArrayList<>();

    static final class Seat {
        final Workspace work;
        private final AtomicBoolean taken = new AtomicBoolean(true);

        private Seat(Workspace work) {
            this.work = work;
        }

        void leave() {
            taken.set(false);
        }
    }

    Seats(Storage storage) {
        this.storage = storage;
    }

    /** Each thread looks from a place of its own, so that it tends to keep one seat and its cache lines. */
    Seat take() {
        int count = seats.size();
        int start = System.identityHashCode(Thread.currentThread());
        for (int i = 0; i < count; i++) {
            Seat seat = seats.get(Math.floorMod(start + i, count));
            if (!seat.taken.get() && seat.taken.compareAndSet(false, true)) return seat;
        }
        Seat seat = new Seat(new Workspace(storage));
        seats.add(seat);
        return seat;
    }

    /** Cancels the calls that are inside the engine, and waits until all have left. No more may be let in. */
    void drain() {
        for (Seat seat : seats) seat.work.locker().cancel("the database being closed");
        for (Seat seat : seats) {
            while (seat.work.gate().isOccupied()) {
                seat.work.locker().cancel("the database being closed");
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }
}
