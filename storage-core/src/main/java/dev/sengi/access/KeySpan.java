package dev.sengi.access;

import static java.util.Objects.requireNonNull;

import dev.sengi.btree.BTree;
import dev.sengi.codec.ByteWriter;
import dev.sengi.spi.KeyRange;
import dev.sengi.table.CompiledIndex;
import dev.sengi.type.KeyCodec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A range of an index as bytes: from {@code low} up to, but without, {@code high}, which is null for the end. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record KeySpan(byte[] low, byte @Nullable [] high) {
    static KeySpan of(CompiledIndex index, KeyRange range, ByteWriter scratch) {

        prefixOf(index, range, scratch);
        if (range.low() == null && range.high() == null) {
            byte[] prefix = scratch.toArray();
            return new KeySpan(prefix, BTree.after(prefix));
        }
        int part = range.equal().length;
        boolean reversed = index.keyAt(part).descending();
        Object first = reversed ? range.high() : range.low();
        Object last = reversed ? range.low() : range.high();
        byte[] low = withValue(scratch, first, index, part);
        byte[] high = withValue(scratch, last, index, part);
        boolean withFirst = first == null || (reversed ? range.highInclusive() : range.lowInclusive());
        boolean withLast = last == null || (reversed ? range.lowInclusive() : range.highInclusive());
        // A key starts with a marker byte, so there is always a string after it.
        return new KeySpan(withFirst ? low : requireNonNull(BTree.after(low)), withLast ? BTree.after(high) : high);
    }

    /** Replaces what {@code out} holds with the range's equal keys, and returns it. */
    static ByteWriter prefixOf(CompiledIndex index, KeyRange range, ByteWriter out) {
        out.reset();
        @Nullable Object[] equal = range.equal();
        for (int i = 0; i < equal.length; i++) index.writeKeyPart(i, equal[i], out);
        return out;
    }

    /** With no value, the start that all values but null share. */
    private static byte[] withValue(ByteWriter prefix, @Nullable Object value, CompiledIndex index, int part) {
        int length = prefix.length();
        if (value == null) prefix.u8(KeyCodec.PRESENT);
        else index.writeKeyPart(part, value, prefix);
        byte[] bound = prefix.toArray();
        prefix.truncate(length);
        return bound;
    }

    /** The span that holds all these keys once they are cut to that length. */
    KeySpan cutTo(int length) {
        boolean cutsHigh = high != null && high.length > length;
        if (low.length <= length && !cutsHigh) return this;
        return new KeySpan(
                Arrays.copyOf(low, Math.min(length, low.length)),
                high != null && cutsHigh ? BTree.after(Arrays.copyOf(high, length)) : high);
    }

    boolean contains(byte[] entry) {
        return Arrays.compareUnsigned(entry, low) >= 0 && (high == null || Arrays.compareUnsigned(entry, high) < 0);
    }
}
