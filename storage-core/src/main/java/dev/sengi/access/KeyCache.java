package dev.sengi.access;

import dev.sengi.page.PageHeader;
import dev.sengi.page.Prefetch;
import dev.sengi.page.RowId;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Where rows were last found, by a hash of their index and key. An answer is a guess that the caller must confirm in
 * the heap, so nothing is ever invalidated, and a race costs only a descent of the tree. Thread-safe.
 *
 * <pre>
 * entry  15 bits of the hash, never all zero; the cache line of its page at which the row began (7); page (31); slot (11)
 * </pre>
 */
public final class KeyCache {
    static final long NO_GUESS = 0;

    private static final int SLOT_BITS = 11;
    private static final int LINE_SHIFT = SLOT_BITS + 31;
    private static final int TAG_SHIFT = LINE_SHIFT + 7;
    private static final int ENTRIES_PER_BUCKET = 4;
    private static final int MIN_ENTRIES = 1 << 6;
    private static final int MAX_ENTRIES = 1 << 26;
    /** Growing forgets all, so it is done in few steps. */
    private static final int GROWTH = 16;

    private static final int ENTRIES_PER_EVICTION_ALLOWED = 16;

    private volatile int maxEntries;
    private volatile AtomicLongArray entries;
    /** Counted with races, which only put off growing. */
    private int evictions;

    /** Starts small, and grows only while keys keep pushing one another out. */
    public KeyCache(long maxBytes) {
        this.maxEntries = Integer.highestOneBit((int) Math.min(MAX_ENTRIES, maxBytes / Long.BYTES));
        this.entries = smallest(maxEntries);
    }

    private static AtomicLongArray smallest(int maxEntries) {
        int length = maxEntries;
        while (length / GROWTH >= MIN_ENTRIES) length /= GROWTH;
        return new AtomicLongArray(length);
    }

    public void shrink() {
        entries = smallest(maxEntries);
    }

    static long rootOf(long entry) {
        return RowId.of((int) (entry >>> SLOT_BITS) & Integer.MAX_VALUE, (int) entry & ((1 << SLOT_BITS) - 1));
    }

    /** About where on its page the row began. Only good for fetching it early. */
    static int offsetOf(long entry) {
        return ((int) (entry >>> LINE_SHIFT) * Prefetch.LINE_BYTES) & (PageHeader.PAGE_BYTES - 1);
    }

    /** Returns an entry, or {@link #NO_GUESS}. */
    long find(long hash) {
        AtomicLongArray all = entries;
        int bucket = bucketOf(hash, all);
        for (int at = bucket; at < bucket + ENTRIES_PER_BUCKET; at++) {
            long entry = all.getOpaque(at);
            if (entry >>> TAG_SHIFT == tagOf(hash)) return entry;
        }
        return NO_GUESS;
    }

    void remember(long hash, long root, int offset) {
        AtomicLongArray all = entries;
        int bucket = bucketOf(hash, all);
        long entry = tagOf(hash) << TAG_SHIFT
                | (long) (offset / Prefetch.LINE_BYTES) << LINE_SHIFT
                | (long) RowId.page(root) << SLOT_BITS
                | RowId.slot(root);
        for (int at = bucket; at < bucket + ENTRIES_PER_BUCKET; at++) {
            long old = all.getOpaque(at);
            if (old == 0 || old >>> TAG_SHIFT == tagOf(hash)) {
                all.setOpaque(at, entry);
                return;
            }
        }
        all.setOpaque(bucket + Math.floorMod(hash, ENTRIES_PER_BUCKET), entry);
        if (all.length() < maxEntries && ++evictions > all.length() / ENTRIES_PER_EVICTION_ALLOWED) grow(all.length());
    }

    private void grow(int length) {
        evictions = 0;
        try {
            entries = new AtomicLongArray(Math.min(maxEntries, GROWTH * length));
        } catch (OutOfMemoryError e) {
            // A smaller cache is only slower, and no reason for a read to fail.
            maxEntries = length;
        }
    }

    long bytes() {
        return (long) entries.length() * Long.BYTES;
    }

    private static long tagOf(long hash) {
        return Math.max(1, hash >>> TAG_SHIFT);
    }

    private static int bucketOf(long hash, AtomicLongArray all) {
        return (int) hash & (all.length() - ENTRIES_PER_BUCKET);
    }
}
