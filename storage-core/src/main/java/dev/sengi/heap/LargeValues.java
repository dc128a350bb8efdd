package dev.sengi.heap;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.LargeValue;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.page.RowId;
import dev.sengi.wal.Lz4;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Values stored out of line: compressed if that helps, and cut into chunks. A chunk is a tuple in the table's own file,
 * with an xmin and an xmax like any other; its payload is the next chunk's address (6 bytes), then its piece. Versions
 * of a row share a value's chunks, which are deleted by whoever stops referring to them.
 */
public final class LargeValues {
    public static final int MAX_BYTES = 1 << 30;

    private static final int PIECE_BYTES = HeapPage.MAX_PAYLOAD_BYTES - RowId.BYTES;

    private LargeValues() {}

    /** Stores a value, last chunk first, through a function that inserts one payload and returns its address. */
    public static LargeValue write(Object value, ToLongFunction<ByteWriter> insertChunk) {
        byte[] raw = LargeValue.toBytes(value);
        if (raw.length > MAX_BYTES) {
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "A value of " + raw.length + " bytes is over the limit of " + MAX_BYTES + ". Store it in parts.");
        }
        byte[] compressed = Lz4.compress(raw);
        byte[] stored = compressed.length < raw.length ? compressed : raw;
        ByteWriter payload = new ByteWriter();
        long next = RowId.NONE;
        for (int from = (stored.length - 1) / PIECE_BYTES * PIECE_BYTES; from >= 0; from -= PIECE_BYTES) {
            payload.reset();
            payload.u48(next);
            payload.bytes(stored, from, Math.min(PIECE_BYTES, stored.length - from));
            next = insertChunk.applyAsLong(payload);
        }
        return new LargeValue(LargeValue.kindOf(value), raw.length, stored.length, next);
    }

    public static Object read(Heap heap, LargeValue value) {
        requirePlausible(heap, value);
        ByteBuffer stored = ByteBuffer.allocate(value.storedBytes());
        walk(heap, value, stored, chunk -> {});
        return value.fromBytes(
                value.storedBytes() < value.rawBytes()
                        ? Lz4.decompress(stored.array(), value.rawBytes())
                        : stored.array());
    }

    /** Gives each chunk's address, with no latch held. */
    public static void forEachChunk(Heap heap, LargeValue value, LongConsumer action) {
        requirePlausible(heap, value);
        walk(heap, value, null, action);
    }

    private static void requirePlausible(Heap heap, LargeValue value) {
        if (value.rawBytes() > MAX_BYTES || value.storedBytes() > (long) heap.file.pageCount() * PIECE_BYTES) {
            throw heap.file.damaged(
                    RowId.page(value.firstChunk()), "a value that starts there claims more bytes than the file has");
        }
    }

    private static void walk(Heap heap, LargeValue value, @Nullable ByteBuffer into, LongConsumer action) {
        long chunk = value.firstChunk();
        for (int left = value.storedBytes(); left > 0; left -= PIECE_BYTES) {
            int piece = Math.min(left, PIECE_BYTES);
            long next = heap.read(chunk, (page, number, slot) -> {
                int at = page.offset(slot);
                if (!Tuple.has(page.bytes(), at, Tuple.CHUNK)
                        || page.length(slot) != Tuple.HEADER_BYTES + RowId.BYTES + piece) {
                    throw heap.file.damaged(
                            number, "slot " + slot + " should hold " + piece + " bytes of a large value");
                }
                if (into != null) into.put(page.bytes().slice(at + Tuple.HEADER_BYTES + RowId.BYTES, piece));
                return new ByteReader(page.bytes(), at + Tuple.HEADER_BYTES, RowId.BYTES).u48();
            });
            action.accept(chunk);
            chunk = next;
        }
    }
}
