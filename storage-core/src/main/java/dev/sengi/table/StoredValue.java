package dev.sengi.table;

import dev.sengi.codec.ByteWriter;
import dev.sengi.guard.CallGuard;
import dev.sengi.heap.Heap;
import dev.sengi.heap.LargeValues;
import dev.sengi.type.LargeValue;
import dev.sengi.type.StreamedValue;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** A long value left in its table. Only its reader's snapshot keeps its chunks from being reused. */
public final class StoredValue extends StreamedValue {
    private final Heap heap;
    private final LargeValue pointer;
    private final Supplier<CallGuard> guard;

    /** Asking for the guard must fail once that snapshot is gone. */
    public StoredValue(Heap heap, LargeValue pointer, Supplier<CallGuard> guard) {
        super(pointer.kind(), pointer.rawBytes());
        this.heap = heap;
        this.pointer = pointer;
        this.guard = guard;
    }

    public boolean isAt(Heap otherHeap, LargeValue otherPointer) {
        return heap.equals(otherHeap) && pointer.equals(otherPointer);
    }

    public LargeValue copy(ToLongFunction<ByteWriter> insertChunk) {
        return guard.get().call(() -> LargeValues.copy(heap, pointer, insertChunk));
    }

    @Override
    public Object load() {
        return guard.get().call(() -> LargeValues.read(heap, pointer));
    }

    @Override
    public InputStream open() {
        Supplier<ByteBuffer> source = guard.get().call(() -> LargeValues.open(heap, pointer));
        return new InputStream() {
            private ByteBuffer ready = ByteBuffer.allocate(0);

            private boolean fill() {
                if (!ready.hasRemaining()) ready = guard.get().call(source);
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
