package dev.sengi.heap;

import dev.sengi.page.FieldVisitor;
import dev.sengi.page.PageHeader;
import dev.sengi.page.Prefetch;
import dev.sengi.page.Rewrite;
import dev.sengi.page.RowId;
import dev.sengi.txn.Snapshot;
import dev.sengi.type.RowCodec;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One slotted heap page, read in place. Valid only while the caller holds the page's latch.
 *
 * <pre>
 * offset  bytes  field (big-endian, unsigned)
 *      0     13  header common to all pages; see PageHeader
 *     14      2  slot count, n
 *     16      2  offset of the lowest tuple or hole; they fill the page from its end
 *     18      2  how many slots are unused
 *     20      2  how many bytes lie in holes
 *     22      2  offset of the first hole that is worth reusing, or 0. It starts with its length (2) and the next (2).
 *     24     4n  slots: tuple offset (2), tuple length (2), plus 32768 if the tuple was deleted or killed
 * </pre>
 *
 * A slot without a tuple holds 0,0 if unused; 0,1 if dead; or 1 and the slot that it redirects to. Compaction may move
 * a tuple but never renumbers its slot, because indexes store that number. {@link FormatOneHeap} has the older layout.
 */
public final class HeapPage {
    private static final int SLOT_COUNT_OFFSET = 14;
    private static final int LOWEST_TUPLE_OFFSET = 16;
    private static final int UNUSED_COUNT_OFFSET = 18;
    private static final int HOLE_BYTES_OFFSET = 20;
    private static final int FIRST_HOLE_OFFSET = 22;
    public static final int HEADER_BYTES = 24;
    public static final int SLOT_BYTES = 4;
    public static final int MAX_SLOTS = (PageHeader.PAGE_BYTES - FormatOneHeap.PAGE_HEADER_BYTES) / SLOT_BYTES;

    /** What fits an empty page of either layout. Large values are cut by it, so it is part of the format. */
    public static final int MAX_PAYLOAD_BYTES = 8141;

    /** No tuple is shorter. Less than this is counted as a hole, but left out of the list. */
    public static final int MIN_HOLE_BYTES = Tuple.HEADER_BYTES + 1;

    public static final int NO_SLOT = -1;

    static final int UNUSED = 0;
    static final int DEAD = 1;
    static final int REDIRECT = 1 << 16;
    static final Rewrite EMPTY = new Rewrite(
            PageHeader.blank(PageHeader.HEAP).putShort(LOWEST_TUPLE_OFFSET, (short) PageHeader.PAGE_BYTES),
            HEADER_BYTES,
            PageHeader.PAGE_BYTES);

    private static final int DOOMED = 1 << 15;
    private static final byte[] ZEROS = new byte[PageHeader.PAGE_BYTES];

    private static final ThreadLocal<byte[]> PACKED = ThreadLocal.withInitial(() -> new byte[PageHeader.PAGE_BYTES]);

    private final ByteBuffer bytes;
    private final int slotsOffset;
    private final boolean allVisible;

    public HeapPage(ByteBuffer bytes) {
        this(bytes, false);
    }

    /** Takes whether every snapshot is known to see each tuple, so that none need be judged. */
    HeapPage(ByteBuffer bytes, boolean allVisible) {
        this.allVisible = allVisible;
        this.bytes = bytes;
        this.slotsOffset = FormatOneHeap.is(bytes) ? FormatOneHeap.PAGE_HEADER_BYTES : HEADER_BYTES;
    }

    public int headerBytes() {
        return slotsOffset;
    }

    /** What a tuple takes beside its payload: its header and its slot. */
    int overheadBytes() {
        return SLOT_BYTES + Tuple.headerBytes(bytes);
    }

    /** The longest payload that the page can take; negative if it can take none. */
    int payloadRoom() {
        return freeBytes() - overheadBytes();
    }

    public ByteBuffer bytes() {
        return bytes;
    }

    public int slotCount() {
        return bytes.getChar(SLOT_COUNT_OFFSET);
    }

