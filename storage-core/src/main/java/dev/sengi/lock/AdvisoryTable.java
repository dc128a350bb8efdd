package dev.sengi.lock;

import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.LockStatus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Who holds each advisory lock. Thread-safe. Its monitor is taken inside the wait queue's lock, never around it. */
final class AdvisoryTable {
    /** A locker is listed once for each mode in which it holds the key. */
    private record Holder(Locker locker, boolean shared) {}

    private final Map<AdvisoryKey, List<Holder>> holders = new HashMap<>();

    synchronized void add(AdvisoryKey key, Locker locker, boolean shared) {
        holders.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(new Holder(locker, shared));
    }

    synchronized void remove(AdvisoryKey key, Locker locker, boolean shared) {
        List<Holder> present = holders.get(key);
        if (present != null && present.remove(new Holder(locker, shared)) && present.isEmpty()) holders.remove(key);
    }

    private synchronized List<Locker> inTheWay(AdvisoryKey key, Locker asking, boolean shared) {
        return holders.getOrDefault(key, List.of()).stream()
                .filter(holder -> holder.locker != asking && !holder.locker.removed && !(shared && holder.shared))
                .map(Holder::locker)
                .toList();
    }

    synchronized List<LockStatus> heldBy(Locker locker) {
        List<LockStatus> held = new ArrayList<>();
        holders.forEach((key, present) -> {
            for (Holder holder : present) {
                if (holder.locker == locker) held.add(statusOf(key, holder.shared, true));
            }
        });
        return held;
    }

    private static LockStatus statusOf(AdvisoryKey key, boolean shared, boolean granted) {
        return new LockStatus(
                key.pair() ? LockStatus.Target.ADVISORY_PAIR : LockStatus.Target.ADVISORY,
                key.bits(),
                shared ? TableLockMode.SHARE : TableLockMode.EXCLUSIVE,
                granted);
    }

    /** A wish for a lock. */
    final class Request extends Waiter {
        private final AdvisoryKey key;
        private final boolean shared;

        Request(Locker locker, AdvisoryKey key, boolean shared) {
            super(locker, key::toString);
            this.key = key;
            this.shared = shared;
        }

        @Override
        List<Locker> holders() {
            return inTheWay(key, locker, shared);
        }

        @Override
        boolean isHeldUpBy(Locker other) {
            return holders().contains(other);
        }

        @Override
        boolean queuesBehind(Waiter earlier) {
            return earlier instanceof Request request && request.key.equals(key) && !(shared && request.shared);
        }

        @Override
        void grant() {
            add(key, locker, shared);
        }

        @Override
        LockStatus status() {
            return statusOf(key, shared, false);
        }
    }
}
