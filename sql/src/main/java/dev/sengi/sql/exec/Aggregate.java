package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Context;
import dev.sengi.expression.RowAccumulator;
import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowSerializer;
import dev.sengi.sql.spill.RowSorter;
import dev.sengi.sql.spill.RowTable;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives one row for each group: the aggregates' results in a slot, and the group's first input row back in its own
 * slots, so that grouped expressions are computed from it as they stand.
 *
 * <p>Groups are hashed until memory is full. Rows of any further group are sorted, and aggregated one group at a time.
 * The arguments of ordered aggregates wait in one sort for all groups, by group, call and order, until their group is given.
 */
public final class Aggregate extends Node {
    private static final int ACCUMULATOR_BYTES = 64;

    private final class Group {
        final long number;
        final @Nullable Object[] firstRows;

        /** For an ordered call, a {@link Waiting}. */
        final RowAccumulator[] accumulators = new RowAccumulator[calls.length];

        Group(long number, @Nullable Object[] firstRows) {
            this.number = number;
            this.firstRows = firstRows;
            for (int i = 0; i < calls.length; i++) accumulators[i] = calls[i].order == null ? start(i) : new Waiting();
        }
    }

    /** Counts the rows that wait in the sort. */
    private static final class Waiting implements RowAccumulator {
        private long rows;

        @Override
        public void add(@Nullable Object[] arguments, Context context) {
            rows++;
        }

        @Override
        public Long result() {
            return rows;
        }
    }

    final Node input;
    final int[] inputSlots;
    final @Nullable KeyMaker keys;
    final AggregateCall[] calls;
    final int slot;
    private final RunVariable<RowSorter> overflow = new RunVariable<>(run);
    private final RunVariable<RowSorter> orderedValues = new RunVariable<>(run);
    private final RunVariable<RowTable> distinctValues = new RunVariable<>(run);

    /** Without keys there is exactly one group, even of no rows. The calls are in the order of their positions. */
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
        if (givesBatches()) return BatchOpening.rows(this);
        overflow.clear();
        orderedValues.clear();
        distinctValues.clear();
        return new Opening(input.open());
    }

    @Override
    boolean givesBatches() {
        if (keys == null ? !input.givesBatches() : !input.isLarge()) return false;
        return Arrays.stream(calls).allMatch(call -> call.order == null && !call.function.isOrderedSet())
                && ExpressionReads.suitBatches(expressions());
    }

    /** All that it evaluates for a row. */
    List<Scalar> expressions() {
        List<Scalar> all = new ArrayList<>(keys == null ? List.of() : keys.values());
        for (AggregateCall call : calls) {
            if (call.filter != null) all.add(call.filter);
            all.addAll(List.of(call.arguments));
        }
        return all;
    }

    @Override
    void forEachSlot(IntConsumer slots) {
        if (keys != null) Arrays.stream(inputSlots).forEach(slots);
        slots.accept(slot);
    }

    private RowAccumulator start(int call) {
        return calls[call].function.start();
    }

    private final class Opening implements RowSource {
        private final @Nullable Object[][] arguments = new Object[calls.length][];
        private final Iterator<Group> hashed;
        private long groupCount;
        private @Nullable RowSorter sorter;
        private RowSorter.@Nullable Entry nextSorted;

        Opening(RowSource rows) {
            for (int i = 0; i < calls.length; i++) arguments[i] = new Object[calls[i].arguments.length];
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
            @Nullable Object[] results = new Object[calls.length == 0 ? 0 : calls[calls.length - 1].position + 1];
            for (int i = 0; i < calls.length; i++) {
                RowAccumulator state = group.accumulators[i];
                results[calls[i].position] =
                        (state instanceof Waiting waiting ? inOrder(i, waiting.rows) : state).result();
            }
            run.restore(inputSlots, group.firstRows);
            run.frame[slot] = results;
            return true;
        }

        private RowAccumulator inOrder(int call, long rows) {
            RowAccumulator state = start(call);
            state.expect(rows);
            for (long i = 0; i < rows; i++) {
                run.session().checkCancelled();
                state.add(
                        requireNonNull(requireNonNull(orderedValues.get()).next())
                                .row(),
                        run);
            }
            return state;
        }

        private @Nullable Group nextSortedGroup() {
            RowSorter.Entry first = nextSorted;
            if (first == null) return null;
            orderedValues.clear();
            Group group = new Group(groupCount++, first.row());
            while (nextSorted != null && nextSorted.key().equals(first.key())) {
                run.restore(inputSlots, nextSorted.row());
                accumulate(group);
                nextSorted = requireNonNull(sorter).next();
            }
            return group;
        }

        private void accumulate(Group group) {
            for (int i = 0; i < calls.length; i++) {
                AggregateCall call = calls[i];
                @Nullable Object[] values = arguments[i];
                if (!call.read(run, values) || (call.distinct && !isNew(group, i, values))) continue;
                group.accumulators[i].add(values, run);
                if (call.order != null) putAside(keyOf(group, i).followedBy(call.order.make()), values.clone());
            }
        }
    }

    private Key keyOf(Group group, int call) {
        return KeyMaker.keyOf(List.of(SqlTypes.BIGINT), group.number * calls.length + call);
    }

    private void putAside(Key key, @Nullable Object[] values) {
        RowSorter waiting = orderedValues.get();
        if (waiting == null) waiting = orderedValues.set(run.newSorter(Long.MAX_VALUE));
        waiting.add(key, values);
    }

    private boolean isNew(Group group, int call, @Nullable Object[] values) {
        RowTable seen = distinctValues.get();
        if (seen == null) seen = distinctValues.set(new RowTable(run.workBytes()));
        Key key = keyOf(group, call).followedBy(KeyMaker.keyOf(calls[call].argumentTypes, values));
        return seen.addIfAbsent(key, new Object[0]);
    }
}
