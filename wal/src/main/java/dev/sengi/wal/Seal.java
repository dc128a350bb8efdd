package dev.sengi.wal;

import java.util.zip.CRC32C;

/**
 * Ties a record to its place and to one opening of the database. Without that, a recycled segment, or a record that
 * survived beyond an earlier torn tail, could be replayed. Not thread-safe.
 */
final class Seal {
    private final long salt;
    private final CRC32C crc = new CRC32C();
    private final byte[] saltAndLsn = new byte[2 * Long.BYTES];

    Seal(long salt) {
        this.salt = salt;
        put(0, salt);
    }

    short tag(long lsn) {
        return (short) (lsn ^ salt);
    }

    int checksum(long lsn, byte[] bytes, int offset, int length) {
        crc.reset();
        put(Long.BYTES, lsn);
        crc.update(saltAndLsn, 0, saltAndLsn.length);
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }

    private void put(int at, long value) {
        for (int i = 0; i < Long.BYTES; i++) saltAndLsn[at + i] = (byte) (value >>> (Long.SIZE - Byte.SIZE * (i + 1)));
    }
}
