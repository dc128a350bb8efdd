package dev.sengi.btree;

import dev.sengi.codec.ByteWriter;
import dev.sengi.page.FieldVisitor;
import dev.sengi.page.PageHeader;
import dev.sengi.page.Prefetch;
import dev.sengi.page.Rewrite;
import dev.sengi.page.RowId;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One B-tree page, read in place. Without a latch, any result may be garbage and any call may throw
 * {@link IndexOutOfBoundsException}, but none loops or allocates more than 128 KB.
 *
 * <pre>
 * offset  bytes  field (big-endian, unsigned)
 *      0     13  header common to all pages; see PageHeader
 *     13      1  level; 0 for a leaf
 *     14      2  entry count, n
 *     16      2  offset of the lowest body; bodies fill the page from its end, with no holes
 *     18      2  length of the prefix that all entries share, which is stored once, in the page's last bytes
 *     20      4  the next page to the right on this level; 0 for none
 *     24      4  inner page: the child for all that is below the first entry
 *     28     8n  slots, in order: the four bytes after the prefix, padded with zeros (4); the body's offset (2);
 *                the entry's length without the prefix (2)
 * </pre>
 *
 * A body is the rest of the entry and, in an inner page, the child (4) for all from that entry up to the next.
 */
public final class TreePage {
    private static final int LEVEL_OFFSET = 13;
    private static final int COUNT_OFFSET = 14;
    private static final int LOWEST_BODY_OFFSET = 16;
    static final int PREFIX_LENGTH_OFFSET = 18;
    private static final int RIGHT_OFFSET = 20;
    private static final int FIRST_CHILD_OFFSET = 24;
    public static final int HEADER_BYTES = 28;
    public static final int SLOT_BYTES = 8;
    private static final int HEAD_BYTES = 4;
    public static final int NO_PAGE = 0;

    private static final int PROBES = 7;
    private static final int PREFETCHED_BYTES = 1536;
    private static final VarHandle INT_OF_BYTES =
            MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

    private static final VarHandle LONG_OF_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final ByteBuffer bytes;

