package dev.sengi.session;

import dev.sengi.catalog.SequenceEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.SessionSequences;
import dev.sengi.expression.WrittenNames;
import dev.sengi.guard.CallGuard;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequencePosition;
import dev.sengi.table.SchemaView;
import dev.sengi.txn.Sequences;
import java.util.HashMap;
import java.util.Map;

/** One session's use of sequences, and the numbers that it was last given. */
public final class SequenceCalls implements SessionSequences {
    private final SchemaView catalog;
    private final Sequences counters;
    private final CallGuard guard;
    private final Runnable requireWritable;

    /** For each sequence but the last, whose number is kept apart so that a run of inserts touches no map. */
    private final Map<Integer, Long> earlier = new HashMap<>();

    private int lastId;
    private long lastValue;
    private boolean needsSync;

    public SequenceCalls(SchemaView catalog, Sequences counters, CallGuard guard, Runnable requireWritable) {
        this.catalog = catalog;
        this.counters = counters;
        this.guard = guard;
        this.requireWritable = requireWritable;
    }

    @Override
    public int find(String writtenName) {
        String name = WrittenNames.relation(writtenName);
        return guard.call(() -> catalog.lockExisting(ObjectKind.SEQUENCE, name, TableLockMode.ROW_EXCLUSIVE)
                .id());
    }

    @Override
    public long next(int id) {
        long value = guard.call(() -> {
            requireWritable.run();
            SequenceEntry sequence = lock(id);
            return counters.next(sequence.counterId(), sequence.options(), sequence.name());
        });
        needsSync = true;
        noteTaken(id, value);
        return value;
    }

    @Override
    public void set(int id, long value, boolean called) {
        guard.run(() -> {
            requireWritable.run();
            SequenceEntry sequence = lock(id);
            SequenceOptions options = sequence.options();
            if (value < options.min() || value > options.max()) {
                throw new SengiException(
                        SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                        "setval: value %d is out of bounds for sequence \"%s\" (%d..%d)"
                                .formatted(value, sequence.name(), options.min(), options.max()));
            }
            counters.set(sequence.counterId(), options, new SequencePosition(value, called));
        });
        needsSync = true;
        if (called && id == lastId) lastValue = value;
        else if (called) earlier.put(id, value);
    }

    private SequenceEntry lock(int id) {
        if (catalog.lockEntry(id, TableLockMode.ROW_EXCLUSIVE) instanceof SequenceEntry sequence) return sequence;
        throw new SengiException(SqlState.UNDEFINED_TABLE, "the sequence has been dropped");
    }

    @Override
    public long current(int id) {
        if (id == lastId) return lastValue;
        Long value = earlier.get(id);
        if (value != null) return value;
        throw new SengiException(
                SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                "currval of sequence \"" + guard.call(() -> lock(id)).name() + "\" is not yet defined in this session");
    }

    @Override
    public long last() {
        if (catalog.entry(lastId) != null) return lastValue;
        throw new SengiException(
                SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "lastval is not yet defined in this session");
    }

    @Override
    public void noteTaken(int id, long value) {
        if (id != lastId && lastId != 0) earlier.put(lastId, lastValue);
        lastId = id;
        lastValue = value;
    }

    @Override
    public void forget() {
        earlier.clear();
        lastId = 0;
    }

    /** Whether a sequence has moved for a transaction that may have written nothing, and so may log no commit. */
    public boolean needsSync() {
        return needsSync;
    }

    /** To be called before such a transaction commits. */
    public void sync(boolean commitWaits) {
        if (commitWaits) counters.sync();
        needsSync = false;
    }
}
