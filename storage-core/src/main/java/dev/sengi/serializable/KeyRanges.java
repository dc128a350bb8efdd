package dev.sengi.serializable;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Disjoint ranges of one index's keys, each from its low bound up to, but without, its high one. Not thread-safe. */
final class KeyRanges {
    /** Above every key, since a key starts with a marker byte. */
    static final byte[] END = {-1, -1};

    private static final int BYTES_PER_RANGE = 96;

    private final TreeMap<byte[], byte[]> highByLow = new TreeMap<>(Arrays::compareUnsigned);
    private long bytes;

    void add(byte[] low, byte[] high) {
        byte[] from = low;
        byte[] to = high;
        Map.Entry<byte[], byte[]> other = highByLow.floorEntry(to);
        for (; other != null && Arrays.compareUnsigned(other.getValue(), from) >= 0; other = highByLow.floorEntry(to)) {
            if (Arrays.compareUnsigned(other.getKey(), from) <= 0) {
                if (Arrays.compareUnsigned(other.getValue(), to) >= 0) return;
                from = other.getKey();
            }
            if (Arrays.compareUnsigned(other.getValue(), to) > 0) to = other.getValue();
            bytes -= sizeOf(other.getKey(), other.getValue());
            highByLow.remove(other.getKey());
        }
        highByLow.put(from, to);
        bytes += sizeOf(from, to);
    }

    void addAll(KeyRanges others) {
        others.highByLow.forEach(this::add);
    }

    boolean contains(byte[] key) {
        Map.Entry<byte[], byte[]> range = highByLow.floorEntry(key);
        return range != null && Arrays.compareUnsigned(key, range.getValue()) < 0;
    }

    /** Joins the ranges in pairs, gaps and all. Returns false if there is only one. */
    boolean coarsen() {
        List<byte[]> lows = List.copyOf(highByLow.keySet());
        for (int i = 1; i < lows.size(); i += 2) add(lows.get(i - 1), requireNonNull(highByLow.get(lows.get(i))));
        return lows.size() > 1;
    }

    long bytes() {
        return bytes;
    }

    private static long sizeOf(byte[] low, byte[] high) {
        return (long) BYTES_PER_RANGE + low.length + high.length;
    }
}
