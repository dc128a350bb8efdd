package dev.sengi.buffer;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The mappings of one file. It is mapped piece by piece as it grows, and a few neighbours are then replaced by one
 * mapping of them all, because a process may have only so many. Changes are serialized by the caller.
 */
final class Mappings {
    /** For all databases of the process. Linux allows 65,530 mappings by default, and the JVM needs its own. */
    static volatile int processLimit = 16_384;

    private static final AtomicInteger IN_PROCESS = new AtomicInteger();
    /** No mapping crosses a multiple of this. */
    private static final long WINDOW_BYTES = 1L << 30;

    private static final int MAX_PER_WINDOW = 4;

    private final Reclaimer reclaimer;
    /** Replaced whole, so that a reader never sees half of a merge. */
    private volatile NavigableMap<Long, Mapping> byStart = Collections.emptyNavigableMap();
    /** Those above, and those that were merged and may still have readers. */
    private final Set<Mapping> open = ConcurrentHashMap.newKeySet();

    private volatile long length;
    private final AtomicInteger merges = new AtomicInteger();

    Mappings(Reclaimer reclaimer) {
        this.reclaimer = reclaimer;
    }

    static boolean areExhausted() {
        return IN_PROCESS.get() >= processLimit;
    }

    /** How many of the file's bytes are mapped. */
    long length() {
        return length;
    }

    /** A block that was got before this number rose must be asked for again by each call that starts afterwards. */
    int merges() {
        return merges.get();
    }

    ByteBuffer block(long position) {
        return requireNonNull(byStart.floorEntry(position)).getValue().block(position);
    }

    /** Maps on towards the file's end, as far as the next window. */
    void extend(DiskFile file, long fileLength) throws IOException {
        long window = length - length % WINDOW_BYTES;
        long start = byStart.tailMap(window).size() < MAX_PER_WINDOW ? length : window;
        long end = Math.min(fileLength, window + WINDOW_BYTES);
        List<Mapping> merged = List.copyOf(byStart.tailMap(start).values());
        NavigableMap<Long, Mapping> next = new TreeMap<>(byStart.headMap(start));
        Mapping mapping = file.map(start, (int) (end - start));
        open.add(mapping);
        IN_PROCESS.incrementAndGet();
        next.put(start, mapping);
        byStart = next;
        length = end;
        if (merged.isEmpty()) return;
        merges.incrementAndGet();
        reclaimer.retire(() -> merged.forEach(this::close));
    }

    /** No reader may be inside. */
    void closeAll() {
        length = 0;
        byStart = Collections.emptyNavigableMap();
        open.forEach(this::close);
    }

    /** Synchronized, so that a file is not cut while the reclaimer is in the middle of unmapping it. */
    private synchronized void close(Mapping mapping) {
        if (!open.contains(mapping)) return;
        mapping.close();
        open.remove(mapping);
        IN_PROCESS.decrementAndGet();
    }
}
