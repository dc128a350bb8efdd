package dev.sengi.table;

import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.LargeValue;
import dev.sengi.heap.Heap;
import dev.sengi.heap.LargeValues;
import dev.sengi.value.StreamedValue;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** A long value left in its table. Only its reader's snapshot keeps its chunks from being reused. */
final class StoredValue extends StreamedValue {
    private final Heap heap;
    private final LargeValue pointer;
    private final Supplier<Gate> gate;

    /** Asking for the gate must fail once that snapshot is gone. */
    StoredValue(Heap heap, LargeValue pointer, Supplier<Gate> gate) {
        super(pointer.kind(), pointer.rawBytes());
        this.heap = heap;
        this.pointer = pointer;
        this.gate = gate;
    }

    boolean isAt(Heap otherHeap, LargeValue otherPointer) {
        return heap.equals(otherHeap) && pointer.equals(otherPointer);
    }

    LargeValue copy(ToLongFunction<ByteWriter> insertChunk) {
        return gate.get().call(() -> LargeValues.copy(heap, pointer, insertChunk));
    }

    @Override
    public Object load() {
        return gate.get().call(() -> LargeValues.read(heap, pointer));
    }

    @Override
    public InputStream open() {
        Supplier<ByteBuffer> source = gate.get().call(() -> LargeValues.open(heap, pointer));
        return new InputStream() {
            private ByteBuffer ready = ByteBuffer.allocate(0);

            private boolean fill() {
                if (!ready.hasRemaining()) ready = gate.get().call(source);
                return ready.hasRemaining();
            }

            @Override
            public int read() {
                return fill() ? Byte.toUnsignedInt(ready.get()) : -1;
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                Objects.checkFromIndexSize(offset, length, into.length);
                if (length == 0) return 0;
                if (!fill()) return -1;
                int count = Math.min(length, ready.remaining());
                ready.get(into, offset, count);
                return count;
            }
        };
    }
}
