package dev.sengi.engine;

import dev.sengi.session.SessionIdentity;
import dev.sengi.util.Roster;
import java.util.ArrayList;
import java.util.Iterator;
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
    private static final String CLOSING = "the database being closed";

    private final SharedState shared;
    private final Roster<Lease> all = new Roster<>();
    private final AtomicReferenceArray<@Nullable Lease> spares = new AtomicReferenceArray<>(SPARES * SPACING);

    final class Lease {
        final Backend backend = new Backend(shared);
        private final AtomicReference<@Nullable Object> owner = new AtomicReference<>();

        /** Null if it is not in use. */
        @Nullable
        SessionIdentity holder() {
            return owner.get() instanceof SessionIdentity holder ? holder : null;
        }

        boolean isRevoked() {
            return owner.get() == REVOKED;
        }

        /** As {@link BackendPool#revoke}, for this backend alone. */
        void revoke(SessionIdentity holder) {
            if (!owner.compareAndSet(holder, REVOKED)) return;
            backend.guard.shut();
            awaitLeaving(this, "the end of its session");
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
    Lease take(SessionIdentity owner) {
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
        for (Lease lease : all) lease.backend.locker.cancel(CLOSING);
        for (Lease lease : all) awaitLeaving(lease, CLOSING);
    }

    /** Ends one owner's calls and transactions, as closing the database would, while the others go on. */
    void revoke(Object owner) {
        List<Lease> revoked = new ArrayList<>();
        for (Lease lease : all) {
            SessionIdentity holder = lease.holder();
            if (holder != null && holder.owner.equals(owner) && lease.owner.compareAndSet(holder, REVOKED))
                revoked.add(lease);
        }
        for (Lease lease : revoked) lease.backend.guard.shut();
        for (Lease lease : revoked) awaitLeaving(lease, CLOSING);
        for (Lease lease : revoked) lease.backend.revoke();
    }

    Iterable<Lease> leases() {
        return all;
    }

    Iterator<Backend> all() {
        List<Backend> backends = new ArrayList<>();
        for (Lease lease : all) backends.add(lease.backend);
        return backends.iterator();
    }

    boolean isCalledFromInside() {
        for (Lease lease : all) {
            if (lease.backend.guard.isOccupiedBy(Thread.currentThread())) return true;
        }
        return false;
    }

    private static void awaitLeaving(Lease lease, String reason) {
        while (lease.backend.guard.isOccupied()) {
            lease.backend.locker.cancel(reason);
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
