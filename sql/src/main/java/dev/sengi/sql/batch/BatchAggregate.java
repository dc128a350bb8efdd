package dev.sengi.sql.batch;

import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.RowAccumulator;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.type.ColumnVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Groups by hashing. It gives each group's first row, as far as that is needed, and the aggregates' results in a slot.
 *
 * <p>If no result depends on the order of its rows, each lane fills a table of its own, and those are merged. Once the
 * groups fill the memory, the rows of any further group go to {@link Partitions}, each of which is then grouped alike.
 */
public final class BatchAggregate {
    /** An aggregate whose rows need no sorting, and where its result goes in the row of results. */
    public record Call(
            ResolvedCall function,
            boolean distinct,
            @Nullable Scalar filter,
            int position) {}

    private final BatchRun run;
    private final int[] keyColumns;
    private final int[] keptColumns;
    private final List<GroupCall.Placed> calls = new ArrayList<>();
    private final Flow prepared;
    private final List<Place> layout = new ArrayList<>();

    private BatchAggregate(Flow input, List<Scalar> keys, List<Call> given, int slot, Set<Place> needed) {
        run = input.run;
        Projection projection = new Projection(input);
        keptColumns = projection.keep(keys.isEmpty() ? Set.of() : needed);
        keyColumns = projection.addAll(keys);
        for (Call call : given) {
            Scalar filter = call.filter;
            int filterColumn = filter == null ? GroupCall.UNFILTERED : projection.add(filter);
            List<Scalar> arguments = call.function.arguments().stream()
                    .map(argument -> filter == null ? argument : Scalars.call("case", filter, argument))
                    .toList();
            calls.add(new GroupCall.Placed(call, projection.addAll(arguments), filterColumn));
        }
        prepared = projection.flow();
        for (int column : keptColumns) layout.add(prepared.layout.get(column));
        for (Call call : given) layout.add(Place.value(slot, call.position, call.function.type()));
        layout.add(Place.presence(slot, given.isEmpty() ? 0 : given.get(given.size() - 1).position + 1));
    }

    /** Without keys there is exactly one group, even of no rows, and nothing of the input is kept. */
    public static Flow flow(Flow input, List<Scalar> keys, List<Call> calls, int slot, Set<Place> needed) {
        BatchAggregate aggregate = new BatchAggregate(input, keys, calls, slot, needed);
        return aggregate.grouped(aggregate.prepared, 0);
    }

    private Flow grouped(Flow input, int level) {
        return Flow.deferred(run, layout, () -> {
            Gather batches = Gather.all(input);
            GroupTable table = newTable();
            int[] order = isMergeable() ? fillInLanes(table, batches) : new int[0];
            Partitions overflow = fill(table, batches, level);
            for (GroupCall call : table.calls) call.finish();
            Flow held = NumberedRows.flow(
                    run,
                    layout,
                    table.size(),
                    position -> position < order.length ? order[position] : position,
                    (column, groups, rows, into) -> load(table, column, groups, rows, into));
            if (overflow == null) return held;
            return held.then(() -> overflow.each(layout, number -> grouped(overflow.flow(number), level + 1)));
        });
    }

    private GroupTable newTable() {
        return new GroupTable(run, prepared.layout, keyColumns, keptColumns, calls);
    }

    private boolean isMergeable() {
        return calls.stream()
                .map(GroupCall.Placed::call)
                .allMatch(call -> !call.distinct && call.function.start() instanceof RowAccumulator.Mergeable);
    }

    /** Until the lanes' tables fill the memory. Returns the order in which one lane would have met the groups. */
    private int[] fillInLanes(GroupTable first, Gather batches) {
        List<GroupTable> tables = new ArrayList<>(List.of(first));
        AtomicLong room = new AtomicLong(run.workBytes);
        batches.feed(lane -> {
            while (tables.size() <= lane) tables.add(newTable());
            GroupTable own = tables.get(lane);
            return (batch, morsel) -> {
                long before = own.bytes();
                own.add(batch, morsel);
                long grown = own.bytes() - before;
                return grown == 0 || room.addAndGet(-grown) > 0;
            };
        });
        return tables.size() == 1 ? new int[0] : merge(tables);
    }

    /** The groups that a lane first met in one morsel. The targets are null for the lane that the others merge into. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Newcomers(long morsel, int from, int to, int @Nullable [] targets) {}

    private static int[] merge(List<GroupTable> tables) {
        GroupTable merged = tables.get(0);
        List<Newcomers> all = new ArrayList<>();
        for (int lane = 0; lane < tables.size(); lane++) {
            GroupTable table = tables.get(lane);
            int[] targets = lane == 0 ? null : merged.merge(table);
            int end = table.size();
            for (int i = table.arrivals.size() - 1; i >= 0; i--) {
                GroupTable.Arrival arrival = table.arrivals.get(i);
                all.add(new Newcomers(arrival.morsel(), arrival.firstGroup(), end, targets));
                end = arrival.firstGroup();
            }
        }
        all.sort(Comparator.comparingLong(Newcomers::morsel));
        int[] order = new int[merged.size()];
        boolean[] placed = new boolean[order.length];
        int count = 0;
        for (Newcomers some : all) {
            for (int own = some.from; own < some.to; own++) {
                int group = some.targets == null ? own : some.targets[own];
                if (!placed[group]) order[count++] = group;
                placed[group] = true;
            }
        }
        return order;
    }

    /** Adds the remaining batches. Returns the rows whose groups had no room, if there are any. */
    private @Nullable Partitions fill(GroupTable table, Gather batches, int level) {
        Partitions overflow = null;
        for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
            if (overflow == null && keyColumns.length > 0 && table.bytes() > run.workBytes)
                overflow = new Partitions(run, prepared.layout, level);
            if (overflow == null) table.add(batch, batches.morsel());
            else table.addKnown(batch, overflow);
        }
        if (overflow != null) overflow.finish();
        return overflow;
    }

    private ColumnVector load(GroupTable table, int column, int[] groups, SelectionVector rows, ColumnVector into) {
        int call = column - keptColumns.length;
        if (call < 0) return table.firstRows.gather(column, groups, rows, into);
        if (call < calls.size()) table.calls[call].states.results(groups, rows, into);
        else Arrays.fill(into.startLongs(0), 1);
        return into;
    }
}
