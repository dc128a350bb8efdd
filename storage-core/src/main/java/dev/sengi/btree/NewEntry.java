package dev.sengi.btree;

import java.util.Arrays;
import java.util.List;

/**
 * One of many entries to insert.
 *
 * @param key the start of the entry that no other live row may share; the whole entry if there is no such rule
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared for equality.
public record NewEntry(byte[] bytes, byte[] key) {
    boolean isUnique() {
        return key.length < bytes.length;
    }

    /** Sorts entries. Most comparisons are between numbers made of the first bytes in which they can differ. */
    public static List<NewEntry> sorted(List<NewEntry> entries) {
        if (entries.size() < 2) return entries;
        byte[] first = entries.get(0).bytes;
        int shared = first.length;
        for (NewEntry entry : entries) shared = Math.min(shared, TreePageContent.commonLength(first, entry.bytes));
        int indexMask = -1 >>> Integer.numberOfLeadingZeros(entries.size());
        long[] heads = new long[entries.size()];
        for (int i = 0; i < heads.length; i++) heads[i] = (entries.get(i).headAt(shared) & ~(long) indexMask) | i;
        Arrays.sort(heads);
        NewEntry[] sorted = new NewEntry[heads.length];
        for (int i = 0, tiedFrom = 0; i < heads.length; i++) {
            sorted[i] = entries.get((int) heads[i] & indexMask);
            if (i + 1 < heads.length && (heads[i] | indexMask) == (heads[i + 1] | indexMask)) continue;
            if (i > tiedFrom) Arrays.sort(sorted, tiedFrom, i + 1, (a, b) -> Arrays.compareUnsigned(a.bytes, b.bytes));
            tiedFrom = i + 1;
        }
        return Arrays.asList(sorted);
    }

    /** Eight bytes, padded with zeros, as a signed number in their order. */
    private long headAt(int from) {
        long head = 0;
        for (int at = from; at < from + Long.BYTES; at++)
            head = head << Byte.SIZE | (at < bytes.length ? Byte.toUnsignedInt(bytes[at]) : 0);
        return head ^ Long.MIN_VALUE;
    }
}
