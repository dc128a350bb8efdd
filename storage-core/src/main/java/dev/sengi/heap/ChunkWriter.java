package dev.sengi.heap;

import static dev.sengi.heap.LargeValues.PIECE_BYTES;

import dev.sengi.codec.ByteWriter;
import dev.sengi.page.RowId;
import java.util.function.ToLongFunction;

/** Cuts a known number of bytes into chunks. They come from the end backwards, since each chunk names the next. */
final class ChunkWriter {
    private final ToLongFunction<ByteWriter> insertChunk;
    private final ByteWriter payload = new ByteWriter();
    private final byte[] piece = new byte[PIECE_BYTES];
    /** Of the chunk being filled. Only a value's last is short. */
    private int pieceBytes;

    private int unfilled;
    private long first = RowId.NONE;

    ChunkWriter(int storedBytes, ToLongFunction<ByteWriter> insertChunk) {
        this.insertChunk = insertChunk;
        this.pieceBytes = (storedBytes - 1) % PIECE_BYTES + 1;
        this.unfilled = pieceBytes;
    }

    void prepend(byte[] bytes, int from, int to) {
        for (int end = to; end > from; ) {
            int count = Math.min(unfilled, end - from);
            end -= count;
            unfilled -= count;
            System.arraycopy(bytes, end, piece, unfilled, count);
            if (unfilled == 0) storePiece();
        }
    }

    private void storePiece() {
        payload.reset();
        payload.u48(first);
        payload.bytes(piece, 0, pieceBytes);
        first = insertChunk.applyAsLong(payload);
        pieceBytes = PIECE_BYTES;
        unfilled = PIECE_BYTES;
    }

    /** The address of the first chunk, once all bytes have come. */
    long first() {
        return first;
    }
}
