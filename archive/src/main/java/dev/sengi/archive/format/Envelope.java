package dev.sengi.archive.format;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.recovery.ControlFile;
import dev.sengi.wal.DamageException;
import dev.sengi.wal.Lz4;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * The form of every object.
 *
 * <pre>
 * offset  bytes  field (big-endian)
 *      0      8  "SENGIARC"
 *      8      2  the database's format version
 *     10      1  count of fields, n
 *     11      4  length of the body
 *     15     8n  fields, which each kind of object lists
 *                the body, as an LZ4 block
 *     -4      4  CRC32C of the object's name, and of all before it
 * </pre>
 *
 * The name is under the checksum, so an object is sound only in its own place.
 */
public final class Envelope {
    private static final long MAGIC = 0x53454E4749415243L;
    private static final int VERSION_OFFSET = 8;
    private static final int COUNT_OFFSET = 10;
    private static final int LENGTH_OFFSET = 11;
    private static final int FIELDS_OFFSET = 15;

    private final String name;
    private final byte[] bytes;

    private Envelope(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    @SuppressWarnings("ByteBufferBackingArray") // A whole array.
    public static Envelope seal(String name, byte[] body, long... fields) {
        byte[] block = Lz4.compress(body);
        ByteBuffer out = ByteBuffer.allocate(FIELDS_OFFSET + fields.length * Long.BYTES + block.length + Integer.BYTES);
        out.putLong(MAGIC)
                .putShort((short) ControlFile.FORMAT_VERSION)
                .put((byte) fields.length)
                .putInt(body.length);
        for (long field : fields) out.putLong(field);
        out.put(block).putInt(checksumOf(name, out.array()));
        return new Envelope(name, out.array());
    }

    public static Envelope open(String name, byte[] bytes, int fieldCount) throws BadObjectException {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length < FIELDS_OFFSET + Integer.BYTES
                || in.getLong(0) != MAGIC
                || in.getInt(bytes.length - Integer.BYTES) != checksumOf(name, bytes))
            throw new BadObjectException(name, "is damaged");
        if (in.getShort(VERSION_OFFSET) > ControlFile.FORMAT_VERSION) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "The archive has format version %d, and this Sengi reads up to %d. Use a newer Sengi."
                            .formatted(in.getShort(VERSION_OFFSET), ControlFile.FORMAT_VERSION));
        }
        Envelope envelope = new Envelope(name, bytes);
        envelope.require(in.get(COUNT_OFFSET) == fieldCount && envelope.bodyOffset() <= bytes.length - Integer.BYTES);
        return envelope;
    }

    private static int checksumOf(String name, byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(name.getBytes(StandardCharsets.UTF_8));
        crc.update(bytes, 0, bytes.length - Integer.BYTES);
        return (int) crc.getValue();
    }

    public String name() {
        return name;
    }

    public byte[] bytes() {
        return bytes;
    }

    public int checksum() {
        return ByteBuffer.wrap(bytes).getInt(bytes.length - Integer.BYTES);
    }

    public long field(int index) {
        return ByteBuffer.wrap(bytes).getLong(FIELDS_OFFSET + index * Long.BYTES);
    }

    int bodyLength() {
        return ByteBuffer.wrap(bytes).getInt(LENGTH_OFFSET);
    }

    private int bodyOffset() {
        return FIELDS_OFFSET + bytes[COUNT_OFFSET] * Long.BYTES;
    }

    public byte[] body() throws BadObjectException {
        try {
            return Lz4.decompress(Arrays.copyOfRange(bytes, bodyOffset(), bytes.length - Integer.BYTES), bodyLength());
        } catch (DamageException e) {
            throw senseless();
        }
    }

    void require(boolean sensible) throws BadObjectException {
        if (!sensible) throw senseless();
    }

    private BadObjectException senseless() {
        return new BadObjectException(name, "makes no sense, although its checksum is right");
    }
}
