package dev.sengi.heap;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.page.PageChange;
import dev.sengi.page.RowId;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The logged changes to a heap page. Each writes its fields in the order of its components. */
@SuppressWarnings("ArrayRecordComponent") // Changes are never compared.
public final class HeapChanges {
    private static final int INSERT = 2;
    private static final int SET_XMAX = 3;
    private static final int KILL = 4;
    private static final int PRUNE = 5;

    private HeapChanges() {}

    /** Returns null if the code is not a heap change's. */
    public static @Nullable PageChange read(int code, ByteReader in) {
        return switch (code) {
            case INSERT -> Insert.read(in);
            case SET_XMAX -> new SetXmax(in.u16(), in.varint(), (int) in.varint(), in.u48(), in.u8());
            case KILL -> new Kill(in.u16());
            case PRUNE -> new Prune(in.bytes(in.u16()));
            default -> null;
        };
    }

    /** Adds a tuple, whose payload is the first {@code length} bytes given. */
    public record Insert(int slot, long xmin, int cmin, int flags, int length, byte[] payload) implements PageChange {
        static Insert read(ByteReader in) {
            int slot = in.u16();
            long xmin = in.varint();
            int cmin = (int) in.varint();
            int flags = in.u8();
            byte[] payload = in.bytes(in.u16());
            return new Insert(slot, xmin, cmin, flags, payload.length, payload);
        }

        @Override
        public int code() {
            return INSERT;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.u16(slot);
            out.varint(xmin);
            out.varint(cmin);
            out.u8(flags);
            out.u16(length);
            out.bytes(payload, 0, length);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            int at = new HeapPage(page).place(slot, Tuple.HEADER_BYTES + length);
            Tuple.writeHeader(page, at, xmin, cmin, flags);
            page.put(at + Tuple.HEADER_BYTES, payload, 0, length);
        }

        @Override
        public String describe() {
            String what =
                    (flags & Tuple.CHUNK) != 0 ? "chunk" : (flags & Tuple.HEAP_ONLY) != 0 ? "heap-only tuple" : "tuple";
            return "insert " + what + " in slot " + slot + ", " + length + " bytes";
        }
    }

    /** Deletes a tuple, links it to its next version, or with an xmax of 0 takes either back. */
    public record SetXmax(int slot, long xmax, int cmax, long next, int flags) implements PageChange {
        @Override
        public int code() {
            return SET_XMAX;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.u16(slot);
            out.varint(xmax);
            out.varint(cmax);
            out.u48(next);
            out.u8(flags);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            HeapPage heap = new HeapPage(page);
            Tuple.setXmax(page, heap.offset(slot), xmax, cmax, next, flags);
            heap.setDoomed(slot, xmax != 0);
        }

        @Override
        public String describe() {
            if (xmax == 0) return "restore slot " + slot;
            return next == RowId.NONE ? "delete slot " + slot : "update slot " + slot + " to " + RowId.toString(next);
        }
    }

    /** Undoes an insert while its transaction goes on. */
    record Kill(int slot) implements PageChange {
        @Override
        public int code() {
            return KILL;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.u16(slot);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            HeapPage heap = new HeapPage(page);
            Tuple.setXmin(page, heap.offset(slot), 0);
            heap.setDoomed(slot, true);
        }

        @Override
        public String describe() {
            return "kill slot " + slot;
        }
    }

    /** Gives slots new contents, and compacts. Each step is a slot (2), then its new word or {@link #CLEAR_XMAX} (4). */
    record Prune(byte[] steps) implements PageChange {
        static final int CLEAR_XMAX = -1;
        private static final int STEP_BYTES = 6;
        /** With more steps than this it is cheaper to move every tuple once. */
        private static final int FEW_STEPS = 4;

        @Override
        public int code() {
            return PRUNE;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.u16(steps.length);
            out.bytes(steps);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            HeapPage heap = new HeapPage(page);
            boolean few = steps.length <= FEW_STEPS * STEP_BYTES;
            for (ByteBuffer in = ByteBuffer.wrap(steps); in.hasRemaining(); ) {
                int slot = in.getChar();
                int word = in.getInt();
                if (word == CLEAR_XMAX) {
                    new SetXmax(slot, 0, 0, RowId.NONE, 0).applyTo(page);
                    continue;
                }
                int hole = heap.hasTuple(slot) ? heap.offset(slot) : 0;
                int length = heap.length(slot);
                heap.setWord(slot, word);
                if (few && hole != 0) heap.closeHole(hole, length);
            }
            if (!few) heap.compact();
            heap.tidySlots();
        }

        @Override
        public String describe() {
            return "prune " + steps.length / STEP_BYTES + " slots";
        }
    }
}
