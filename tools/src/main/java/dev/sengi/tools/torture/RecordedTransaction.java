package dev.sengi.tools.torture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What one transaction of the serializable workload has read and written, as its client saw it. */
final class RecordedTransaction {
    final String name;
    /** They outlast a rollback to a savepoint, since the client may still act on them. */
    final List<Observation> reads = new ArrayList<>();
    /** That the keys which it took were free. These go with the writes that took them. */
    final List<Observation> claims = new ArrayList<>();
    /** The last version of each row, by id; empty for one that it deleted. */
    final Map<Integer, Optional<StampedRow>> writes = new HashMap<>();

    /** For each id in {@link #writes}, whether the first of them was an insert. */
    private final Map<Integer, Boolean> insertedFirst = new HashMap<>();

    /** Its place in the order in which the round's commits became visible, from 1; 0 if it logged no commit. */
    int position;

    record Mark(int claims, Map<Integer, Optional<StampedRow>> writes) {}

    RecordedTransaction(String name) {
        this.name = name;
    }

    void noteStored(StampedRow row) {
        if (writes.put(row.id(), Optional.of(row)) == null) insertedFirst.put(row.id(), row.prior() == 0);
    }

    void noteDeleted(int id) {
        if (writes.put(id, Optional.empty()) == null) insertedFirst.put(id, false);
    }

    /** A row that it inserted and deleted again was never there for others, who may have taken its id meanwhile. */
    boolean leftNothingOf(int id) {
        return insertedFirst.getOrDefault(id, false) && Optional.empty().equals(writes.get(id));
    }

    Mark mark() {
        return new Mark(claims.size(), Map.copyOf(writes));
    }

    void rollBackTo(Mark mark) {
        claims.subList(mark.claims, claims.size()).clear();
        writes.clear();
        writes.putAll(mark.writes);
    }
}