    public int lowestTuple() {
        return bytes.getChar(LOWEST_TUPLE_OFFSET);
    }

    public int unusedCount() {
        return bytes.getChar(UNUSED_COUNT_OFFSET);
    }

    public int freeBytes() {
        return gapBytes() + holeBytes();
    }

    /** The room between the slots and the tuples. */
    public int gapBytes() {
        return lowestTuple() - slotsOffset - slotCount() * SLOT_BYTES;
    }

    public int holeBytes() {
        return keepsHoles() ? bytes.getChar(HOLE_BYTES_OFFSET) : 0;
    }

    /** An offset, or 0. */
    public int firstHole() {
        return keepsHoles() ? bytes.getChar(FIRST_HOLE_OFFSET) : 0;
    }

    public int holeLength(int hole) {
        return bytes.getChar(hole);
    }

    public int nextHole(int hole) {
        return bytes.getChar(hole + Short.BYTES);
    }

    boolean keepsHoles() {
        return slotsOffset == HEADER_BYTES;
    }

    public boolean isUnused(int slot) {
        return word(slot) == UNUSED;
    }

    public boolean isDead(int slot) {
        return word(slot) == DEAD;
    }

    public boolean isRedirect(int slot) {
        return offset(slot) == 1;
    }

    public boolean hasTuple(int slot) {
        return offset(slot) > 1;
    }

    public int offset(int slot) {
        return word(slot) >>> 16;
    }

    /** A tuple's length, or the slot that a redirect leads to. */
    public int length(int slot) {
        return word(slot) & (DOOMED - 1);
    }

    /** Whether the tuple was deleted or killed. The slot says so, so that pruning need not read the other tuples. */
    boolean isDoomed(int slot) {
        return (word(slot) & DOOMED) != 0;
    }

    /** The first slot from that one on that is dead or doomed, or redirects to a doomed one; else {@link #NO_SLOT}. */
    int nextWithGarbage(int from) {
        for (int slot = from, count = slotCount(); slot < count; slot++) {
            int word = wordInUse(slot);
            if (word >>> 16 == 1 ? isDoomed(word & (DOOMED - 1)) : word == DEAD || (word & DOOMED) != 0) return slot;
        }
        return NO_SLOT;
    }

    void setDoomed(int slot, boolean doomed) {
        setWord(slot, (word(slot) & ~DOOMED) | (doomed ? DOOMED : 0));
    }

    /** Whether an index may name the slot. */
    public boolean isRoot(int slot) {
        return hasTuple(slot) ? !Tuple.has(bytes, offset(slot), Tuple.HEAP_ONLY | Tuple.CHUNK) : !isUnused(slot);
    }

    /** The oldest version left in the chain with that root, or {@link #NO_SLOT}. */
    public int firstVersion(int root) {
        if (isRedirect(root)) return hasTuple(length(root)) ? length(root) : NO_SLOT;
        return hasTuple(root) && isRoot(root) ? root : NO_SLOT;
    }

    /** The next version in a HOT chain, or {@link #NO_SLOT}. A link may outlive its target, whose slot is then reused. */
    public int nextVersion(int slot) {
        int at = offset(slot);
        if (!Tuple.has(bytes, at, Tuple.HOT_UPDATED)) return NO_SLOT;
        int next = RowId.slot(Tuple.next(bytes, at));
        return hasTuple(next) && Tuple.xmin(bytes, offset(next)) == Tuple.xmax(bytes, at) ? next : NO_SLOT;
    }

    /** The version of that chain that the snapshot sees, or {@link #NO_SLOT}. */
    public int visibleVersion(int root, Snapshot snapshot) {
        if (allVisible) return firstVersion(root);
        int steps = slotCount();
        for (int slot = firstVersion(root); slot != NO_SLOT && steps-- > 0; slot = nextVersion(slot)) {
            if (Tuple.isVisible(bytes, offset(slot), snapshot)) return slot;
        }
        return NO_SLOT;
    }

    /** Whether the slot holds a version of a row that the snapshot sees. */
    public boolean isVisibleRow(int slot, Snapshot snapshot) {
        return isRow(slot) && (allVisible || Tuple.isVisible(bytes, offset(slot), snapshot));
    }

