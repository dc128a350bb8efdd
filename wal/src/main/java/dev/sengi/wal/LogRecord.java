package dev.sengi.wal;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * A record as read back.
 *
 * <pre>
 * offset  bytes  field (big-endian, unsigned)
 *      0      4  CRC32C of the salt, the LSN, and the rest of the record
 *      4      4  length of the whole record
 *      8      2  low bits of the LSN xor the salt, so that a search for records rarely needs the checksum
 *     10      4  how far before this record the log was known to be durable
 *     14      1  kind, which the log does not interpret
 *     15      6  transaction id, or 0
 *     21         payload
 * </pre>
 *
 * @param durableLsn everything before this was on the disk when the record was made
 */
@SuppressWarnings("ByteBufferBackingArray") // Its buffers are whole arrays.
public record LogRecord(long lsn, long endLsn, long durableLsn, int kind, long xid, ByteBuffer payload) {
    public static final int MAX_BYTES = 128 << 10;
    static final int HEADER_BYTES = 21;

    private static final int LENGTH_OFFSET = 4;
    static final int TAG_OFFSET = 8;
    private static final int UNDURABLE_OFFSET = 10;
    private static final int KIND_OFFSET = 14;
    private static final int XID_OFFSET = 15;

    /** Fills in the header of a record whose payload is in place. */
    static void seal(ByteBuffer bytes, int at, int length, Seal seal, long lsn, long durableLsn, int kind, long xid) {
        bytes.putInt(at + LENGTH_OFFSET, length);
        bytes.putShort(at + TAG_OFFSET, seal.tag(lsn));
        bytes.putInt(at + UNDURABLE_OFFSET, (int) (lsn - durableLsn));
        bytes.put(at + KIND_OFFSET, (byte) kind);
        bytes.putShort(at + XID_OFFSET, (short) (xid >>> 32));
        bytes.putInt(at + XID_OFFSET + 2, (int) xid);
        bytes.putInt(at, seal.checksum(lsn, bytes.array(), at + LENGTH_OFFSET, length - LENGTH_OFFSET));
    }

    static void changeKind(ByteBuffer bytes, int at, int length, Seal seal, long lsn, int kind) {
        bytes.put(at + KIND_OFFSET, (byte) kind);
        bytes.putInt(at, seal.checksum(lsn, bytes.array(), at + LENGTH_OFFSET, length - LENGTH_OFFSET));
    }

    /** The records in a stretch of the log that starts with one, as far as they are whole and sealed with that salt. */
    public static Iterable<LogRecord> allIn(byte[] log, long salt, long lsn) {
        ByteBuffer bytes = ByteBuffer.wrap(log);
        return () -> new Iterator<>() {
            private final Seal seal = new Seal(salt);
            private @Nullable LogRecord ahead = parse(bytes, 0, seal, lsn);

            @Override
            public boolean hasNext() {
                return ahead != null;
            }

            @Override
            public LogRecord next() {
                LogRecord record = ahead;
                if (record == null) throw new NoSuchElementException();
                ahead = parse(bytes, (int) (record.endLsn - lsn), seal, record.endLsn);
                return record;
            }
        };
    }

    /** The record at that place, or null if the bytes from there to the buffer's limit do not begin with one. */
    static @Nullable LogRecord parse(ByteBuffer bytes, int at, Seal seal, long lsn) {
        if (bytes.limit() - at < HEADER_BYTES || bytes.getShort(at + TAG_OFFSET) != seal.tag(lsn)) return null;
        int length = bytes.getInt(at + LENGTH_OFFSET);
        if (length < HEADER_BYTES || length > MAX_BYTES || length > bytes.limit() - at) return null;
        if (bytes.getInt(at) != seal.checksum(lsn, bytes.array(), at + LENGTH_OFFSET, length - LENGTH_OFFSET))
            return null;
        return new LogRecord(
                lsn,
                lsn + length,
                lsn - Integer.toUnsignedLong(bytes.getInt(at + UNDURABLE_OFFSET)),
                Byte.toUnsignedInt(bytes.get(at + KIND_OFFSET)),
                bytes.getLong(at + XID_OFFSET - 2) & 0xFFFF_FFFF_FFFFL,
                bytes.slice(at + HEADER_BYTES, length - HEADER_BYTES));
    }
}
