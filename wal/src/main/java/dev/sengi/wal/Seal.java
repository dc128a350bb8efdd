package dev.sengi.wal;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * Ties a record to its place and to one opening of the database. Without that, a recycled segment, or a record that
 * survived beyond an earlier torn tail, could be replayed. Not thread-safe.
 */
final class Seal {
    private final long salt;
    private final CRC32C crc = new CRC32C();
    private final ByteBuffer saltAndLsn = ByteBuffer.allocate(2 * Long.BYTES);

    Seal(long salt) {
        this.salt = salt;
        saltAndLsn.putLong(0, salt);
    }

    short tag(long lsn) {
        return (short) (lsn ^ salt);
    }

    int checksum(long lsn, byte[] bytes, int offset, int length) {
        crc.reset();
        crc.update(saltAndLsn.putLong(Long.BYTES, lsn).array());
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }
}
