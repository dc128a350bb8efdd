package dev.sengi.buffer;

import dev.sengi.util.Roster;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;

/**
 * Frees frames and mappings that no page refers to any more, once no reader can still be inside them. Readers of index
 * pages hold no latch, so only the end of their calls shows that. Thread-safe.
 */
public final class Reclaimer {
    private static final long LATELY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Roster<Reader> readers = new Roster<>();
    private final Queue<Retired> retired = new ConcurrentLinkedQueue<>();

    /** Marks one thread's calls. Pages may be read only between {@link #enter} and {@link #leave}. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // It has one writer.
    public static final class Reader {
        /** Odd while inside. */
        private volatile long ticks;

        // For busyReaders, which is a guess and so may race.
        private long ticksSeen;
        private long seenAtNanos = System.nanoTime() - LATELY_NANOS;
        private long movedAtNanos = seenAtNanos;

        public void enter() {
            ticks++;
        }

        public void leave() {
            ticks++;
        }

        public boolean isInside() {
            return ticks % 2 == 1;
        }
    }

    private record Retired(Map<Reader, Long> inside, Runnable free) {
        boolean isUnreachable() {
            return inside.entrySet().stream().allMatch(call -> call.getKey().ticks != call.getValue());
        }
    }

    public Reader addReader() {
        Reader reader = new Reader();
        readers.add(reader);
        return reader;
    }

    public void remove(Reader reader) {
        readers.remove(reader);
    }

    /** Takes memory that no call which starts from now on can reach. Freeing it twice must be harmless. */
    void retire(Runnable free) {
        Map<Reader, Long> inside = new HashMap<>();
        for (Reader reader : readers) {
            long ticks = reader.ticks;
            if (ticks % 2 == 1) inside.put(reader, ticks);
        }
        retired.add(new Retired(inside, free));
    }

    public boolean hasRetired() {
        return !retired.isEmpty();
    }

    public void freeUnreachable() {
        for (Retired memory : List.copyOf(retired)) {
            if (memory.isUnreachable() && retired.remove(memory)) memory.free.run();
        }
    }

    /** For when all calls have ended. */
    void freeAll() {
        for (Retired memory = retired.poll(); memory != null; memory = retired.poll()) memory.free.run();
    }

    /** How many other readers have made a call in the last moments. It learns that only by being asked often. */
    public int busyReaders(Reader asking) {
        long now = System.nanoTime();
        int busy = 0;
        for (Reader reader : readers) {
            if (reader.equals(asking)) continue;
            long ticks = reader.ticks;
            if (ticks != reader.ticksSeen && now - reader.seenAtNanos < LATELY_NANOS) reader.movedAtNanos = now;
            reader.ticksSeen = ticks;
            reader.seenAtNanos = now;
            if (now - reader.movedAtNanos < LATELY_NANOS) busy++;
        }
        return busy;
    }

    /** A number that moves with every call. */
    public long activity() {
        long sum = 0;
        for (Reader reader : readers) sum += reader.ticks;
        return sum;
    }
}
