package dev.sengi.engine;

import dev.sengi.util.Roster;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The backends that sessions borrow. A few are kept for reuse, so that opening a session costs almost nothing. */
final class BackendPool {
    private static final long POLL_NANOS = 100_000;
    private static final int SPARES = 32;
    /** Keeps each spare in a cache line of its own. */
    private static final int SPACING = 16;

    private static final Object REVOKED = new Object();

    private final SharedState shared;
    private final Roster<Lease> all = new Roster<>();
    private final AtomicReferenceArray<@Nullable Lease> spares = new AtomicReferenceArray<>(SPARES * SPACING);

    final class Lease {
        final Backend backend = new Backend(shared);
        private final AtomicReference<@Nullable Object> owner = new AtomicReference<>();

        boolean isRevoked() {
            return owner.get() == REVOKED;
        }

        /** As {@link BackendPool#revoke}, for this backend alone. */
        void revoke(Object holder) {
            if (!owner.compareAndSet(holder, REVOKED)) return;
            backend.guard.shut();
            awaitLeaving(this);
            backend.revoke();
        }

        void leave() {
            if (owner.getAndSet(null) != REVOKED) {
                int start = System.identityHashCode(Thread.currentThread());
                for (int i = 0; i < SPARES; i++) {
                    int place = placeOf(start + i);
                    if (spares.get(place) == null && spares.compareAndSet(place, null, this)) return;
                }
            }
            all.remove(this);
            backend.retire();
        }
    }

    BackendPool(SharedState shared) {
        this.shared = shared;
    }

    /** Each thread looks from a place of its own, so that it tends to keep one backend and its cache lines. */
    Lease take(Object owner) {
        Lease lease = null;
        int start = System.identityHashCode(Thread.currentThread());
        for (int i = 0; i < SPARES && lease == null; i++) {
            int place = placeOf(start + i);
            if (spares.get(place) != null) lease = spares.getAndSet(place, null);
        }
        if (lease == null) {
            lease = new Lease();
            all.add(lease);
        }
        lease.owner.set(owner);
        return lease;
    }

    private static int placeOf(int number) {
        return Math.floorMod(number, SPARES) * SPACING;
    }

    /** Cancels the calls that are inside the engine, and waits until all have left. No more may be let in. */
    void drain() {
        for (Lease lease : all) lease.backend.locker.cancel("the database being closed");
        for (Lease lease : all) awaitLeaving(lease);
    }

    /** Ends one owner's calls and transactions, as closing the database would, while the others go on. */
    void revoke(Object owner) {
        List<Lease> revoked = new ArrayList<>();
        for (Lease lease : all) {
            if (lease.owner.compareAndSet(owner, REVOKED)) revoked.add(lease);
        }
        for (Lease lease : revoked) lease.backend.guard.shut();
        for (Lease lease : revoked) awaitLeaving(lease);
        for (Lease lease : revoked) lease.backend.revoke();
    }

    boolean isCalledFromInside() {
        for (Lease lease : all) {
            if (lease.backend.guard.isOccupiedBy(Thread.currentThread())) return true;
        }
        return false;
    }

    private static void awaitLeaving(Lease lease) {
        while (lease.backend.guard.isOccupied()) {
            lease.backend.locker.cancel("the database being closed");
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
