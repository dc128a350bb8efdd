package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.type.ColumnVector;
import java.util.Arrays;

/** Distinct keys, numbered in the order of their adding. Threads may share one that no longer changes. */
final class KeyTable {
    static final int ABSENT = -1;

    private static final int ARRAY_BYTES = 24;

    /** Enough that a handful of keys seldom collide, since each collision is a mispredicted branch. */
    private static final int FEWEST_SLOTS = 512;

    private final int width;

    /** Open addressing, at most half full. Each is an entry's number plus one, or 0. */
    private int[] slots;

    private long[] words;

    /** In step with the words; as long as those once any is indirect. */
    private byte[][] indirect = {};

    private long indirectBytes;
    private int size;

    KeyTable(int width, int expected) {
        this.width = width;
        slots = new int[Math.max(FEWEST_SLOTS, Integer.highestOneBit(Math.max(1, 2 * expected - 1)) * 2)];
        words = new long[Math.max(32, expected) * width];
    }

    /** About how much heap each entry takes, if none of its words is indirect. */
    static int entryBytes(int width) {
        return width * Long.BYTES + 3 * Integer.BYTES;
    }

    int size() {
        return size;
    }

    long bytes() {
        return (long) size * entryBytes(width) + indirectBytes;
    }

    /** Puts each row's entry in its place in the array, adding those that are new. */
    void intern(KeyWords keys, SelectionVector rows, int[] entries) {
        if (!guess(keys, rows, entries)) return;
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            if (entries[row] != ABSENT) continue;
            int slot = slotOf(keys, row);
            entries[row] = slots[slot] == 0 ? add(keys, row, slot) : slots[slot] - 1;
        }
    }

    /** Puts each row's entry in its place in the array, or {@link #ABSENT}. */
    void find(KeyWords keys, SelectionVector rows, int[] entries) {
        if (!guess(keys, rows, entries)) return;
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            if (entries[row] == ABSENT) entries[row] = slots[slotOf(keys, row)] - 1;
        }
    }

    /**
     * Finds the keys that are in their first slot, as most are, and returns whether any row is left {@link #ABSENT}. Its
     * loops do not branch on what they read, so the cache misses of many rows overlap.
     */
    private boolean guess(KeyWords keys, SelectionVector rows, int[] entries) {
        int[] selected = rows.rows;
        int count = rows.count;
        int[] all = slots;
        long[] hashes = keys.hashes;
        for (int i = 0; i < count; i++) entries[selected[i]] = all[(int) hashes[selected[i]] & (all.length - 1)] - 1;
        int signs = 0;
        long[] held = words;
        for (int column = 0; column < width; column++) {
            long[] sought = keys.words[column];
            for (int i = 0; i < count; i++) {
                int row = selected[i];
                int entry = entries[row];
                long difference = held[(entry & ~(entry >> 31)) * width + column] ^ sought[row];
                entry |= (int) ((difference | -difference) >> 63);
                entries[row] = entry;
                signs |= entry;
            }
        }
        for (int i = 0; keys.anyIndirect && i < count; i++) {
            int row = selected[i];
            if (entries[row] != ABSENT && !matchesBytes(entries[row] * width, keys, row)) entries[row] = ABSENT;
            signs |= entries[row];
        }
        return signs < 0;
    }

    /** The slot that has the row's key, or the empty one where it would go. */
    private int slotOf(KeyWords keys, int row) {
        int[] all = slots;
        int mask = all.length - 1;
        int slot = (int) keys.hashes[row] & mask;
        while (all[slot] != 0 && !matches(all[slot] - 1, keys, row)) slot = (slot + 1) & mask;
        return slot;
    }

    private boolean matches(int entry, KeyWords keys, int row) {
        int first = entry * width;
        if (words[first] != keys.words[0][row]) return false;
        for (int column = 1; column < width; column++) {
            if (words[first + column] != keys.words[column][row]) return false;
        }
        return !keys.anyIndirect || matchesBytes(first, keys, row);
    }

    private boolean matchesBytes(int first, KeyWords keys, int row) {
        for (int column = 0; column < width; column++) {
            if (KeyWords.isIndirect(words[first + column]) && !keys.hasBytes(column, row, indirect[first + column]))
                return false;
        }
        return true;
    }

    private int add(KeyWords keys, int row, int slot) {
        int first = size * width;
        if (first == words.length) words = Arrays.copyOf(words, 2 * first);
        for (int column = 0; column < width; column++) {
            long word = keys.words[column][row];
            words[first + column] = word;
            if (KeyWords.isIndirect(word)) keepBytes(first + column, keys.copyOfBytes(column, row));
        }
        slots[slot] = ++size;
        if (size > slots.length / 2) rehash();
        return size - 1;
    }

    private void keepBytes(int word, byte[] bytes) {
        if (indirect.length < words.length) indirect = Arrays.copyOf(indirect, words.length);
        indirect[word] = bytes;
        indirectBytes += ARRAY_BYTES + bytes.length;
    }

    private void rehash() {
        int[] larger = new int[2 * slots.length];
        int mask = larger.length - 1;
        for (int entry = 0; entry < size; entry++) {
            long hash = 0;
            for (int column = 0; column < width; column++) hash = KeyWords.mix(hash, words[entry * width + column]);
            int slot = (int) hash & mask;
            while (larger[slot] != 0) slot = (slot + 1) & mask;
            larger[slot] = entry + 1;
        }
        slots = larger;
    }

    /** Adds the keys of another table, and returns for each of its entries the one here. */
    int[] internAll(KeyTable other) {
        int[] targets = new int[other.size];
        int[] entries = new int[BATCH_ROWS];
        KeyWords keys = new KeyWords(width);
        SelectionVector rows = new SelectionVector();
        for (int done = 0; done < other.size; done += rows.count) {
            rows.selectFirst(Math.min(BATCH_ROWS, other.size - done));
            for (int row = 0, at = done * width; row < rows.count; row++) {
                for (int column = 0; column < width; column++, at++) {
                    keys.words[column][row] = KeyWords.isIndirect(other.words[at])
                            ? keys.indirect(
                                    column, row, other.indirect[at], ColumnVector.slice(0, other.indirect[at].length))
                            : other.words[at];
                }
            }
            keys.hash(rows);
            intern(keys, rows, entries);
            System.arraycopy(entries, 0, targets, done, rows.count);
        }
        return targets;
    }
}