    /** Takes a page's rows in the order of their slots. */
    @FunctionalInterface
    public interface RowVisitor {
        /** Returns false to stop after this row. */
        boolean visit(int slot, int payloadOffset, boolean hasLargeValues);
    }

    /** Visits each {@linkplain #isVisibleRow visible row} from a slot on, and returns the slot to go on from. */
    public int visitVisibleRows(int firstSlot, Snapshot snapshot, RowVisitor visitor) {
        int count = slotCount();
        int headerBytes = Tuple.headerBytes(bytes);
        for (int slot = firstSlot; slot < count; slot++) {
            int at = wordInUse(slot) >>> 16;
            if (at <= 1) continue;
            int flags = Tuple.flags(bytes, at);
            if ((flags & Tuple.CHUNK) != 0 || !(allVisible || Tuple.isVisible(bytes, at, snapshot))) continue;
            if (!visitor.visit(slot, at + headerBytes, (flags & Tuple.HAS_LARGE) != 0)) return slot + 1;
        }
        return count;
    }

    /** Whether the slot holds a tuple that is not a chunk. */
    public boolean isRow(int slot) {
        return hasTuple(slot) && !Tuple.has(bytes, offset(slot), Tuple.CHUNK);
    }

    /** Fetches the tuples from one slot's to another's, which lie side by side if the rows were inserted in that order. */
    public void prefetch(int firstSlot, int lastSlot) {
        if (!hasTuple(firstSlot) || !hasTuple(lastSlot) || offset(lastSlot) > offset(firstSlot)) return;
        Prefetch.keep(Prefetch.lines(bytes, offset(lastSlot), offset(firstSlot) + length(firstSlot)));
    }

    /** Fetches a page's header, a slot, and the tuple that is expected at an offset. It needs no latch. */
    static void prefetch(ByteBuffer page, int slot, int expectedAt) {
        int slotAt = HEADER_BYTES + slot * SLOT_BYTES;
        Prefetch.keep(Prefetch.lines(page, expectedAt, expectedAt + 3 * Prefetch.LINE_BYTES)
                + Prefetch.lines(page, slotAt, slotAt + 1)
                + Prefetch.lines(page, 0, 1));
    }

    /** A row's values as stored, with those of dropped columns. */
    public @Nullable Object[] values(int slot) {
        return RowCodec.decodeAll(bytes, payloadOffset(slot), payloadBytes(slot));
    }

    /** Where the tuple's values, or its piece of a large value, begin. */
    public int payloadOffset(int slot) {
        return offset(slot) + Tuple.headerBytes(bytes);
    }

    public int payloadBytes(int slot) {
        return length(slot) - Tuple.headerBytes(bytes);
    }

    /** Names the fields between the common header and the slots. */
    public void describeHeader(FieldVisitor fields) {
        fields.visit("slots", SLOT_COUNT_OFFSET, Short.BYTES, slotCount());
        fields.visit("lowest tuple", LOWEST_TUPLE_OFFSET, Short.BYTES, lowestTuple());
        fields.visit("unused slots", UNUSED_COUNT_OFFSET, Short.BYTES, unusedCount());
        if (!keepsHoles()) return;
        fields.visit("bytes in holes", HOLE_BYTES_OFFSET, Short.BYTES, holeBytes());
        fields.visit("first hole", FIRST_HOLE_OFFSET, Short.BYTES, firstHole());
    }

    /** Names a slot, without its tuple. */
    public void describeSlot(int slot, FieldVisitor fields) {
        String empty = emptyState(slot);
        fields.visit(
                "slot " + slot,
                slotsOffset + slot * SLOT_BYTES,
                SLOT_BYTES,
                empty != null ? empty : length(slot) + " bytes at " + offset(slot));
    }

    /** What a slot is in words, or null if it claims to have a tuple. */
    public @Nullable String emptyState(int slot) {
        return isUnused(slot) ? "unused" : isDead(slot) ? "dead slot" : isRedirect(slot) ? "redirect" : null;
    }

