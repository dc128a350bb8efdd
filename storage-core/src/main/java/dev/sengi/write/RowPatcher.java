package dev.sengi.write;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.heap.TuplePatch;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowLayout;
import dev.sengi.type.RowCodec;
import java.nio.ByteBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Turns new values for some columns into a patch of a stored row's bytes, without decoding any. One for each backend. */
public final class RowPatcher {
    final TuplePatch patch = new TuplePatch();
    private final ByteWriter value = new ByteWriter();

    /**
     * Fills {@link #patch}, and adds to {@code changed} the columns whose bytes differ. Returns false if the row must be
     * encoded whole: it has large values or will need them, or lacks columns that were added since.
     *
     * @param row has the new values in the places that are {@code assigned}
     */
    boolean tryPatch(CompiledTable table, long rowId, BitSet assigned, @Nullable Object[] row, BitSet changed) {
        if (TupleWriter.isOversized(table.layout(), row)) return false;
        return table.heap()
                .read(
                        rowId,
                        (page, number, slot) -> !Tuple.has(page.bytes(), page.offset(slot), Tuple.HAS_LARGE)
                                && compare(table.layout(), page, slot, assigned, row, changed));
    }

    private boolean compare(
            RowLayout layout, HeapPage page, int slot, BitSet assigned, @Nullable Object[] row, BitSet changed) {
        int patchedUpTo = page.payloadOffset(slot);
        ByteReader old = new ByteReader(page.bytes(), patchedUpTo, page.payloadBytes(slot));
        if (old.count() != layout.storedWidth()) return false;
        patch.reset(page.payloadBytes(slot));
        for (int stored = 0, left = assigned.cardinality(); left > 0; stored++) {
            int start = old.position();
            RowCodec.skipValue(old);
            int position = layout.positionOf(stored);
            if (position < 0 || !assigned.get(position)) continue;
            left--;
            value.reset();
            RowCodec.encodeValue(layout.typeAt(position), row[position], value);
            if (holdsValue(page.bytes(), start, old.position())) continue;
            changed.set(position);
            patch.replace(start - patchedUpTo, old.position() - start, value);
            patchedUpTo = old.position();
        }
        return patch.resultBytes() <= TupleWriter.TARGET_ROW_BYTES;
    }

    private boolean holdsValue(ByteBuffer page, int from, int to) {
        if (to - from != value.length()) return false;
        byte[] bytes = value.array();
        for (int at = from; at < to; at++) {
            if (page.get(at) != bytes[at - from]) return false;
        }
        return true;
    }
}
