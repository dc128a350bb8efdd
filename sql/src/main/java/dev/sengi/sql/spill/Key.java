package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Values as {@link dev.sengi.type.KeyCodec} writes them, so that equal values are equal keys, and keys sort as their values do. */
public final class Key implements Comparable<Key> {
    private static final int OVERHEAD_BYTES = 88;

    private final byte[] bytes;
    private int hash;

    Key(byte[] bytes) {
        this.bytes = bytes;
    }

    /** What has been written so far. */
    public Key(ByteWriter written) {
        this(written.toArray());
    }

    static Key read(ByteReader in) {
        return new Key(in.bytes(in.count()));
    }

    void write(ByteWriter out) {
        out.varint(bytes.length);
        out.bytes(bytes);
    }

    byte[] bytes() {
        return bytes;
    }

    public int length() {
        return bytes.length;
    }

    /** This key's values and then the other's. */
    public Key followedBy(Key other) {
        byte[] both = Arrays.copyOf(bytes, bytes.length + other.bytes.length);
        System.arraycopy(other.bytes, 0, both, bytes.length, other.bytes.length);
        return new Key(both);
    }

    /** Whether the first so many bytes are those of the other, which has at least that many. */
    public boolean startsAs(Key other, int length) {
        return bytes.length >= length && Arrays.equals(bytes, 0, length, other.bytes, 0, length);
    }

    /** About how much heap it takes, with the entry of a collection that holds it. */
    public long heapBytes() {
        return OVERHEAD_BYTES + (long) bytes.length;
    }

    @Override
    public int compareTo(Key other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key key && Arrays.equals(bytes, key.bytes);
    }

    /** FNV-1a. {@link Arrays#hashCode} would give a million integers only some thousands of hashes. */
    @Override
    public int hashCode() {
        if (hash == 0) {
            int mixed = 0x811C9DC5;
            for (byte b : bytes) mixed = (mixed ^ (b & 0xFF)) * 0x01000193;
            hash = mixed ^ (mixed >>> 15);
        }
        return hash;
    }
}
