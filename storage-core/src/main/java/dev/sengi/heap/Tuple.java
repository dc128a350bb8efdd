package dev.sengi.heap;

import dev.sengi.page.FieldVisitor;
import dev.sengi.page.RowId;
import dev.sengi.txn.Snapshot;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A tuple's header, read in place at its offset in a page.
 *
 * <pre>
 * offset  bytes  field (big-endian, unsigned)
 *      0      6  xmin: who inserted it; 0 once that insert is undone
 *      6      6  xmax: who deleted or updated it; 0 for nobody
 *     12      4  command: which statement last inserted or deleted it; see ComboCommands
 *     16      4  the page of its next version; all ones for none
 *     20      2  that version's slot (11 bits), then the flags (5 bits)
 *     22         the values (see RowCodec), or a piece of a large value (see LargeValues)
 * </pre>
 */
public final class Tuple {
    private static final int XMIN_OFFSET = 0;
    private static final int XMAX_OFFSET = 6;
    private static final int COMMAND_OFFSET = 12;
    private static final int NEXT_PAGE_OFFSET = 16;
    private static final int NEXT_SLOT_OFFSET = 20;
    private static final int FLAGS_OFFSET = 21;
    private static final int FLAG_BITS = 5;
    public static final int HEADER_BYTES = 22;

    /** No index entry names this tuple. */
    public static final int HEAP_ONLY = 1;
    /** Not a row, but a piece of a large value. */
    public static final int CHUNK = 2;
    /** Some of its values are stored out of line. */
    public static final int HAS_LARGE = 4;
    /** The next version is heap-only. */
    public static final int HOT_UPDATED = 8;
    /** Its xmax deleted it or changed a unique key, and so conflicts with key-share locks. */
    public static final int KEY_CHANGED = 16;

    public static final int ALL_FLAGS = HEAP_ONLY | CHUNK | HAS_LARGE | HOT_UPDATED | KEY_CHANGED;

    private static final int XMAX_FLAGS = HOT_UPDATED | KEY_CHANGED;

    private static final List<String> FLAG_NAMES =
            List.of("heap-only", "chunk", "has-large", "hot-updated", "key-changed");

    private Tuple() {}

    public static long xmin(ByteBuffer page, int at) {
        return u48(page, at + XMIN_OFFSET);
    }

    public static long xmax(ByteBuffer page, int at) {
        return u48(page, at + XMAX_OFFSET);
    }

    public static long next(ByteBuffer page, int at) {
        if (FormatOneHeap.is(page)) return FormatOneHeap.next(page, at);
        int number = page.getInt(at + NEXT_PAGE_OFFSET);
        return number < 0 ? RowId.NONE : RowId.of(number, page.getChar(at + NEXT_SLOT_OFFSET) >>> FLAG_BITS);
    }

    /** Means something only to the transaction that stored it, while that runs. */
    public static int command(ByteBuffer page, int at) {
        return page.getInt(at + commandOffset(page));
    }

    private static int commandOffset(ByteBuffer page) {
        return FormatOneHeap.is(page) ? FormatOneHeap.COMMAND_OFFSET : COMMAND_OFFSET;
    }

    static int headerBytes(ByteBuffer page) {
        return FormatOneHeap.is(page) ? FormatOneHeap.TUPLE_HEADER_BYTES : HEADER_BYTES;
    }

    public static int flags(ByteBuffer page, int at) {
        return FormatOneHeap.is(page)
                ? page.get(at + FormatOneHeap.FLAGS_OFFSET)
                : page.get(at + FLAGS_OFFSET) & ALL_FLAGS;
    }

    public static boolean has(ByteBuffer page, int at, int flag) {
        return (flags(page, at) & flag) != 0;
    }

    public static boolean isVisible(ByteBuffer page, int at, Snapshot snapshot) {
        int command = command(page, at);
        if (!snapshot.seesInsert(xmin(page, at), command)) return false;
        long xmax = xmax(page, at);
        return xmax == 0 || !snapshot.seesDelete(xmax, command);
    }

    /** The flags that are set, in words. */
    public static List<String> flagNames(ByteBuffer page, int at) {
        return IntStream.range(0, FLAG_BITS)
                .filter(bit -> has(page, at, 1 << bit))
                .mapToObj(FLAG_NAMES::get)
                .toList();
    }

    /** Names the header's fields, each after the tuple's own name. */
    public static void describe(ByteBuffer page, int at, String name, FieldVisitor fields) {
        String next = next(page, at) == RowId.NONE ? "none" : RowId.toString(next(page, at));
        String flags = flagNames(page, at).isEmpty() ? "none" : String.join(",", flagNames(page, at));
        fields.visit(name + " xmin", at + XMIN_OFFSET, XMAX_OFFSET - XMIN_OFFSET, xmin(page, at));
        fields.visit(name + " xmax", at + XMAX_OFFSET, COMMAND_OFFSET - XMAX_OFFSET, xmax(page, at));
        if (FormatOneHeap.is(page)) {
            FormatOneHeap.describe(page, at, name, next, flags, fields);
            return;
        }
        fields.visit(name + " command", at + COMMAND_OFFSET, Integer.BYTES, command(page, at));
        fields.visit(name + " next", at + NEXT_PAGE_OFFSET, FLAGS_OFFSET - NEXT_PAGE_OFFSET, next);
        fields.visit(name + " flags", at + FLAGS_OFFSET, 1, flags);
    }

    static void writeHeader(ByteBuffer page, int at, long xmin, int command, int flags) {
        setXmin(page, at, xmin);
        putU48(page, at + XMAX_OFFSET, 0);
        page.putInt(at + commandOffset(page), command);
        setNextAndFlags(page, at, RowId.NONE, flags);
    }

    static void setXmin(ByteBuffer page, int at, long xmin) {
        putU48(page, at + XMIN_OFFSET, xmin);
    }

    /** Taking an xmax back leaves the command, which may still have to tell which statement inserted the tuple. */
    static void setXmax(ByteBuffer page, int at, long xmax, int command, long next, int xmaxFlags) {
        putU48(page, at + XMAX_OFFSET, xmax);
        if (xmax != 0) page.putInt(at + commandOffset(page), command);
        setNextAndFlags(page, at, next, (flags(page, at) & ~XMAX_FLAGS) | xmaxFlags);
    }

    private static void setNextAndFlags(ByteBuffer page, int at, long next, int flags) {
        if (FormatOneHeap.is(page)) {
            FormatOneHeap.setNextAndFlags(page, at, next, flags);
            return;
        }
        page.putInt(at + NEXT_PAGE_OFFSET, RowId.page(next));
        page.putChar(at + NEXT_SLOT_OFFSET, (char) (RowId.slot(next) << FLAG_BITS | flags));
    }

    static long u48(ByteBuffer page, int at) {
        return page.getLong(at) >>> 16;
    }

    static void putU48(ByteBuffer page, int at, long value) {
        page.putShort(at, (short) (value >>> 32)).putInt(at + 2, (int) value);
    }
}
