package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowSorter;
import dev.sengi.sql.spill.RowTable;
import dev.sengi.sql.spill.Rows;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives one row for each group: the aggregates' results in a slot, and the group's first input row back in its own
 * slots, so that grouped expressions are computed from it as they stand.
 *
 * <p>Groups are hashed until memory is full. Rows of any further group are sorted, and aggregated one group at a time.
 */
public final class Aggregate extends Node {
    private static final int ACCUMULATOR_BYTES = 64;

    private final class Group {
        final long number = groupCount++;
        final @Nullable Object[] firstRows;
        final Accumulator[] accumulators = new Accumulator[calls.length];

        Group(@Nullable Object[] firstRows) {
            this.firstRows = firstRows;
            for (int i = 0; i < calls.length; i++) accumulators[i] = calls[i].start();
        }
    }

    private final Node input;
    private final int[] inputSlots;
    private final @Nullable KeyMaker keys;
    private final AggregateCall[] calls;
    private final int slot;
    private long groupCount;
    private Iterator<Group> hashed = Collections.emptyIterator();
    private @Nullable RowSorter overflow;
    private RowSorter.@Nullable Entry nextSorted;
    private @Nullable RowTable distinctValues;

    /** Without keys there is exactly one group, even of no rows. */
    public Aggregate(Node input, int[] inputSlots, @Nullable KeyMaker keys, List<AggregateCall> calls, int slot) {
        super(input.run, input);
        this.input = input;
        this.inputSlots = inputSlots;
        this.keys = keys;
        this.calls = calls.toArray(AggregateCall[]::new);
        this.slot = slot;
        run.atEnd(this::drop);
    }

    @Override
    public void open() {
        drop();
        input.open();
        if (keys != null) {
            hash(keys);
            return;
        }
        Group all = new Group(new Object[inputSlots.length]);
        while (input.next()) accumulate(all);
        hashed = List.of(all).iterator();
    }

    private void hash(KeyMaker groupKeys) {
        Map<Key, Group> groups = new LinkedHashMap<>();
        long bytes = 0;
        while (input.next()) {
            Key key = groupKeys.make(run);
            Group group = groups.get(key);
            if (group == null && bytes > run.workBytes()) {
                if (overflow == null) overflow = run.newSorter(Long.MAX_VALUE);
                overflow.add(key, run.save(inputSlots));
                continue;
            }
            if (group == null) {
                group = new Group(run.save(inputSlots));
                groups.put(key, group);
                bytes += key.heapBytes() + Rows.heapBytes(group.firstRows) + ACCUMULATOR_BYTES * (calls.length + 1L);
            }
            accumulate(group);
        }
        hashed = groups.values().iterator();
        if (overflow != null) nextSorted = overflow.next();
    }

    private void accumulate(Group group) {
        for (int i = 0; i < calls.length; i++) {
            Object value = run.value(calls[i].argument());
            if (value != null && (!calls[i].distinct() || isNew(group, i, value))) group.accumulators[i].add(value);
        }
    }

    private boolean isNew(Group group, int call, Object value) {
        if (distinctValues == null) distinctValues = new RowTable(run.workBytes());
        return distinctValues.addIfAbsent(KeyMaker.keyOf(group.number * calls.length + call, value), new Object[0]);
    }

    @Override
    public boolean next() {
        Group group = hashed.hasNext() ? hashed.next() : nextSortedGroup();
        if (group == null) return false;
        @Nullable Object[] results = new Object[calls.length];
        for (int i = 0; i < results.length; i++) results[i] = group.accumulators[i].result();
        run.restore(inputSlots, group.firstRows);
        run.frame[slot] = results;
        return true;
    }

    private @Nullable Group nextSortedGroup() {
        RowSorter.Entry first = nextSorted;
        if (first == null) return null;
        Group group = new Group(first.row());
        while (nextSorted != null && nextSorted.key().equals(first.key())) {
            run.restore(inputSlots, nextSorted.row());
            accumulate(group);
            nextSorted = requireNonNull(overflow).next();
        }
        return group;
    }

    private void drop() {
        hashed = Collections.emptyIterator();
        nextSorted = null;
        if (overflow != null) overflow.close();
        overflow = null;
        if (distinctValues != null) distinctValues.close();
        distinctValues = null;
    }
}
