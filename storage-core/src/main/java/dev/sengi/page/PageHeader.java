package dev.sengi.page;

import dev.sengi.disk.Mapping;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The start of every page.
 *
 * <pre>
 * offset  bytes  field (big-endian)
 *      0      4  CRC32C of the file's id, the page's number, and the rest of the page; set when the page is written
 *      4      8  LSN at which the last record to change the page ends
 *     12      1  kind
 * </pre>
 */
public final class PageHeader {
    public static final int PAGE_BYTES = Mapping.BLOCK_BYTES;
    public static final int BYTES = 13;

    /** A page of an index that is not in its tree. */
    public static final int FREE = 1;

    /** A heap page that format 1 made. It keeps its layout for as long as it lives. */
    public static final int FORMAT_ONE_HEAP = 2;

    public static final int BTREE = 3;
    public static final int HEAP = 4;

    private static final int LSN_OFFSET = 4;
    private static final int KIND_OFFSET = 12;

    private PageHeader() {}

    /** A new page of zeros, on the Java heap. */
    public static ByteBuffer blank(int kind) {
        return ByteBuffer.allocate(PAGE_BYTES).put(KIND_OFFSET, (byte) kind);
    }

    public static int kind(ByteBuffer page) {
        return page.get(KIND_OFFSET);
    }

    public static boolean isHeap(ByteBuffer page) {
        return kind(page) == HEAP || kind(page) == FORMAT_ONE_HEAP;
    }

    public static long lsn(ByteBuffer page) {
        return page.getLong(LSN_OFFSET);
    }

    public static void setLsn(ByteBuffer page, long lsn) {
        page.putLong(LSN_OFFSET, lsn);
    }

    public static int storedChecksum(byte[] page) {
        return ByteBuffer.wrap(page).getInt(0);
    }

    /** Takes a copy, never a mapping: a checksum over a truncated mapping kills the JVM. */
    public static int checksum(byte[] page, int fileId, int number) {
        CRC32C crc = new CRC32C();
        crc.update(ByteBuffer.allocate(2 * Integer.BYTES)
                .putInt(fileId)
                .putInt(number)
                .array());
        crc.update(page, LSN_OFFSET, PAGE_BYTES - LSN_OFFSET);
        return (int) crc.getValue();
    }

    public static void seal(byte[] page, int fileId, int number) {
        ByteBuffer.wrap(page).putInt(0, checksum(page, fileId, number));
    }

    /** A copy of the page, on the Java heap. */
    public static byte[] copyOf(ByteBuffer page) {
        byte[] copy = new byte[PAGE_BYTES];
        page.get(0, copy);
        return copy;
    }

    /** Names the header's fields. What its kind means in words is for the caller to say. */
    public static void describe(ByteBuffer page, String kind, FieldVisitor fields) {
        fields.visit("checksum", 0, Integer.BYTES, null);
        fields.visit("LSN", LSN_OFFSET, Long.BYTES, lsn(page), "LSN " + lsn(page));
        fields.visit("kind", KIND_OFFSET, 1, kind);
    }
}
