package dev.sengi.txn;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.page.RecordKind;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequencePosition;
import dev.sengi.wal.Log;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The counters behind sequences. They ignore transactions. Each logs a position ahead of what it hands out, and a
 * commit's sync covers that earlier record, so no crash lets a committed number be used again. Thread-safe.
 */
public final class Sequences {
    private static final long MOST_AHEAD = 1023;

    /** A crash skips no more than this share of the numbers that are left. */
    private static final long SHARE_AHEAD = 32;

    private final Map<Integer, Counter> counters = new ConcurrentHashMap<>();
    private final AtomicLong lastRecordLsn = new AtomicLong();
    private final Log log;

    public Sequences(Log log) {
        this.log = log;
    }

    private static final class Counter {
        final ReentrantLock lock = new ReentrantLock();
        long value;
        boolean called;

        /** How many more numbers the logged position covers. */
        long covered;

        volatile SequencePosition logged;

        Counter(SequencePosition position) {
            value = position.value();
            called = position.called();
            logged = position;
        }
    }

    /** Hands out the next number; 2200H if the sequence of that name has run out. */
    public long next(int counterId, SequenceOptions options, String name) {
        Counter counter = counter(counterId, options);
        counter.lock.lock();
        try {
            long next = counter.called ? counter.value + options.increment() : counter.value;
            if (counter.covered > 0) counter.covered--;
            else next = reserve(counterId, counter, options, name);
            counter.value = next;
            counter.called = true;
            return next;
        } finally {
            counter.lock.unlock();
        }
    }

    /** Logs a run of numbers that stops short of the sequence's end, and returns its first. */
    private long reserve(int counterId, Counter counter, SequenceOptions options, String name) {
        long first = counter.value;
        if (first < options.min() || first > options.max() || (counter.called && stepsLeft(first, options) == 0)) {
            if (!options.cycle()) throw exhausted(options, name);
            first = options.increment() > 0 ? options.min() : options.max();
        } else if (counter.called) {
            first += options.increment();
        }
        long ahead = Math.min(MOST_AHEAD, Long.divideUnsigned(stepsLeft(first, options), SHARE_AHEAD));
        append(counterId, counter, new SequencePosition(first + ahead * options.increment(), true));
        counter.covered = ahead;
        return first;
    }

    /** Unsigned, as the distance between two longs may be. */
    private static long stepsLeft(long value, SequenceOptions options) {
        return options.increment() > 0
                ? Long.divideUnsigned(options.max() - value, options.increment())
                : Long.divideUnsigned(value - options.min(), -options.increment());
    }

    private static SengiException exhausted(SequenceOptions options, String name) {
        boolean up = options.increment() > 0;
        return new SengiException(
                SqlState.SEQUENCE_GENERATOR_LIMIT_EXCEEDED,
                "nextval: reached %s value of sequence \"%s\" (%d). Widen or restart it with alter sequence."
                        .formatted(up ? "maximum" : "minimum", name, up ? options.max() : options.min()));
    }

    public void set(int counterId, SequenceOptions options, SequencePosition position) {
        Counter counter = counter(counterId, options);
        counter.lock.lock();
        try {
            append(counterId, counter, position);
            counter.value = position.value();
            counter.called = position.called();
            counter.covered = 0;
        } finally {
            counter.lock.unlock();
        }
    }

    private void append(int counterId, Counter counter, SequencePosition position) {
        ByteWriter record = new ByteWriter();
        new SequenceRecord(counterId, position).writeTo(record);
        SequencePosition old = counter.logged;
        // Set first: a checkpoint whose redo point follows the record must save the new position.
        counter.logged = position;
        try {
            lastRecordLsn.accumulateAndGet(RecordKind.SEQUENCE.append(log, 0, record), Math::max);
        } catch (RuntimeException | Error e) {
            counter.logged = old;
            throw e;
        }
    }

    /** Makes durable what covers the numbers handed out so far, for a transaction that has no commit record to do it. */
    public void sync() {
        if (lastRecordLsn.get() > log.durableLsn()) log.flush(lastRecordLsn.get());
    }

    public SequencePosition position(int counterId, SequenceOptions options) {
        Counter counter = counters.get(counterId);
        return counter == null ? new SequencePosition(options.start(), false) : exactPosition(counter);
    }

    private static SequencePosition exactPosition(Counter counter) {
        counter.lock.lock();
        try {
            return new SequencePosition(counter.value, counter.called);
        } finally {
            counter.lock.unlock();
        }
    }

    /** A counter that has never moved is at its sequence's start. */
    private Counter counter(int counterId, SequenceOptions options) {
        Counter counter = counters.get(counterId);
        return counter != null
                ? counter
                : counters.computeIfAbsent(
                        counterId, absent -> new Counter(new SequencePosition(options.start(), false)));
    }

    public void retainOnly(Set<Integer> counterIds) {
        counters.keySet().retainAll(counterIds);
    }

    public void drop(int counterId) {
        counters.remove(counterId);
    }

    public void redo(SequenceRecord record) {
        counters.put(record.counterId(), new Counter(record.position()));
    }

    /** A count, then a {@link SequenceRecord} for each. A clean close saves exact positions, and so leaves no gap. */
    public void save(ByteWriter out, boolean closing) {
        Map<Integer, Counter> all = new TreeMap<>(counters);
        out.varint(all.size());
        all.forEach((id, counter) ->
                new SequenceRecord(id, closing ? exactPosition(counter) : counter.logged).writeTo(out));
    }

    public void restore(ByteReader in) {
        for (long left = in.varint(); left > 0; left--) redo(SequenceRecord.read(in));
    }
}
