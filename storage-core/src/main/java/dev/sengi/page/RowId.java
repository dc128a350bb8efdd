package dev.sengi.page;

/** A tuple's address, as 48 bits of a {@code long}: the page's number, then 16 bits of slot. */
public final class RowId {
    public static final int BYTES = 6;
    public static final long NONE = 0xFFFF_FFFF_FFFFL;

    private RowId() {}

    public static long of(int page, int slot) {
        return (long) page << 16 | slot;
    }

    public static int page(long rowId) {
        return (int) (rowId >>> 16);
    }

    public static int slot(long rowId) {
        return (int) rowId & 0xFFFF;
    }

    public static String toString(long rowId) {
        return "(" + page(rowId) + "," + slot(rowId) + ")";
    }
}