    public TreePage(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    public boolean isInTree() {
        return PageHeader.kind(bytes) == PageHeader.BTREE;
    }

    public int level() {
        return Byte.toUnsignedInt(bytes.get(LEVEL_OFFSET));
    }

    public int count() {
        return bytes.getChar(COUNT_OFFSET);
    }

    public int prefixLength() {
        return bytes.getChar(PREFIX_LENGTH_OFFSET);
    }

    public int right() {
        return bytes.getInt(RIGHT_OFFSET);
    }

    public int lowestBody() {
        return bytes.getChar(LOWEST_BODY_OFFSET);
    }

    public int bodyLength(int index) {
        return roomFor(suffixLength(index), level()) - SLOT_BYTES;
    }

    public int freeBytes() {
        return bytes.getChar(LOWEST_BODY_OFFSET) - slotAt(count());
    }

    /** One of the {@code count() + 1} children: the one before entry {@code index}. */
    public int child(int index) {
        return bytes.getInt(
                index == 0 ? FIRST_CHILD_OFFSET : bodyOffset(index - 1) + restBytes(suffixLength(index - 1)));
    }

    public int bodyOffset(int index) {
        return bytes.getChar(slotAt(index) + HEAD_BYTES);
    }

    public int suffixLength(int index) {
        return bytes.getChar(slotAt(index) + HEAD_BYTES + 2);
    }

    public byte[] entry(int index) {
        int prefix = prefixLength();
        int suffix = suffixLength(index);
        byte[] entry = new byte[prefix + suffix];
        bytes.get(PageHeader.PAGE_BYTES - prefix, entry, 0, prefix);
        bytes.get(slotAt(index), entry, prefix, Math.min(HEAD_BYTES, suffix));
        if (suffix > HEAD_BYTES) bytes.get(bodyOffset(index), entry, prefix + HEAD_BYTES, suffix - HEAD_BYTES);
        return entry;
    }

    /** The row's address at the end of a leaf's entry. */
    public long rowId(int index) {
        int suffix = suffixLength(index);
        if (suffix >= HEAD_BYTES + RowId.BYTES)
            return bytes.getLong(bodyOffset(index) + suffix - HEAD_BYTES - Long.BYTES) & RowId.NONE;
        if (suffix >= RowId.BYTES) {
            int restBits = Byte.SIZE * restBytes(suffix);
            long rest = bytes.getLong(bodyOffset(index) + restBytes(suffix) - Long.BYTES) & ((1L << restBits) - 1);
            return ((long) bytes.getInt(slotAt(index)) << restBits | rest) & RowId.NONE;
        }
        int length = prefixLength() + suffix;
        long rowId = 0;
        for (int at = length - RowId.BYTES; at < length; at++) rowId = rowId << 8 | byteAt(index, at);
        return rowId;
    }

    /** Whether the bytes of the slot that a short entry leaves over are zeros, as searching needs. */
    public boolean isHeadPadded(int index) {
        for (int at = suffixLength(index); at < HEAD_BYTES; at++) {
            if (bytes.get(slotAt(index) + at) != 0) return false;
        }
        return true;
    }

    /** Names the fields between the common header and the slots, and the prefix. */
    public void describeHeader(FieldVisitor fields) {
        fields.visit("level", LEVEL_OFFSET, 1, level());
        fields.visit("entries", COUNT_OFFSET, Short.BYTES, count());
        fields.visit("lowest body", LOWEST_BODY_OFFSET, Short.BYTES, lowestBody());
        fields.visit("prefix length", PREFIX_LENGTH_OFFSET, Short.BYTES, prefixLength());
        fields.visit("right sibling", RIGHT_OFFSET, Integer.BYTES, right());
        fields.visit("first child", FIRST_CHILD_OFFSET, Integer.BYTES, child(0));
        fields.visit("prefix of every entry", PageHeader.PAGE_BYTES - prefixLength(), prefixLength(), null);
    }

    /**
     * Names the fields of an entry's slot and body. The caller has decoded the entry, as far as damage allows.
     *
     * @param key the key in words
     * @param target a leaf's row address or an inner page's child; null if it cannot be read
     */
    public void describeEntry(int index, String key, @Nullable Object target, FieldVisitor fields) {
        String name = "entry " + index;
        int body = bodyOffset(index);
        int rest = restBytes(suffixLength(index));
        String place = "at " + body + ", length " + suffixLength(index);
        Object row = level() == 0 ? target : null;
        fields.visit(name + " head", slotAt(index), HEAD_BYTES, key);
        fields.visit(
                name + " body", slotAt(index) + HEAD_BYTES, SLOT_BYTES - HEAD_BYTES, place, name + " body " + place);
        fields.visit(name + " rest", body, rest, row, name + " rest" + (row == null ? "" : ", ending in row " + row));
        if (level() > 0) fields.visit(name + " child", body + rest, Integer.BYTES, target, name + " child: " + target);
    }

    /** Fetches the prefix and a typical leaf's slots along with the header, which a search would have to wait for first. */
    void prefetch() {
        Prefetch.keep(bytes.getLong(PageHeader.PAGE_BYTES - Long.BYTES) + Prefetch.lines(bytes, 0, PREFETCHED_BYTES));
    }

    /** How many entries are below the key. */
    int countBelow(byte[] key) {
        return search(key, 0, count(), false);
    }

    /** How many entries are not above the key, which is also the index of the child that covers it. */
    int countUpTo(byte[] key) {
        return search(key, 0, count(), true);
    }

    /** The first index in a span whose entry is above the key or, unless passing equals, equal to it. */
    int search(byte[] key, int from, int to, boolean passEqual) {
        int byPrefix = comparePrefix(key);
        if (byPrefix != 0) return byPrefix < 0 ? to : from;
        int prefix = prefixLength();
        int head = headOf(key, prefix);
        int low = from;
        int high = to;
        // Halving waits for one cache miss after another. These reads depend on no other, so their misses overlap.
        for (boolean decisive = true; decisive && high - low > 2 * PROBES; ) {
            int step = (high - low) / (PROBES + 1);
            int below = 0;
            int above = 0;
            for (int probe = 1; probe <= PROBES; probe++) {
                long gap =
                        Integer.toUnsignedLong(bytes.getInt(slotAt(low + probe * step))) - Integer.toUnsignedLong(head);
                below += (int) (gap >>> 63);
                above += (int) (-gap >>> 63);
            }
            if (above > 0) high = low + (PROBES + 1 - above) * step;
            if (below > 0) low += below * step + 1;
            decisive = below + above >= PROBES - 1;
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            int order = Integer.compareUnsigned(bytes.getInt(slotAt(middle)), head);
            if (order == 0) order = compareRest(middle, key, prefix);
            if (order < 0 || (order == 0 && passEqual)) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    /** Whether the entry begins with the key. */
    boolean startsWith(int index, byte[] key) {
        int prefix = prefixLength();
        int inSuffix = key.length - prefix;
        if (inSuffix <= 0) return compareBytes(PageHeader.PAGE_BYTES - prefix, key, 0, key.length) == 0;
        // The slot first: it mostly decides, and the body is another cache miss.
        int bitsPastKey = Byte.SIZE * Math.max(0, HEAD_BYTES - inSuffix);
        return inSuffix <= suffixLength(index)
                && (bytes.getInt(slotAt(index)) ^ headOf(key, prefix)) >>> bitsPastKey == 0
                && compareBytes(bodyOffset(index), key, prefix + HEAD_BYTES, inSuffix - HEAD_BYTES) == 0
                && comparePrefix(key) == 0;
    }

    /** Whether the entry can be added without repacking the page. */
    boolean accepts(byte[] entry) {
        return comparePrefix(entry) == 0 && freeBytes() >= roomFor(entry.length - prefixLength(), level());
    }

    static int roomFor(int suffixLength, int level) {
        return SLOT_BYTES + restBytes(suffixLength) + (level == 0 ? 0 : Integer.BYTES);
    }

    /** A whole page with that content, which must fit. */
    @SuppressWarnings("ByteBufferBackingArray") // A blank page is a whole array.
    static Rewrite pack(TreePageContent content, int right) {
        ByteBuffer page = PageHeader.blank(PageHeader.BTREE);
        byte[] out = page.array();
        byte[] entries = content.array();
        int prefix = content.prefixLength();
        int lowest = PageHeader.PAGE_BYTES - prefix;
        System.arraycopy(entries, 0, out, lowest, prefix);
        for (int i = 0; i < content.count(); i++) {
            int end = content.start(i + 1);
            int suffix = end - content.start(i) - prefix;
            int rest = restBytes(suffix);
            lowest -= roomFor(suffix, content.level) - SLOT_BYTES;
            System.arraycopy(entries, end - rest, out, lowest, rest);
            if (content.level > 0) INT_OF_BYTES.set(out, lowest + rest, content.child(i + 1));
            INT_OF_BYTES.set(out, slotAt(i), headOf(entries, end - suffix, end));
            INT_OF_BYTES.set(out, slotAt(i) + HEAD_BYTES, lowest << 16 | suffix);
        }
        page.put(LEVEL_OFFSET, (byte) content.level)
                .putInt(RIGHT_OFFSET, right)
                .putInt(FIRST_CHILD_OFFSET, content.child(0));
        page.putChar(COUNT_OFFSET, (char) content.count())
                .putChar(PREFIX_LENGTH_OFFSET, (char) prefix)
                .putChar(LOWEST_BODY_OFFSET, (char) lowest);
        return new Rewrite(page, slotAt(content.count()), lowest);
    }

    byte[] copy() {
        return PageHeader.copyOf(bytes);
    }

    /** Appends a whole entry. Short pieces come much faster from a {@link #copy} than from the page. */
    void appendEntry(int index, byte[] copy, ByteWriter out) {
        int prefix = prefixLength();
        int suffix = suffixLength(index);
        out.bytes(copy, PageHeader.PAGE_BYTES - prefix, prefix);
        out.lowBytes(
                bytes.getInt(slotAt(index)) >>> (Byte.SIZE * Math.max(0, HEAD_BYTES - suffix)),
                Math.min(HEAD_BYTES, suffix));
        out.bytes(copy, bodyOffset(index), restBytes(suffix));
    }

    /** Adds the entry whose suffix is {@code source} from {@code from} on. */
    void insert(int index, byte[] source, int from, int child) {
        int count = count();
        int suffix = source.length - from;
        int rest = restBytes(suffix);
        int body = bytes.getChar(LOWEST_BODY_OFFSET) - (roomFor(suffix, level()) - SLOT_BYTES);
        bytes.put(body, source, source.length - rest, rest);
        if (level() > 0) bytes.putInt(body + rest, child);
        if (index < count) bytes.put(slotAt(index + 1), bytes, slotAt(index), (count - index) * SLOT_BYTES);
        bytes.putInt(slotAt(index), headOf(source, from)).putInt(slotAt(index) + HEAD_BYTES, body << 16 | suffix);
        bytes.putChar(COUNT_OFFSET, (char) (count + 1)).putChar(LOWEST_BODY_OFFSET, (char) body);
    }

    /** Removes entries from a leaf, and closes the holes. */
    void remove(BitSet indexes) {
        if (indexes.cardinality() == 1) {
            removeOne(indexes.nextSetBit(0));
            return;
        }
        byte[] packed = new byte[PageHeader.PAGE_BYTES - prefixLength()];
        int lowest = packed.length;
        int kept = 0;
        for (int index = indexes.nextClearBit(0), count = count();
                index < count;
                index = indexes.nextClearBit(index + 1)) {
            int suffix = suffixLength(index);
            lowest -= restBytes(suffix);
            bytes.get(bodyOffset(index), packed, lowest, restBytes(suffix));
            INT_OF_BYTES.set(packed, slotAt(kept), bytes.getInt(slotAt(index)));
            INT_OF_BYTES.set(packed, slotAt(kept++) + HEAD_BYTES, lowest << 16 | suffix);
        }
        bytes.put(HEADER_BYTES, packed, HEADER_BYTES, packed.length - HEADER_BYTES);
        bytes.putChar(COUNT_OFFSET, (char) kept).putChar(LOWEST_BODY_OFFSET, (char) lowest);
    }

    private void removeOne(int index) {
        int count = count() - 1;
        int lowest = lowestBody();
        int hole = bodyOffset(index);
        int length = bodyLength(index);
        bytes.put(slotAt(index), bytes, slotAt(index + 1), (count - index) * SLOT_BYTES)
                .putLong(slotAt(count), 0);
        bytes.put(lowest + length, bytes, lowest, hole - lowest).put(lowest, new byte[length]);
        for (int i = 0; i < count && length > 0; i++) {
            int body = bodyOffset(i);
            if (body <= hole) bytes.putChar(slotAt(i) + HEAD_BYTES, (char) (body + length));
        }
        bytes.putChar(COUNT_OFFSET, (char) count).putChar(LOWEST_BODY_OFFSET, (char) (lowest + length));
    }

    /** The order of the page's prefix against the key's start; 0 if the key has the prefix. */
    private int comparePrefix(byte[] key) {
        int prefix = prefixLength();
        int length = Math.min(prefix, key.length);
        // The usual prefix is read from a fixed place, so that this cache miss overlaps the header's.
        long tail = bytes.getLong(PageHeader.PAGE_BYTES - Long.BYTES);
        int order = 0;
        if (prefix > Long.BYTES) order = compareBytes(PageHeader.PAGE_BYTES - prefix, key, 0, length);
        for (int i = 0; prefix <= Long.BYTES && i < length && order == 0; i++) {
            order = Byte.compareUnsigned((byte) (tail >>> (Byte.SIZE * (prefix - 1 - i))), key[i]);
        }
        return order != 0 || key.length >= prefix ? order : 1;
    }

    private int compareRest(int index, byte[] key, int prefix) {
        int suffix = suffixLength(index);
        int keySuffix = key.length - prefix;
        int order = compareBytes(bodyOffset(index), key, prefix + HEAD_BYTES, Math.min(suffix, keySuffix) - HEAD_BYTES);
        return order != 0 ? order : suffix - keySuffix;
    }

    private int compareBytes(int at, byte[] key, int from, int length) {
        int i = 0;
        for (; i + Long.BYTES <= length; i += Long.BYTES) {
            int order = Long.compareUnsigned(bytes.getLong(at + i), (long) LONG_OF_BYTES.get(key, from + i));
            if (order != 0) return order;
        }
        for (; i < length; i++) {
            int order = Byte.compareUnsigned(bytes.get(at + i), key[from + i]);
            if (order != 0) return order;
        }
        return 0;
    }

    private int byteAt(int index, int position) {
        int prefix = prefixLength();
        if (position < prefix) return Byte.toUnsignedInt(bytes.get(PageHeader.PAGE_BYTES - prefix + position));
        int inSuffix = position - prefix;
        return Byte.toUnsignedInt(bytes.get(
                inSuffix < HEAD_BYTES ? slotAt(index) + inSuffix : bodyOffset(index) + inSuffix - HEAD_BYTES));
    }

    private static int headOf(byte[] key, int from) {
        return headOf(key, from, key.length);
    }

    private static int headOf(byte[] key, int from, int end) {
        if (from + HEAD_BYTES <= end) return (int) INT_OF_BYTES.get(key, from);
        int head = 0;
        for (int at = from; at < from + HEAD_BYTES; at++)
            head = head << 8 | (at < end ? Byte.toUnsignedInt(key[at]) : 0);
        return head;
    }

    /** How much of a suffix is in the body rather than in the slot. */
    private static int restBytes(int suffixLength) {
        return Math.max(0, suffixLength - HEAD_BYTES);
    }

    private static int slotAt(int index) {
        return HEADER_BYTES + index * SLOT_BYTES;
    }
}