    /** The first slot from that one on that a new tuple can take. */
    int freeSlot(int from) {
        int slot = unusedCount() == 0 ? Math.max(from, slotCount()) : from;
        while (!isUnused(slot)) slot++;
        return slot;
    }

    /** Returns the offset of room for a tuple in a {@link #freeSlot}. Other tuples may move. */
    int place(int slot, int length) {
        int slotBytes = slot == slotCount() ? SLOT_BYTES : 0;
        int at = gapBytes() < slotBytes ? 0 : takeFromHole(length);
        if (at == 0) {
            if (gapBytes() < slotBytes + length) compact();
            if (gapBytes() < slotBytes + length) throw new IndexOutOfBoundsException("A tuple does not fit its page");
            at = lowestTuple() - length;
            putU16(LOWEST_TUPLE_OFFSET, at);
        }
        if (slotBytes > 0) putU16(SLOT_COUNT_OFFSET, slot + 1);
        else putU16(UNUSED_COUNT_OFFSET, unusedCount() - 1);
        setWord(slot, at << 16 | length);
        return at;
    }

    /** Takes the end of the first hole that is long enough. Returns its offset, or 0. */
    private int takeFromHole(int length) {
        int link = FIRST_HOLE_OFFSET;
        for (int hole = firstHole(), steps = 0; hole != 0 && steps < MAX_SLOTS; hole = nextHole(hole), steps++) {
            int left = holeLength(hole) - length;
            if (left >= 0) {
                if (left >= MIN_HOLE_BYTES) putU16(hole, left);
                else putU16(link, nextHole(hole));
                putU16(HOLE_BYTES_OFFSET, holeBytes() - length);
                return hole + left;
            }
            link = hole + Short.BYTES;
        }
        return 0;
    }

    /** Closes all holes. */
    void compact() {
        byte[] packed = PACKED.get();
        int lowest = packed.length;
        for (int slot = 0, count = slotCount(); slot < count; slot++) {
            if (!hasTuple(slot)) continue;
            lowest -= length(slot);
            bytes.get(offset(slot), packed, lowest, length(slot));
            setOffset(slot, lowest);
        }
        bytes.put(lowest, packed, lowest, packed.length - lowest);
        raiseLowestTuple(lowest);
        if (keepsHoles()) bytes.putInt(HOLE_BYTES_OFFSET, 0);
    }

    /** Takes the room that a tuple has left. It is zeroed, as the gap is. */
    void addHole(int at, int length) {
        bytes.put(at, ZEROS, 0, length);
        putU16(at, length);
        putU16(at + Short.BYTES, firstHole());
        putU16(FIRST_HOLE_OFFSET, at);
        putU16(HOLE_BYTES_OFFSET, holeBytes() + length);
    }

    /** Counts slots that have become unused, and drops the unused ones at the end. */
    void noteUnused(int more) {
        int count = slotCount();
        while (count > 0 && isUnused(count - 1)) count--;
        putU16(UNUSED_COUNT_OFFSET, unusedCount() + more - (slotCount() - count));
        putU16(SLOT_COUNT_OFFSET, count);
    }

    /** The gap is kept zero: old bytes there would only make the page's images bigger. */
    private void raiseLowestTuple(int lowest) {
        bytes.put(lowestTuple(), ZEROS, 0, lowest - lowestTuple());
        putU16(LOWEST_TUPLE_OFFSET, lowest);
    }

    private void setOffset(int slot, int at) {
        putU16(slotsOffset + slot * SLOT_BYTES, at);
    }

    void setWord(int slot, int word) {
        bytes.putInt(slotsOffset + slot * SLOT_BYTES, word);
    }

    private int word(int slot) {
        return slot < slotCount() ? wordInUse(slot) : UNUSED;
    }

    private int wordInUse(int slot) {
        return bytes.getInt(slotsOffset + slot * SLOT_BYTES);
    }

    private void putU16(int offset, int value) {
        bytes.putShort(offset, (short) value);
    }
}
