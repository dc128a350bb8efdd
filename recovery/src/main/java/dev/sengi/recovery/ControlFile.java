package dev.sengi.recovery;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.WholeFile;
import dev.sengi.wal.DamageException;
import dev.sengi.wal.Lz4;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The last completed checkpoint. The file is replaced whole, by a rename.
 *
 * <pre>
 * offset  bytes  field (big-endian)
 *      0      8  "SENGI DB"
 *      8      4  format version
 *     12      4  bytes in a log segment
 *     16      8  salt of the log records from the redo point on
 *     24      8  redo point
 *     32      8  how far the log was durable
 *     40      1  1 if the database was closed, so that there is nothing to redo
 *     41      4  length of the state
 *     45         the {@link Lineage}, which format 1 lacks
 *                the state, as an LZ4 block
 *     -4      4  CRC32C of all before it
 * </pre>
 *
 * @param state from {@link Recoverable#saveState}; empty in a new database
 */
@SuppressWarnings({"ArrayRecordComponent", "ByteBufferBackingArray"}) // Never compared; its buffers are whole arrays.
public record ControlFile(
        int version,
        int segmentBytes,
        long salt,
        long redoLsn,
        long durableLsn,
        boolean clean,
        Lineage lineage,
        byte[] state) {
    public static final String NAME = "control";
    public static final int FORMAT_VERSION = 2;
    public static final int MIN_SEGMENT_BYTES = 16 << 10;
    public static final int MAX_SEGMENT_BYTES = 1 << 30;

    private static final String UNFINISHED = "control.new";
    private static final long MAGIC = 0x53454E4749204442L;
    private static final int HEADER_BYTES = 45;
    private static final int PROBE_BYTES = 16 << 10;

    /** So much fits the disk's first block anyway. */
    private static final int SMALL_STATE_BYTES = 3 << 10;

    /** In the latest format. */
    public ControlFile(
            int segmentBytes, long salt, long redoLsn, long durableLsn, boolean clean, Lineage lineage, byte[] state) {
        this(FORMAT_VERSION, segmentBytes, salt, redoLsn, durableLsn, clean, lineage, state);
    }

    /** Of a database that its next opening gives an identity. */
    public ControlFile(int segmentBytes, long salt, long redoLsn, long durableLsn, boolean clean, byte[] state) {
        this(segmentBytes, salt, redoLsn, durableLsn, clean, Lineage.NONE, state);
    }

    /**
     * Returns null if the directory holds no more than an unfinished creation leaves.
     *
     * @throws NotADatabaseException if it holds something else
     */
    public static @Nullable ControlFile find(Disk disk) throws IOException {
        List<String> names = disk.list();
        try (DiskFile file = disk.open(NAME)) {
            byte[] start = new byte[Long.BYTES];
            if (file.read(0, start, 0, start.length) < start.length
                    || ByteBuffer.wrap(start).getLong() != MAGIC) {
                throw new NotADatabaseException(
                        "%s is not a Sengi database, or its file `%s` is damaged. Check the path, or restore a backup."
                                .formatted(disk.location(), NAME));
            }
            byte[] bytes = new byte[Math.toIntExact(file.length())];
            return parse(ByteBuffer.wrap(bytes, 0, file.read(0, bytes, 0, bytes.length)), disk.location());
        } catch (NoSuchFileException e) {
            List<String> others =
                    names.stream().filter(name -> !isBookkeeping(name)).sorted().toList();
            if (others.isEmpty()) return null;
            throw new NotADatabaseException(
                    "%s is not a Sengi database: it holds `%s` but no file `%s`. Give a new or empty directory, or restore a backup."
                            .formatted(disk.location(), others.get(0), NAME));
        }
    }

    /** As {@link #find}, for where a database must already be. */
    public static ControlFile read(Disk disk) throws IOException {
        ControlFile control = find(disk);
        if (control == null)
            throw new NotADatabaseException("There is no database in " + disk.location() + ". Check the path.");
        return control;
    }

    /** Whether a creation makes the file before the control file is in place. */
    private static boolean isBookkeeping(String name) {
        return name.equals(NAME) || name.equals(UNFINISHED) || name.equals(Disk.LOCK_FILE);
    }

    private static ControlFile parse(ByteBuffer bytes, String location) {
        int end = bytes.limit() - Integer.BYTES;
        bytes.position(Long.BYTES);
        int version = bytes.remaining() < Integer.BYTES ? 0 : bytes.getInt();
        if (version > FORMAT_VERSION) {
            throw new NotADatabaseException(
                    "The file `%s` in %s says format version %d, and this Sengi reads up to %d. Open it with a newer Sengi."
                            .formatted(NAME, location, version, FORMAT_VERSION),
                    true);
        }
        if (end < HEADER_BYTES || bytes.getInt(end) != checksum(bytes.array(), end)) throw damaged(location);
        int segmentBytes = bytes.getInt();
        long salt = bytes.getLong();
        long redoLsn = bytes.getLong();
        long durableLsn = bytes.getLong();
        boolean clean = bytes.get() == 1;
        if (version < 1
                || segmentBytes < MIN_SEGMENT_BYTES
                || segmentBytes > MAX_SEGMENT_BYTES
                || redoLsn < 0
                || durableLsn < redoLsn
                || durableLsn > Long.MAX_VALUE / 2) {
            throw damaged(location);
        }
        int stateBytes = bytes.getInt();
        Lineage lineage;
        try {
            lineage = version == 1 ? Lineage.NONE : Lineage.read(bytes.limit(end));
        } catch (BufferUnderflowException e) {
            throw damaged(location);
        }
        byte[] state = Lz4.decompress(Arrays.copyOfRange(bytes.array(), bytes.position(), end), stateBytes);
        return new ControlFile(version, segmentBytes, salt, redoLsn, durableLsn, clean, lineage, state);
    }

    /** A crash leaves the old file or the new one. */
    public void write(Disk disk) throws IOException {
        byte[] block = state.length > SMALL_STATE_BYTES ? Lz4.compress(state) : Lz4.literal(state);
        ByteBuffer bytes =
                ByteBuffer.allocate(HEADER_BYTES + (version == 1 ? 0 : lineage.bytes()) + block.length + Integer.BYTES);
        bytes.putLong(MAGIC)
                .putInt(version)
                .putInt(segmentBytes)
                .putLong(salt)
                .putLong(redoLsn)
                .putLong(durableLsn);
        bytes.put((byte) (clean ? 1 : 0)).putInt(state.length);
        if (version > 1) lineage.writeTo(bytes);
        bytes.put(block);
        bytes.putInt(checksum(bytes.array(), bytes.position()));
        WholeFile.write(disk, NAME, UNFINISHED, file -> file.write(0, bytes.array(), 0, bytes.capacity()));
    }

    /** Fails unless the disk takes a write and a sync. Nobody may be writing the control file. */
    public static void probe(Disk disk) throws IOException {
        WholeFile.writeTemporary(disk, UNFINISHED, file -> file.write(0, new byte[PROBE_BYTES], 0, PROBE_BYTES));
        disk.delete(UNFINISHED);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    private static DamageException damaged(String location) {
        return new DamageException(
                "The file `%s` in %s is damaged. Restore the database from a backup.".formatted(NAME, location));
    }
}
