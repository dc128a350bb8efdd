package dev.sengi.util;

import java.util.Arrays;

/** A list of longs that grows by chunks, so that millions of them never need room for a second copy. */
public final class LongQueue {
    private static final int CHUNK_LONGS = 1 << 13;
    private static final long[][] NO_CHUNKS = {};

    private long[][] chunks = NO_CHUNKS;
    private int size;

    public void add(long value) {
        int chunk = size / CHUNK_LONGS;
        int index = size % CHUNK_LONGS;
        if (chunk == chunks.length) {
            chunks = Arrays.copyOf(chunks, chunk + 1);
            chunks[chunk] = new long[chunk == 0 ? 4 : CHUNK_LONGS];
        }
        if (index == chunks[chunk].length) chunks[chunk] = Arrays.copyOf(chunks[chunk], 2 * index);
        chunks[chunk][index] = value;
        size = Math.incrementExact(size);
    }

    public long get(int index) {
        return chunks[index / CHUNK_LONGS][index % CHUNK_LONGS];
    }

    public int size() {
        return size;
    }

    public void truncate(int newSize) {
        size = Math.min(size, newSize);
    }
}
