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
    private static final int PATCH = 8;
    private static final int INSERT_MANY = 9;

    private HeapChanges() {}

    /** Returns null if the code is not a heap change's. */
    public static @Nullable PageChange read(int code, ByteReader in) {
        return switch (code) {
            case INSERT -> Insert.read(in);
            case SET_XMAX -> new SetXmax(in.u16(), in.varint(), (int) in.varint(), in.u48(), in.u8());
            case PATCH -> new Patch(in.u16(), in.varint(), (int) in.varint(), in.u8(), in.u16(), TuplePatch.read(in));
            case INSERT_MANY -> InsertMany.read(in);
            case KILL -> new Kill(in.u16());
            case PRUNE -> new Prune(in.bytes(in.u16()));
            default -> null;
        };
    }

    /** A change that adds tuples. */
    public interface Adding extends PageChange {
        long xmin();

        int[] slots();

        @Override
        default boolean keepsEveryVersion() {
            return true;
        }
    }

    /** Returns where the tuple's payload goes. */
    private static int addTuple(HeapPage heap, int slot, long xmin, int command, int flags, int payloadBytes) {
        int headerBytes = Tuple.headerBytes(heap.bytes());
        int at = heap.place(slot, headerBytes + payloadBytes);
        Tuple.writeHeader(heap.bytes(), at, xmin, command, flags);
        return at + headerBytes;
    }

    /** Adds a tuple, whose payload is the first {@code length} bytes given. */
    public record Insert(int slot, long xmin, int command, int flags, int length, byte[] payload) implements Adding {
        @Override
        public int[] slots() {
            return new int[] {slot};
        }

        static Insert read(ByteReader in) {
            int slot = in.u16();
            long xmin = in.varint();
            int command = (int) in.varint();
            int flags = in.u8();
            byte[] payload = in.bytes(in.u16());
            return new Insert(slot, xmin, command, flags, payload.length, payload);
        }

        @Override
        public int code() {
            return INSERT;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.u16(slot);
            out.varint(xmin);
            out.varint(Integer.toUnsignedLong(command));
            out.u8(flags);
            out.u16(length);
            out.bytes(payload, 0, length);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            page.put(addTuple(new HeapPage(page), slot, xmin, command, flags, length), payload, 0, length);
        }

        @Override
        public String describe() {
            String what =
                    (flags & Tuple.CHUNK) != 0 ? "chunk" : (flags & Tuple.HEAP_ONLY) != 0 ? "heap-only tuple" : "tuple";
            return "insert " + what + " in slot " + slot + ", " + length + " bytes";
        }
    }

    /** Adds rows: xmin, command and a count as varints, then each row's slot (2) and payload (2+n). */
    record InsertMany(long xmin, int command, int[] slots, Payloads payloads, int first) implements Adding {
        static InsertMany read(ByteReader in) {
            long xmin = in.varint();
            int command = (int) in.varint();
            int[] slots = new int[in.count()];
            Payloads payloads = new Payloads();
            for (int i = 0; i < slots.length; i++) {
                slots[i] = in.u16();
                in.copyTo(payloads.out(), in.u16());
                payloads.endPayload();
            }
            return new InsertMany(xmin, command, slots, payloads, 0);
        }

        @Override
        public int code() {
            return INSERT_MANY;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.varint(xmin);
            out.varint(command);
            out.varint(slots.length);
            for (int i = 0; i < slots.length; i++) {
                out.u16(slots[i]);
                out.u16(payloads.length(first + i));
                out.bytes(payloads.out().array(), payloads.start(first + i), payloads.length(first + i));
            }
        }

        @Override
        public void applyTo(ByteBuffer page) {
            HeapPage heap = new HeapPage(page);
            for (int i = 0; i < slots.length; i++) {
                int length = payloads.length(first + i);
                page.put(
                        addTuple(heap, slots[i], xmin, command, 0, length),
                        payloads.out().array(),
                        payloads.start(first + i),
                        length);
            }
        }

        @Override
        public String describe() {
            return "insert " + slots.length + " tuples";
        }
    }

    /** Adds a version of the row in {@code oldSlot}, on the same page. */
    record Patch(int slot, long xmin, int command, int flags, int oldSlot, TuplePatch patch) implements Adding {
        @Override
        public int[] slots() {
            return new int[] {slot};
        }

        @Override
        public int code() {
            return PATCH;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.u16(slot);
            out.varint(xmin);
            out.varint(command);
            out.u8(flags);
            out.u16(oldSlot);
            patch.writeTo(out);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            HeapPage heap = new HeapPage(page);
            // Placed first, since that may move the old version.
            int at = addTuple(heap, slot, xmin, command, flags, patch.resultBytes());
            patch.apply(page, heap.payloadOffset(oldSlot), page, at);
        }

        @Override
        public String describe() {
            return "insert " + ((flags & Tuple.HEAP_ONLY) != 0 ? "heap-only tuple" : "tuple") + " in slot " + slot
                    + ", patched from slot " + oldSlot;
        }
    }

    /** Deletes a tuple, links it to its next version, or with an xmax of 0 takes either back. */
    public record SetXmax(int slot, long xmax, int command, long next, int flags) implements PageChange {
        @Override
        public int code() {
            return SET_XMAX;
        }

        @Override
        public boolean keepsEveryVersion() {
            return true;
        }

        @Override
        public void writeTo(ByteWriter out) {
            out.u16(slot);
            out.varint(xmax);
            out.varint(Integer.toUnsignedLong(command));
            out.u48(next);
            out.u8(flags);
        }

        @Override
        public void applyTo(ByteBuffer page) {
            HeapPage heap = new HeapPage(page);
            Tuple.setXmax(page, heap.offset(slot), xmax, command, next, flags);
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
        public boolean keepsEveryVersion() {
            return true;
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

    /** Gives slots new contents. Each step is a slot (2), then its new word or {@link #CLEAR_XMAX} (4). */
    record Prune(byte[] steps) implements PageChange {
        static final int CLEAR_XMAX = -1;
        private static final int STEP_BYTES = 6;
        /** With more steps than this it is cheaper to move every tuple once. */
        private static final int FEW_STEPS = 8;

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
            boolean leavesHoles = heap.keepsHoles() && steps.length <= FEW_STEPS * STEP_BYTES;
            int unused = 0;
            for (ByteBuffer in = ByteBuffer.wrap(steps); in.hasRemaining(); ) {
                int slot = in.getChar();
                int word = in.getInt();
                if (word == CLEAR_XMAX) {
                    new SetXmax(slot, 0, 0, RowId.NONE, 0).applyTo(page);
                    continue;
                }
                if (leavesHoles && heap.hasTuple(slot)) heap.addHole(heap.offset(slot), heap.length(slot));
                if (word == HeapPage.UNUSED && !heap.isUnused(slot)) unused++;
                heap.setWord(slot, word);
            }
            if (!leavesHoles) heap.compact();
            heap.noteUnused(unused);
        }

        @Override
        public String describe() {
            return "prune " + steps.length / STEP_BYTES + " slots";
        }
    }
}
