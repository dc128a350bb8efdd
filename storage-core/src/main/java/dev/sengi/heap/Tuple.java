package dev.sengi.heap;

import dev.sengi.page.FieldVisitor;
import dev.sengi.page.RowId;
import dev.sengi.txn.Snapshot;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A tuple's header, read in place at its offset in a page.
 *
 * <pre>
 * offset  bytes  field (big-endian, unsigned)
 *      0      6  xmin: who inserted it; 0 once that insert is undone
 *      6      6  xmax: who deleted or updated it; 0 for nobody
 *     12      6  the next version's address; all ones for none
 *     18      4  which of xmin's statements inserted it
 *     22      4  which of xmax's statements deleted it
 *     26      1  flags
 *     27         the values (see RowCodec), or a piece of a large value (see LargeValues)
 * </pre>
 */
public final class Tuple {
    private static final int XMIN_OFFSET = 0;
    private static final int XMAX_OFFSET = 6;
    private static final int NEXT_OFFSET = 12;
    private static final int CMIN_OFFSET = 18;
    private static final int CMAX_OFFSET = 22;
    private static final int FLAGS_OFFSET = 26;
    public static final int HEADER_BYTES = 27;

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

    private static final Map<Integer, String> FLAG_NAMES = new TreeMap<>(Map.of(
            HEAP_ONLY,
            "heap-only",
            CHUNK,
            "chunk",
            HAS_LARGE,
            "has-large",
            HOT_UPDATED,
            "hot-updated",
            KEY_CHANGED,
            "key-changed"));

    private Tuple() {}

    public static long xmin(ByteBuffer page, int at) {
        return u48(page, at + XMIN_OFFSET);
    }

    public static long xmax(ByteBuffer page, int at) {
        return u48(page, at + XMAX_OFFSET);
    }

    public static long next(ByteBuffer page, int at) {
        return u48(page, at + NEXT_OFFSET);
    }

    public static int cmin(ByteBuffer page, int at) {
        return page.getInt(at + CMIN_OFFSET);
    }

    public static int cmax(ByteBuffer page, int at) {
        return page.getInt(at + CMAX_OFFSET);
    }

    public static int flags(ByteBuffer page, int at) {
        return page.get(at + FLAGS_OFFSET);
    }

    public static boolean has(ByteBuffer page, int at, int flag) {
        return (flags(page, at) & flag) != 0;
    }

    public static boolean isVisible(ByteBuffer page, int at, Snapshot snapshot) {
        if (!snapshot.sees(xmin(page, at), cmin(page, at))) return false;
        long xmax = xmax(page, at);
        return xmax == 0 || !snapshot.sees(xmax, cmax(page, at));
    }

    /** The flags that are set, in words. */
    public static List<String> flagNames(ByteBuffer page, int at) {
        return FLAG_NAMES.entrySet().stream()
                .filter(flag -> has(page, at, flag.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Names the header's fields, each after the tuple's own name. */
    public static void describe(ByteBuffer page, int at, String name, FieldVisitor fields) {
        long next = next(page, at);
        List<String> flags = flagNames(page, at);
        fields.visit(name + " xmin", at + XMIN_OFFSET, XMAX_OFFSET - XMIN_OFFSET, xmin(page, at));
        fields.visit(name + " xmax", at + XMAX_OFFSET, NEXT_OFFSET - XMAX_OFFSET, xmax(page, at));
        fields.visit(name + " next", at + NEXT_OFFSET, RowId.BYTES, next == RowId.NONE ? "none" : RowId.toString(next));
        fields.visit(name + " cmin", at + CMIN_OFFSET, Integer.BYTES, cmin(page, at));
        fields.visit(name + " cmax", at + CMAX_OFFSET, Integer.BYTES, cmax(page, at));
        fields.visit(name + " flags", at + FLAGS_OFFSET, 1, flags.isEmpty() ? "none" : String.join(",", flags));
    }

    static void writeHeader(ByteBuffer page, int at, long xmin, int cmin, int flags) {
        setXmin(page, at, xmin);
        page.putInt(at + CMIN_OFFSET, cmin).put(at + FLAGS_OFFSET, (byte) flags);
        setXmax(page, at, 0, 0, RowId.NONE, 0);
    }

    static void setXmin(ByteBuffer page, int at, long xmin) {
        putU48(page, at + XMIN_OFFSET, xmin);
    }

    static void setXmax(ByteBuffer page, int at, long xmax, int cmax, long next, int xmaxFlags) {
        putU48(page, at + XMAX_OFFSET, xmax);
        putU48(page, at + NEXT_OFFSET, next);
        page.putInt(at + CMAX_OFFSET, cmax);
        page.put(at + FLAGS_OFFSET, (byte) ((flags(page, at) & ~XMAX_FLAGS) | xmaxFlags));
    }

    private static long u48(ByteBuffer page, int at) {
        return page.getLong(at) >>> 16;
    }

    private static void putU48(ByteBuffer page, int at, long value) {
        page.putShort(at, (short) (value >>> 32)).putInt(at + 2, (int) value);
    }
}
