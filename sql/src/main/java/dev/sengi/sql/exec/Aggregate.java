package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Accumulator;
import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowSerializer;
import dev.sengi.sql.spill.RowSorter;
import dev.sengi.sql.spill.RowTable;
import java.util.Collection;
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
        final long number;
        final @Nullable Object[] firstRows;
        final Accumulator[] accumulators = new Accumulator[calls.length];

        Group(long number, @Nullable Object[] firstRows) {
            this.number = number;
            this.firstRows = firstRows;
            for (int i = 0; i < calls.length; i++) accumulators[i] = calls[i].start();
        }
    }

    private final Node input;
    private final int[] inputSlots;
    private final @Nullable KeyMaker keys;
    private final AggregateCall[] calls;
    private final int slot;
    private final RunVariable<RowSorter> overflow = new RunVariable<>(run);
    private final RunVariable<RowTable> distinctValues = new RunVariable<>(run);

    /** Without keys there is exactly one group, even of no rows. */
    public Aggregate(Node input, int[] inputSlots, @Nullable KeyMaker keys, List<AggregateCall> calls, int slot) {
        super(input.run, input);
        this.input = input;
        this.inputSlots = inputSlots;
        this.keys = keys;
        this.calls = calls.toArray(AggregateCall[]::new);
        this.slot = slot;
    }

    @Override
    public RowSource open() {
        overflow.clear();
        distinctValues.clear();
        return new Opening(input.open());
    }

    private final class Opening implements RowSource {
        private final Iterator<Group> hashed;
        private long groupCount;
        private @Nullable RowSorter sorter;
        private RowSorter.@Nullable Entry nextSorted;

        Opening(RowSource rows) {
            hashed = (keys == null ? List.of(whole(rows)) : hash(rows, keys)).iterator();
            if (sorter != null) nextSorted = sorter.next();
        }

        private Group whole(RowSource rows) {
            Group all = new Group(groupCount++, new Object[inputSlots.length]);
            while (rows.next()) accumulate(all);
            return all;
        }

        private Collection<Group> hash(RowSource rows, KeyMaker groupKeys) {
            Map<Key, Group> groups = new LinkedHashMap<>();
            long bytes = 0;
            while (rows.next()) {
                Key key = groupKeys.make();
                Group group = groups.get(key);
                if (group == null && bytes > run.workBytes()) {
                    if (sorter == null) sorter = overflow.set(run.newSorter(Long.MAX_VALUE));
                    sorter.add(key, run.save(inputSlots));
                    continue;
                }
                if (group == null) {
                    group = new Group(groupCount++, run.save(inputSlots));
                    groups.put(key, group);
                    bytes += key.heapBytes()
                            + RowSerializer.heapBytes(group.firstRows)
                            + ACCUMULATOR_BYTES * (calls.length + 1L);
                }
                accumulate(group);
            }
            return groups.values();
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
            Group group = new Group(groupCount++, first.row());
            while (nextSorted != null && nextSorted.key().equals(first.key())) {
                run.restore(inputSlots, nextSorted.row());
                accumulate(group);
                nextSorted = requireNonNull(sorter).next();
            }
            return group;
        }
    }

    private void accumulate(Group group) {
        for (int i = 0; i < calls.length; i++) {
            Object value = run.value(calls[i].argument());
            if (value != null && (!calls[i].distinct() || isNew(group, i, value))) group.accumulators[i].add(value);
        }
    }

    private boolean isNew(Group group, int call, Object value) {
        RowTable seen = distinctValues.get();
        if (seen == null) seen = distinctValues.set(new RowTable(run.workBytes()));
        return seen.addIfAbsent(
                KeyMaker.keyOf(calls[call].distinctKeyTypes(), group.number * calls.length + call, value),
                new Object[0]);
    }
}
