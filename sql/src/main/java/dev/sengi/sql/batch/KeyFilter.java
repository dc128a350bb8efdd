package dev.sengi.sql.batch;

/** A Bloom filter of keys' hashes, with a key's bits all in one word. It is far smaller than the table that it spares. */
final class KeyFilter {
    private static final int KEYS_PER_WORD = 4;

    private final long[] words;

    KeyFilter(long expectedKeys) {
        words = new long[(int) Long.highestOneBit(2 * (expectedKeys / KEYS_PER_WORD) + 1)];
    }

    /** One that takes about so much heap. */
    static KeyFilter within(long bytes) {
        return new KeyFilter(bytes / Long.BYTES * KEYS_PER_WORD / 2);
    }

    private static long bitsOf(long hash) {
        return 1L << (hash >>> 26) | 1L << (hash >>> 32) | 1L << (hash >>> 38);
    }

    void add(long[] hashes, SelectionVector rows) {
        for (int i = 0; i < rows.count; i++) {
            long hash = hashes[rows.rows[i]];
            words[(int) hash & (words.length - 1)] |= bitsOf(hash);
        }
    }

    /** Drops most of the rows whose keys were never added, and no others. */
    void narrow(long[] hashes, SelectionVector rows) {
        int[] selected = rows.rows;
        int kept = 0;
        for (int i = 0; i < rows.count; i++) {
            int row = selected[i];
            long lacking = bitsOf(hashes[row]) & ~words[(int) hashes[row] & (words.length - 1)];
            selected[kept] = row;
            kept += (int) (~(lacking | -lacking) >>> 63);
        }
        rows.count = kept;
    }
}
