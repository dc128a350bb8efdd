package dev.sengi.write;

import dev.sengi.heap.Heap;
import dev.sengi.heap.Tuple;
import java.util.IdentityHashMap;

/** How much a transaction has put into each heap, so that vacuum hears of a rollback, and the statistics of a commit. */
public final class InsertTally {
    private final IdentityHashMap<Heap, Count> counts = new IdentityHashMap<>(4);

    private static final class Count {
        long rows;
        long bytes;
        long rowsAdded;
        long rowsRemoved;
    }

    void add(Heap heap, int payloadBytes) {
        Count count = countOf(heap);
        count.rows++;
        count.bytes += Tuple.HEADER_BYTES + payloadBytes;
    }

    private Count countOf(Heap heap) {
        return counts.computeIfAbsent(heap, absent -> new Count());
    }

    /** Counts a table's rows, where {@link #add} counts tuples, which may be chunks of a large value. */
    void noteRows(Heap heap, int added, int removed) {
        Count count = countOf(heap);
        count.rowsAdded += added;
        count.rowsRemoved += removed;
    }

    /** Counts too much after a rollback to a savepoint, which only brings vacuum sooner. */
    public void countAsGarbage() {
        counts.forEach((heap, count) -> heap.file().garbage().add(count.rows, count.bytes));
        counts.clear();
    }

    /** For the end of the transaction. What was not counted as garbage has been committed. */
    public void clear() {
        if (counts.isEmpty()) return;
        counts.forEach((heap, count) -> heap.turnover().note(count.rowsAdded, count.rowsRemoved));
        counts.clear();
    }
}
