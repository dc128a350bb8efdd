package dev.sengi.heap;

import static dev.sengi.heap.LargeValues.PIECE_BYTES;

import dev.sengi.codec.ByteReader;
import dev.sengi.error.CorruptionException;
import dev.sengi.page.RowId;
import dev.sengi.type.LargeValue;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Follows the chunks of one large value. It holds no latch between calls. */
final class ChunkReader {
    /** LZ4 cannot expand by more, which bounds what a damaged length can make us allocate. */
    private static final long MAX_RATIO = 255;

    private final Heap heap;
    private final LargeValue value;
    private @Nullable ByteBuffer piece;
    private long chunk;
    private int left;

    ChunkReader(Heap heap, LargeValue value) {
        this.heap = heap;
        this.value = value;
        this.chunk = value.firstChunk();
        this.left = value.storedBytes();
        if (value.rawBytes() > LargeValues.MAX_BYTES || left > (long) heap.file.pageCount() * PIECE_BYTES)
            throw damaged("claims more bytes than the file has");
        if (left > value.rawBytes() || value.rawBytes() > left * MAX_RATIO)
            throw damaged("does not expand to its length");
    }

    boolean hasNext() {
        return left > 0;
    }

    /** The next chunk's piece, good until the next call. */
    ByteBuffer next() {
        if (piece == null) piece = ByteBuffer.allocate(PIECE_BYTES);
        advance(piece.clear());
        return piece.flip();
    }

    /** Passes one chunk, and returns its address. Its piece is added to the buffer, if there is one. */
    long advance(@Nullable ByteBuffer into) {
        long passed = chunk;
        int bytes = Math.min(left, PIECE_BYTES);
        chunk = read(heap, passed, bytes, into);
        left -= bytes;
        return passed;
    }

    /** Reads a chunk whose piece has so many bytes, and returns the address of the one after it. */
    static long read(Heap heap, long chunk, int bytes, @Nullable ByteBuffer into) {
        return heap.read(chunk, (page, number, slot) -> {
            int at = page.offset(slot);
            if (!Tuple.has(page.bytes(), at, Tuple.CHUNK) || page.payloadBytes(slot) != RowId.BYTES + bytes) {
                throw heap.file.damaged(number, "slot " + slot + " should hold " + bytes + " bytes of a large value");
            }
            if (into != null) into.put(page.bytes().slice(page.payloadOffset(slot) + RowId.BYTES, bytes));
            return new ByteReader(page.bytes(), page.payloadOffset(slot), RowId.BYTES).u48();
        });
    }

    CorruptionException damaged(String problem) {
        return heap.file.damaged(RowId.page(value.firstChunk()), "a value that starts there " + problem);
    }
}
