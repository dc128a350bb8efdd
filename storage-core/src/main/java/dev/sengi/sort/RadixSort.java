package dev.sengi.sort;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * Sorts references into an arena. It caches a prefix of each entry in an array, sorts that array by its most
 * significant differing bits, and goes back to the entries only for the groups whose prefixes tie.
 *
 * <pre>
 * prefix   the entry's next 7 bytes, padded with zeros; then how many bytes are left, 8 standing for more than 7
 * </pre>
 */
final class RadixSort {
    /** A reference and a prefix, and a spare copy of each. */
    static final int BYTES_PER_ENTRY = 2 * (Integer.BYTES + Long.BYTES);

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final int PREFIX_BYTES = 7;
    private static final int GOES_ON = PREFIX_BYTES + 1;
    private static final int BUCKETS = 256;
    private static final int INSERTION_SORT_MAX = 40;
    private static final int CANCEL_CHECK_MIN = 4096;

    private final Arena arena;
    private final Runnable checkCancelled;
    private final int[] references;
    private final long[] prefixes;
    private final int[] spareReferences;
    private final long[] sparePrefixes;
    private final int[][] bucketEndsByLevel = new int[Long.BYTES][];

    private RadixSort(Arena arena, int[] references, int count, Runnable checkCancelled) {
        this.arena = arena;
        this.checkCancelled = checkCancelled;
        this.references = references;
        prefixes = new long[count];
        spareReferences = new int[count];
        sparePrefixes = new long[count];
    }

    static void sort(Arena arena, int[] references, int count, Runnable checkCancelled) {
        if (count > 1) new RadixSort(arena, references, count, checkCancelled).sortAll();
    }

    /** Ties wait on a list, not on the call stack: entries may be long enough to tie thousands of times. */
    private void sortAll() {
        IntArrayList pending = new IntArrayList();
        push(pending, 0, prefixes.length, 0);
        while (!pending.isEmpty()) {
            int depth = pop(pending);
            int to = pop(pending);
            int from = pop(pending);
            depth += commonBytes(from, to, depth);
            loadPrefixes(from, to, depth);
            sortByPrefix(from, to, 0);
            int first = from;
            while (first < to) {
                long prefix = prefixes[first];
                int end = first + 1;
                while (end < to && prefixes[end] == prefix) end++;
                if (end - first > 1 && (prefix & 0xFF) == GOES_ON) push(pending, first, end, depth + PREFIX_BYTES);
                first = end;
            }
        }
    }

    private static void push(IntArrayList pending, int from, int to, int depth) {
        pending.addInt(from);
        pending.addInt(to);
        pending.addInt(depth);
    }

    private static int pop(IntArrayList pending) {
        return pending.removeAt(pending.size() - 1);
    }

    /** How many more bytes all the entries share, or 0 as soon as that proves to be less than a prefix. */
    private int commonBytes(int from, int to, int depth) {
        byte[] model = arena.chunk(references[from]);
        int modelStart = Arena.start(references[from]);
        int limit = Arena.length(model, modelStart) - depth;
        int common = 0;
        // In doubling steps, lest many long twins be compared in full before one stranger spoils it.
        while (common < limit) {
            int step = Math.min(limit - common, Math.max(64, common));
            int shared = step;
            int modelAt = modelStart + depth + common;
            for (int i = from + 1; i < to; i++) {
                byte[] chunk = arena.chunk(references[i]);
                int start = Arena.start(references[i]);
                int at = start + depth + common;
                shared = Math.min(shared, Arena.length(chunk, start) - depth - common);
                int mismatch = Arrays.mismatch(model, modelAt, modelAt + shared, chunk, at, at + shared);
                if (mismatch >= 0) shared = mismatch;
                if (common + shared < PREFIX_BYTES) return 0;
            }
            common += shared;
            if (shared < step) break;
        }
        return common;
    }

    private void loadPrefixes(int from, int to, int depth) {
        for (int i = from; i < to; i++) {
            byte[] chunk = arena.chunk(references[i]);
            int start = Arena.start(references[i]);
            int left = Arena.length(chunk, start) - depth;
            long bytes = (long) LONG.get(chunk, start + depth);
            prefixes[i] = left > PREFIX_BYTES ? (bytes & ~0xFFL) | GOES_ON : (bytes & ~(-1L >>> (8 * left))) | left;
        }
    }

    /** Each level settles eight bits or more, so there are at most eight. */
    private void sortByPrefix(int from, int to, int level) {
        if (to - from <= INSERTION_SORT_MAX) {
            insertionSort(from, to);
            return;
        }
        if (to - from >= CANCEL_CHECK_MIN) checkCancelled.run();
        long differing = 0;
        for (int i = from + 1; i < to; i++) differing |= prefixes[i] ^ prefixes[from];
        if (differing == 0) return;
        int shift = Math.max(0, Long.SIZE - Byte.SIZE - Long.numberOfLeadingZeros(differing));
        if (bucketEndsByLevel[level] == null) bucketEndsByLevel[level] = new int[BUCKETS];
        int[] ends = bucketEndsByLevel[level];
        distribute(from, to, shift, ends);
        if (shift == 0) return;
        int start = from;
        for (int end : ends) {
            if (end - start > 1) sortByPrefix(start, end, level + 1);
            start = end;
        }
    }

    private void distribute(int from, int to, int shift, int[] ends) {
        Arrays.fill(ends, 0);
        for (int i = from; i < to; i++) ends[(int) (prefixes[i] >>> shift) & 0xFF]++;
        int next = from;
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            int size = ends[bucket];
            ends[bucket] = next;
            next += size;
        }
        for (int i = from; i < to; i++) {
            int place = ends[(int) (prefixes[i] >>> shift) & 0xFF]++;
            sparePrefixes[place] = prefixes[i];
            spareReferences[place] = references[i];
        }
        System.arraycopy(sparePrefixes, from, prefixes, from, to - from);
        System.arraycopy(spareReferences, from, references, from, to - from);
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long prefix = prefixes[i];
            int reference = references[i];
            int place = i;
            while (place > from && Long.compareUnsigned(prefixes[place - 1], prefix) > 0) {
                prefixes[place] = prefixes[place - 1];
                references[place] = references[place - 1];
                place--;
            }
            prefixes[place] = prefix;
            references[place] = reference;
        }
    }
}
