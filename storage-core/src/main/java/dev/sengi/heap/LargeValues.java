package dev.sengi.heap;

import dev.sengi.codec.ByteWriter;
import dev.sengi.page.FieldVisitor;
import dev.sengi.page.RowId;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.LargeValue;
import dev.sengi.type.Pieces;
import dev.sengi.type.StreamedValue;
import dev.sengi.wal.Lz4;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.agrona.collections.LongArrayList;
import org.agrona.collections.MutableLong;

/**
 * Values stored out of line: compressed as one LZ4 block if that helps, and cut into chunks. A chunk is a tuple in the
 * table's own file, with an xmin and an xmax like any other; its payload is the next chunk's address (6 bytes), then
 * its piece. Versions of a row share a value's chunks, which are deleted by whoever stops referring to them.
 */
public final class LargeValues {
    public static final int MAX_BYTES = StreamedValue.MAX_BYTES;

    static final int PIECE_BYTES = HeapPage.MAX_PAYLOAD_BYTES - RowId.BYTES;

    /** Up to here a value is compressed and expanded in one go, which is quicker but takes copies of it. */
    private static final int MAX_COPIED_BYTES = 1 << 20;

    private LargeValues() {}

    /**
     * Stores a value, last chunk first, through a function that inserts one payload and returns its address. A
     * {@link StreamedValue} must be in {@link Pieces}.
     */
    public static LargeValue write(Object value, ToLongFunction<ByteWriter> insertChunk) {
        boolean streamed = value instanceof StreamedValue;
        Kind kind = streamed ? ((StreamedValue) value).kind() : LargeValue.kindOf(value);
        int rawBytes = streamed ? ((StreamedValue) value).length() : LargeValue.rawBytesOf(value);
        StreamedValue.requireWithinLimit(rawBytes);
        if (streamed || rawBytes > MAX_COPIED_BYTES) return write(kind, rawBytes, Pieces.of(value), insertChunk);
        byte[] raw = LargeValue.toBytes(value);
        byte[] compressed = Lz4.compress(raw);
        byte[] stored = compressed.length < raw.length ? compressed : raw;
        ChunkWriter chunks = new ChunkWriter(stored.length, insertChunk);
        chunks.prepend(stored, 0, stored.length);
        return new LargeValue(kind, rawBytes, stored.length, chunks.first());
    }

    /** Compresses twice, because where the chunks are cut depends on the length of the whole. */
    private static LargeValue write(Kind kind, int rawBytes, Pieces raw, ToLongFunction<ByteWriter> insertChunk) {
        MutableLong compressedBytes = new MutableLong();
        Lz4Joiner.compress(raw, (bytes, from, to) -> compressedBytes.addAndGet(to - from));
        int storedBytes = (int) Math.min(rawBytes, compressedBytes.get());
        ChunkWriter chunks = new ChunkWriter(storedBytes, insertChunk);
        if (storedBytes < rawBytes) {
            Lz4Joiner.compress(raw, chunks::prepend);
        } else {
            for (int i = raw.pieceCount() - 1; i >= 0; i--) {
                byte[] piece = raw.piece(i);
                chunks.prepend(piece, 0, piece.length);
            }
        }
        return new LargeValue(kind, rawBytes, storedBytes, chunks.first());
    }

    /** Stores a value of any heap again, without expanding it. Meanwhile it keeps each chunk's address. */
    public static LargeValue copy(Heap from, LargeValue value, ToLongFunction<ByteWriter> insertChunk) {
        LongArrayList addresses = new LongArrayList();
        forEachChunk(from, value, addresses::addLong);
        ChunkWriter chunks = new ChunkWriter(value.storedBytes(), insertChunk);
        ByteBuffer piece = ByteBuffer.allocate(PIECE_BYTES);
        for (int i = addresses.size() - 1; i >= 0; i--) {
            int bytes = Math.min(PIECE_BYTES, value.storedBytes() - i * PIECE_BYTES);
            ChunkReader.read(from, addresses.getLong(i), bytes, piece.clear());
            chunks.prepend(piece.array(), 0, bytes);
        }
        return new LargeValue(value.kind(), value.rawBytes(), value.storedBytes(), chunks.first());
    }

    public static Object read(Heap heap, LargeValue value) {
        ChunkReader chunks = new ChunkReader(heap, value);
        if (isCompressed(value) && value.rawBytes() > MAX_COPIED_BYTES) {
            ByteBuffer raw = ByteBuffer.allocate(value.rawBytes());
            Lz4Expander expander = new Lz4Expander(chunks, value.rawBytes());
            while (raw.hasRemaining()) raw.put(expander.next());
            return value.fromBytes(raw.array());
        }
        ByteBuffer stored = ByteBuffer.allocate(value.storedBytes());
        while (chunks.hasNext()) chunks.advance(stored);
        return value.fromBytes(isCompressed(value) ? Lz4.decompress(stored.array(), value.rawBytes()) : stored.array());
    }

    /** Gives the raw bytes in order, each buffer good until the next is asked for, and then empty buffers. */
    public static Supplier<ByteBuffer> open(Heap heap, LargeValue value) {
        ChunkReader chunks = new ChunkReader(heap, value);
        if (isCompressed(value)) return new Lz4Expander(chunks, value.rawBytes())::next;
        return () -> chunks.hasNext() ? chunks.next() : ByteBuffer.allocate(0);
    }

    /** Whether the stored value is that one, which is whole. */
    public static boolean holds(Heap heap, LargeValue stored, Object value) {
        if (LargeValue.rawBytesOf(value) != stored.rawBytes()) return false;
        Supplier<ByteBuffer> raw = open(heap, stored);
        ByteBuffer have = raw.get();
        Pieces pieces = Pieces.of(value);
        for (int i = 0; i < pieces.pieceCount(); i++) {
            byte[] piece = pieces.piece(i);
            for (int at = 0; at < piece.length; ) {
                if (!have.hasRemaining()) have = raw.get();
                int count = Math.min(have.remaining(), piece.length - at);
                if (!have.slice(have.position(), count).equals(ByteBuffer.wrap(piece, at, count))) return false;
                have.position(have.position() + count);
                at += count;
            }
        }
        return true;
    }

    /** Gives each chunk's address, with no latch held. */
    public static void forEachChunk(Heap heap, LargeValue value, LongConsumer action) {
        ChunkReader chunks = new ChunkReader(heap, value);
        while (chunks.hasNext()) action.accept(chunks.advance(null));
    }

    /** Whether the value is long enough to stand in a row as a {@link StreamedValue}. */
    public static boolean isWorthStreaming(LargeValue value) {
        return (value.kind() == Kind.TEXT || value.kind() == Kind.BYTEA) && value.rawBytes() >= StreamedValue.MIN_BYTES;
    }

    /** Names the fields of a chunk's payload, each after the tuple's own name. */
    public static void describeChunk(HeapPage page, int slot, String name, FieldVisitor fields) {
        int at = page.payloadOffset(slot);
        fields.visit(name + " next chunk", at, RowId.BYTES, null);
        fields.visit(name + " piece of a large value", at + RowId.BYTES, page.payloadBytes(slot) - RowId.BYTES, null);
    }

    private static boolean isCompressed(LargeValue value) {
        return value.storedBytes() < value.rawBytes();
    }
}
