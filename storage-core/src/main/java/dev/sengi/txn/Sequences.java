package dev.sengi.txn;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.page.RecordKind;
import dev.sengi.wal.Log;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The counters behind identity columns. They ignore transactions. Each logs a bound ahead of what it hands out, and a
 * commit's sync covers that earlier record, so no crash lets a committed number be used again. Thread-safe.
 */
public final class Sequences {
    private static final long NUMBERS_PER_RECORD = 1024;

    private final Map<Integer, Counter> counters = new ConcurrentHashMap<>();

    private final Log log;

    public Sequences(Log log) {
        this.log = log;
    }

    /** Counts how many numbers are used, whatever the column starts from. */
    private static final class Counter {
        final ReentrantLock lock = new ReentrantLock();
        volatile long used;
        volatile long logged;
    }

    /** Returns how many numbers had been used before this one. */
    public long take(int id) {
        return take(id, 1);
    }

    /** Uses up so many numbers at once, and returns how many had been used before. */
    public long take(int id, long count) {
        Counter counter = counters.computeIfAbsent(id, absent -> new Counter());
        counter.lock.lock();
        try {
            long used = counter.used;
            if (used + count > counter.logged) {
                long oldBound = counter.logged;
                long bound = used + Math.max(count, NUMBERS_PER_RECORD);
                ByteWriter record = new ByteWriter();
                new SequenceBound(id, bound).writeTo(record);
                // Raised first: a checkpoint whose redo point follows the record must save the new bound.
                counter.logged = bound;
                try {
                    RecordKind.SEQUENCE.append(log, 0, record);
                } catch (RuntimeException | Error e) {
                    counter.logged = oldBound;
                    throw e;
                }
            }
            counter.used = used + count;
            return used;
        } finally {
            counter.lock.unlock();
        }
    }

    public long used(int id) {
        Counter counter = counters.get(id);
        return counter == null ? 0 : counter.used;
    }

    public void retainOnly(Set<Integer> ids) {
        counters.keySet().retainAll(ids);
    }

    /** Reads a {@link SequenceBound}. */
    public void redo(ByteReader record) {
        SequenceBound bound = SequenceBound.read(record);
        Counter counter = counters.computeIfAbsent(bound.sequenceId(), absent -> new Counter());
        counter.logged = Math.max(counter.logged, bound.numbers());
        counter.used = counter.logged;
    }

    /** A count, then what {@link #redo} reads. A clean close saves the exact position, and so leaves no gap. */
    public void save(ByteWriter out, boolean closing) {
        Map<Integer, Counter> all = new TreeMap<>(counters);
        out.varint(all.size());
        all.forEach((id, counter) -> new SequenceBound(id, closing ? counter.used : counter.logged).writeTo(out));
    }

    public void restore(ByteReader in) {
        for (long left = in.varint(); left > 0; left--) redo(in);
    }
}
