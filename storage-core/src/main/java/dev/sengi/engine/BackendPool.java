package dev.sengi.engine;

import dev.sengi.table.Storage;
import dev.sengi.table.Workspace;
import dev.sengi.util.Roster;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The workspaces that sessions borrow. A few are kept for reuse, so that opening a session costs almost nothing. */
final class BackendPool {
    private static final long POLL_NANOS = 100_000;
    private static final int SPARES = 32;
    /** Keeps each spare in a cache line of its own. */
    private static final int SPACING = 16;

    private static final Object REVOKED = new Object();

    private final Storage storage;
    private final Roster<Seat> all = new Roster<>();
    private final AtomicReferenceArray<@Nullable Seat> spares = new AtomicReferenceArray<>(SPARES * SPACING);

    final class Seat {
        final Workspace work = new Workspace(storage);
        private final AtomicReference<@Nullable Object> owner = new AtomicReference<>();

        void leave() {
            if (owner.getAndSet(null) != REVOKED) {
                int start = System.identityHashCode(Thread.currentThread());
                for (int i = 0; i < SPARES; i++) {
                    int place = placeOf(start + i);
                    if (spares.get(place) == null && spares.compareAndSet(place, null, this)) return;
                }
            }
            all.remove(this);
            work.retire();
        }
    }

    BackendPool(Storage storage) {
        this.storage = storage;
    }

    /** Each thread looks from a place of its own, so that it tends to keep one seat and its cache lines. */
    Seat take(Object owner) {
        Seat seat = null;
        int start = System.identityHashCode(Thread.currentThread());
        for (int i = 0; i < SPARES && seat == null; i++) {
            int place = placeOf(start + i);
            if (spares.get(place) != null) seat = spares.getAndSet(place, null);
        }
        if (seat == null) {
            seat = new Seat();
            all.add(seat);
        }
        seat.owner.set(owner);
        return seat;
    }

    private static int placeOf(int number) {
        return Math.floorMod(number, SPARES) * SPACING;
    }

    /** Cancels the calls that are inside the engine, and waits until all have left. No more may be let in. */
    void drain() {
        for (Seat seat : all) seat.work.locker().cancel("the database being closed");
        for (Seat seat : all) awaitLeaving(seat);
    }

    /** Ends one owner's calls and transactions, as closing the database would, while the others go on. */
    void revoke(Object owner) {
        List<Seat> revoked = new ArrayList<>();
        for (Seat seat : all) {
            if (seat.owner.compareAndSet(owner, REVOKED)) revoked.add(seat);
        }
        for (Seat seat : revoked) seat.work.guard().shut();
        for (Seat seat : revoked) awaitLeaving(seat);
        for (Seat seat : revoked) seat.work.revoke();
    }

    boolean isCalledFromInside() {
        for (Seat seat : all) {
            if (seat.work.guard().isOccupiedBy(Thread.currentThread())) return true;
        }
        return false;
    }

    private static void awaitLeaving(Seat seat) {
        while (seat.work.guard().isOccupied()) {
            seat.work.locker().cancel("the database being closed");
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
