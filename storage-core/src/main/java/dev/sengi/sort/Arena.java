package dev.sengi.sort;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Byte strings packed into a few chunks, so that millions cost the collector nothing. Each is named by an int.
 *
 * <pre>
 * reference   chunk number (14 bits), offset in the chunk (18 bits)
 * entry       length (4), bytes; a chunk ends in 8 spare bytes, so a long can be read at any entry's end
 * </pre>
 */
final class Arena {
    static final int LENGTH_BYTES = Integer.BYTES;

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int OFFSET_BITS = 18;
    private static final int MAX_CHUNK_BYTES = 1 << OFFSET_BITS;
    private static final int FIRST_CHUNK_BYTES = 1024;
    private static final byte[] NO_BYTES = {};

    private byte[][] chunks = new byte[16][];
    private int chunkCount;
    private int used;
    private long allocatedBytes;

    int add(byte[] bytes, int offset, int length) {
        int needed = Math.addExact(length, LENGTH_BYTES + Long.BYTES);
        if (chunkCount == 0 || needed > chunks[chunkCount - 1].length - used) addChunk(needed);
        byte[] chunk = chunks[chunkCount - 1];
        int reference = ((chunkCount - 1) << OFFSET_BITS) | used;
        INT.set(chunk, used, length);
        System.arraycopy(bytes, offset, chunk, used + LENGTH_BYTES, length);
        used += LENGTH_BYTES + length;
        return reference;
    }

    /** Chunks grow by a quarter of the whole, so a small sort stays small. An oversized entry fills one of its own. */
    private void addChunk(int needed) {
        long usual = Math.min(MAX_CHUNK_BYTES, Math.max(FIRST_CHUNK_BYTES, allocatedBytes / 4));
        byte[] chunk = new byte[(int) Math.max(needed, usual)];
        if (chunkCount == chunks.length) chunks = Arrays.copyOf(chunks, 2 * chunkCount);
        chunks[chunkCount++] = chunk;
        allocatedBytes += chunk.length;
        used = 0;
    }

    void clear() {
        Arrays.fill(chunks, 0, chunkCount, NO_BYTES);
        chunkCount = 0;
        allocatedBytes = 0;
    }

    long allocatedBytes() {
        return allocatedBytes;
    }

    byte[] chunk(int reference) {
        return chunks[reference >>> OFFSET_BITS];
    }

    /** Where the entry's bytes begin in its chunk. */
    static int start(int reference) {
        return (reference & (MAX_CHUNK_BYTES - 1)) + LENGTH_BYTES;
    }

    /** The length of the entry whose bytes begin at {@code start}. */
    static int length(byte[] chunk, int start) {
        return (int) INT.get(chunk, start - LENGTH_BYTES);
    }
}
