package dev.sengi.btree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Compares what a page says of its entries with a plain list of them. */
class TreePageSearchTest {
    private static final byte[][] ALPHABETS = {{0}, {-1}, {0, -1}, {0, 1, 0x7F, (byte) 0x80, -2, -1}, {}};

    @Test
    void agreesWithAList() {
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed);
            byte[] alphabet = ALPHABETS[random.nextInt(ALPHABETS.length)];
            TreePageContent content = content(random, alphabet);
            TreePage node = new TreePage(pack(content));
            List<byte[]> entries =
                    IntStream.range(0, content.count()).mapToObj(content::entry).toList();
            for (int i = 0; i < entries.size(); i++) {
                byte[] entry = entries.get(i);
                if (entry.length >= RowId.BYTES) assertEquals(rowIdOf(entry), node.rowId(i), "seed " + seed);
            }
            for (int i = 0; i < 60; i++) check(seed, node, entries, key(random, alphabet, entries), random);
        }
    }

    /** A reader without a latch may see anything, and must still come back. */
    @Test
    void staysWithinItsSpanOnGarbage() {
        for (int seed = 0; seed < 5000; seed++) {
            Random random = new Random(seed);
            byte[] alphabet = ALPHABETS[random.nextInt(ALPHABETS.length)];
            ByteBuffer page = ByteBuffer.wrap(bytes(random, alphabet, PageHeader.PAGE_BYTES));
            if (random.nextInt(4) > 0) page.putChar(TreePage.PREFIX_LENGTH_OFFSET, (char) 0);
            int to = random.nextInt(1100);
            int from = random.nextInt(to + 1);
            byte[] key = bytes(random, alphabet, random.nextInt(12));
            int found;
            try {
                found = new TreePage(page).search(key, from, to, random.nextBoolean());
            } catch (IndexOutOfBoundsException allowed) {
                continue;
            }
            assertTrue(from <= found && found <= to, "seed " + seed);
        }
    }

    private static void check(int seed, TreePage node, List<byte[]> entries, byte[] key, Random random) {
        Supplier<String> where =
                () -> "seed " + seed + ", key " + HexFormat.of().formatHex(key);
        int below = 0;
        int upTo = 0;
        for (int i = 0; i < entries.size(); i++) {
            byte[] entry = entries.get(i);
            int order = Arrays.compareUnsigned(entry, key);
            if (order < 0) below++;
            if (order <= 0) upTo++;
            boolean starts = entry.length >= key.length && Arrays.equals(entry, 0, key.length, key, 0, key.length);
            assertEquals(starts, node.startsWith(i, key), where);
        }
        assertEquals(below, node.countBelow(key), where);
        assertEquals(upTo, node.countUpTo(key), where);
        int to = random.nextInt(entries.size() + 1);
        int from = random.nextInt(to + 1);
        assertEquals(Math.max(from, Math.min(to, below)), node.search(key, from, to, false), where);
        assertEquals(Math.max(from, Math.min(to, upTo)), node.search(key, from, to, true), where);
    }

    /** Entries are a shared prefix, one of a few or of many heads, and a tail. */
    private static TreePageContent content(Random random, byte[] alphabet) {
        byte[] prefix = bytes(random, alphabet, random.nextInt(3) == 0 ? 0 : random.nextInt(20));
        byte[][] heads = new byte[1 + random.nextInt(random.nextBoolean() ? 6 : 600)][];
        Arrays.setAll(heads, i -> bytes(random, alphabet, random.nextInt(3) == 0 ? random.nextInt(5) : 4));
        int longestTail = random.nextInt(20);
        TreeSet<byte[]> sorted = new TreeSet<>(Arrays::compareUnsigned);
        for (int left = random.nextInt(random.nextBoolean() ? 40 : 1100); left > 0; left--) {
            byte[] start = join(prefix, heads[random.nextInt(heads.length)]);
            sorted.add(join(start, bytes(random, alphabet, random.nextInt(longestTail + 1))));
        }
        TreePageContent content = new TreePageContent(random.nextInt(2), 0);
        List<byte[]> chosen = new ArrayList<>(sorted);
        int room = 12 * PageHeader.PAGE_BYTES / 10;
        while (chosen.stream()
                        .mapToInt(entry -> 4 + entry.length - prefix.length)
                        .sum()
                > room) chosen.remove(random.nextInt(chosen.size()));
        for (byte[] entry : chosen) content.add(entry, random.nextInt());
        while (!content.fits()) content.removeLast();
        return content;
    }

    private static ByteBuffer pack(TreePageContent content) {
        ByteBuffer page = ByteBuffer.allocate(PageHeader.PAGE_BYTES);
        content.pack(TreePage.NO_PAGE).applyTo(page);
        return page;
    }

    /** An entry, or one cut short, lengthened or changed in a byte. */
    private static byte[] key(Random random, byte[] alphabet, List<byte[]> entries) {
        if (entries.isEmpty() || random.nextInt(10) == 0) return bytes(random, alphabet, random.nextInt(12));
        byte[] key = entries.get(random.nextInt(entries.size())).clone();
        if (random.nextBoolean()) key = Arrays.copyOf(key, random.nextInt(key.length + 4));
        if (random.nextInt(4) == 0) key = join(key, bytes(random, alphabet, random.nextInt(6)));
        if (key.length > 0 && random.nextInt(3) == 0)
            key[random.nextInt(key.length)] += (byte) (random.nextBoolean() ? 1 : -1);
        return key;
    }

    private static long rowIdOf(byte[] entry) {
        long rowId = 0;
        for (int at = entry.length - RowId.BYTES; at < entry.length; at++)
            rowId = rowId << 8 | Byte.toUnsignedInt(entry[at]);
        return rowId;
    }

    /** An empty alphabet stands for all bytes. */
    private static byte[] bytes(Random random, byte[] alphabet, int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++)
            bytes[i] = alphabet.length == 0 ? (byte) random.nextInt() : alphabet[random.nextInt(alphabet.length)];
        return bytes;
    }

    private static byte[] join(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }
}
