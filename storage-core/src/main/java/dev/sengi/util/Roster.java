package dev.sengi.util;

import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A set that is read often and without a lock, at a cost that follows its present size rather than its largest. An
 * iteration meets every member that was added before it began and has not been removed. Thread-safe.
 */
public final class Roster<T> implements Iterable<T> {
    private static final int MIN_CAPACITY = 8;

    private IdentityHashMap<T, Integer> places = new IdentityHashMap<>();
    private volatile Slots<T> slots = new Slots<>(MIN_CAPACITY);

    /** Members never move within one array, so that an iteration cannot miss one. */
    private static final class Slots<T> {
        final AtomicReferenceArray<@Nullable T> members;
        volatile int used;

        Slots(int capacity) {
            members = new AtomicReferenceArray<>(capacity);
        }
    }

    public synchronized void add(T member) {
        if (slots.used == slots.members.length()) repack();
        int place = slots.used;
        places.put(member, place);
        slots.members.set(place, member);
        slots.used = place + 1;
    }

    /** Does nothing if it is not a member. */
    public synchronized void remove(T member) {
        Integer place = places.remove(member);
        if (place == null) return;
        slots.members.set(place, null);
        if (slots.used > MIN_CAPACITY + 2 * places.size()) repack();
    }

    private void repack() {
        Slots<T> packed = new Slots<>(MIN_CAPACITY + 2 * places.size());
        IdentityHashMap<T, Integer> newPlaces = new IdentityHashMap<>(places.size());
        int count = 0;
        for (T member : this) {
            newPlaces.put(member, count);
            packed.members.set(count++, member);
        }
        packed.used = count;
        places = newPlaces;
        slots = packed;
    }

    /** How many steps an iteration takes. */
    public int span() {
        return slots.used;
    }

    @Override
    public Iterator<T> iterator() {
        Slots<T> seen = slots;
        int count = seen.used;
        return new Iterator<>() {
            private int place;
            private @Nullable T next;

            @Override
            public boolean hasNext() {
                while (next == null && place < count) next = seen.members.get(place++);
                return next != null;
            }

            @Override
            public T next() {
                T member = hasNext() ? next : null;
                if (member == null) throw new NoSuchElementException();
                next = null;
                return member;
            }
        };
    }
}
