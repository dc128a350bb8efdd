package dev.sengi.write;

import dev.sengi.heap.Heap;
import dev.sengi.heap.Tuple;
import java.util.IdentityHashMap;

/** How much a transaction has put into each heap, so that vacuum hears of it if the transaction rolls back. */
public final class InsertTally {
    private final IdentityHashMap<Heap, Count> counts = new IdentityHashMap<>(4);

    private static final class Count {
        long rows;
        long bytes;
    }

    void add(Heap heap, int payloadBytes) {
        Count count = counts.computeIfAbsent(heap, absent -> new Count());
        count.rows++;
        count.bytes += Tuple.HEADER_BYTES + payloadBytes;
    }

    /** Counts too much after a rollback to a savepoint, which only brings vacuum sooner. */
    public void countAsGarbage() {
        counts.forEach((heap, count) -> heap.file().garbage().add(count.rows, count.bytes));
        clear();
    }

    public void clear() {
        if (!counts.isEmpty()) counts.clear();
    }
}
