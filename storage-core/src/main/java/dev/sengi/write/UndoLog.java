package dev.sengi.write;

import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapWriter;
import dev.sengi.page.RowId;
import dev.sengi.util.LongQueue;
import java.util.ArrayList;
import java.util.List;

/** The tuples that a call has inserted and deleted, so that it can fail without failing its transaction. */
final class UndoLog {
    private static final int HEAP_SHIFT = 49;
    private static final long INSERTED = 1L << 48;

    private final List<Heap> heaps = new ArrayList<>(2);
    private final LongQueue steps = new LongQueue();

    void add(Heap heap, long rowId, boolean inserted) {
        int number = heaps.lastIndexOf(heap);
        if (number < 0) {
            number = heaps.size();
            if (number == 1 << (Long.SIZE - HEAP_SHIFT))
                throw new AssertionError("One call changed " + number + " tables");
            heaps.add(heap);
        }
        steps.add((long) number << HEAP_SHIFT | (inserted ? INSERTED : 0) | rowId);
    }

    int size() {
        return steps.size();
    }

    /** Newest first. Index entries stay; they name dead tuples now. */
    void undoTo(int mark, HeapWriter writer, Runnable betweenSteps) {
        for (int i = steps.size() - 1; i >= mark; i--) {
            long step = steps.get(i);
            Heap heap = heaps.get((int) (step >>> HEAP_SHIFT));
            if ((step & INSERTED) != 0) writer.kill(heap, step & RowId.NONE);
            else writer.restore(heap, step & RowId.NONE);
            steps.truncate(i);
            betweenSteps.run();
        }
    }
}
