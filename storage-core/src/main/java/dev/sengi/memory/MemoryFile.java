package dev.sengi.memory;

import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import dev.sengi.wal.Lz4;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One file of a {@link MemoryDisk}, as blocks. A block of zeros takes no room until it is written. Thread-safe. */
final class MemoryFile implements DiskFile {
    private static final int BLOCK_BYTES = Mapping.BLOCK_BYTES;
    private static final byte[] ZEROS = new byte[BLOCK_BYTES];

    /** A block that is shorter than the others is compressed. */
    private byte[] @Nullable [] blocks = new byte[0][];

    private long length;

    @Override
    public synchronized long length() {
        return length;
    }

    @Override
    public synchronized void setLength(long newLength) {
        int count = Math.toIntExact((newLength + BLOCK_BYTES - 1) / BLOCK_BYTES);
        int kept = (int) (newLength % BLOCK_BYTES);
        if (newLength < length && kept > 0) Arrays.fill(writable(count - 1), kept, BLOCK_BYTES, (byte) 0);
        if (newLength < length || count > blocks.length)
            blocks = Arrays.copyOf(blocks, newLength < length ? count : Math.max(count, 2 * blocks.length));
        length = newLength;
    }

    @Override
    public synchronized int read(long position, byte[] into, int offset, int wanted) {
        int count = (int) Math.max(0, Math.min(wanted, length - position));
        for (int done = 0; done < count; ) {
            int at = (int) ((position + done) % BLOCK_BYTES);
            int part = Math.min(count - done, BLOCK_BYTES - at);
            System.arraycopy(readable((int) ((position + done) / BLOCK_BYTES)), at, into, offset + done, part);
            done += part;
        }
        return count;
    }

    @Override
    public synchronized void write(long position, byte[] from, int offset, int count) {
        if (position + count > length) setLength(position + count);
        for (int done = 0; done < count; ) {
            int index = (int) ((position + done) / BLOCK_BYTES);
            int at = (int) ((position + done) % BLOCK_BYTES);
            int part = Math.min(count - done, BLOCK_BYTES - at);
            if (blocks[index] != null || !Arrays.equals(from, offset + done, offset + done + part, ZEROS, 0, part))
                System.arraycopy(from, offset + done, writable(index), at, part);
            done += part;
        }
    }

    private synchronized byte[] readable(int index) {
        return blocks[index] == null ? ZEROS : writable(index);
    }

    private byte[] writable(int index) {
        byte[] block = blocks[index];
        if (block != null && block.length == BLOCK_BYTES) return block;
        byte[] whole = block == null ? new byte[BLOCK_BYTES] : Lz4.decompress(block, BLOCK_BYTES);
        blocks[index] = whole;
        return whole;
    }

    synchronized void pack() {
        for (int i = 0; i < blocks.length; i++) {
            byte[] block = blocks[i];
            if (block == null || block.length < BLOCK_BYTES) continue;
            byte[] packed = Lz4.compress(block);
            if (packed.length < BLOCK_BYTES) blocks[i] = packed;
        }
    }

    synchronized void zero() {
        Arrays.fill(blocks, null);
    }

    @Override
    public void sync() {}

    @Override
    public Mapping map(long position, int count) {
        return new Mapping() {
            @Override
            public ByteBuffer block(long at) {
                return ByteBuffer.wrap(readable((int) (at / BLOCK_BYTES)));
            }

            @Override
            public void close() {}
        };
    }

    /** The bytes outlive any one opening. */
    @Override
    public void close() {}
}
