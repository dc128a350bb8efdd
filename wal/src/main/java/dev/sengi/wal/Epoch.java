package dev.sengi.wal;

import java.nio.ByteBuffer;

/**
 * The stretch of the log that one opening wrote, and the salt that seals it. Salts are random, so a salt and a position
 * within its epoch name one history of the database, even among copies of its directory.
 *
 * @param toLsn {@link #OPEN} until the next opening has found where the stretch ends
 */
public record Epoch(long salt, long fromLsn, long toLsn) {
    public static final long OPEN = Long.MAX_VALUE;
    public static final int BYTES = 3 * Long.BYTES;

    public static Epoch read(ByteBuffer in) {
        return new Epoch(in.getLong(), in.getLong(), in.getLong());
    }

    public void writeTo(ByteBuffer out) {
        out.putLong(salt).putLong(fromLsn).putLong(toLsn);
    }

    /** Whether it wrote the byte at that position. */
    public boolean holds(long lsn) {
        return fromLsn <= lsn && lsn < toLsn;
    }
}
