package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowBuffer;
import dev.sengi.sql.spill.RowTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Hashes its right side and looks up each left row there. Last come the right rows that none has matched. */
public final class FullJoin extends Node {
    /** One side, with the slots that it fills and its half of the equalities, of which there may be none. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Side(Node node, int[] slots, KeyMaker key) {
        HashJoin.Side asHashed() {
            return new HashJoin.Side(node, slots, key.values());
        }
    }

    private static final @Nullable Object[] PRESENT = {};

    final Side left;
    final Side right;
    final @Nullable Scalar condition;
    final int slot;
    private final RunVariable<RowTable> table = new RunVariable<>(run);
    private final RunVariable<RowBuffer> unmatched = new RunVariable<>(run);

    /** The slot only shows that there is a row. */
    public FullJoin(Side left, Side right, @Nullable Scalar condition, int slot) {
        super(left.node.run, left.node, right.node);
        this.left = left;
        this.right = right;
        this.condition = condition;
        this.slot = slot;
    }

    @Override
    public RowSource open() {
        if (givesBatches()) return BatchOpening.rows(this);
        RowTable numbered = table.set(new RowTable(run.workBytes()));
        int count = 0;
        for (RowSource rows = right.node.open(); rows.next(); count = Math.incrementExact(count))
            numbered.add(right.key.make(), new Object[] {count, run.save(right.slots)});
        return new Opening(numbered);
    }

    @Override
    boolean givesBatches() {
        return HashJoin.suitsBatches(left.asHashed(), right.asHashed(), condition);
    }

    @Override
    void forEachSlot(IntConsumer slots) {
        Arrays.stream(left.slots).forEach(slots);
        Arrays.stream(right.slots).forEach(slots);
        slots.accept(slot);
    }

    private final class Opening implements RowSource {
        private final RowTable numbered;
        private final BitSet matched = new BitSet();
        private final RowSource leftRows = left.node.open();
        private RowTable.@Nullable Matches candidates;
        private @Nullable RowBuffer rest;
        private long restGiven;

        Opening(RowTable numbered) {
            this.numbered = numbered;
        }

        @Override
        public boolean next() {
            run.frame[slot] = PRESENT;
            if (rest == null) {
                if (nextMatch() || nextLeftRow()) return true;
                rest = unmatchedRows();
            }
            if (restGiven == rest.size()) return false;
            run.clear(left.slots);
            run.restore(right.slots, rest.get(restGiven++));
            return true;
        }

        private boolean nextLeftRow() {
            if (!leftRows.next()) return false;
            Key key = left.key.makeUnlessNull();
            candidates = key == null ? null : numbered.find(key);
            if (!nextMatch()) run.clear(right.slots);
            return true;
        }

        private boolean nextMatch() {
            while (candidates != null) {
                run.session().checkCancelled();
                @Nullable Object[] entry = candidates.next();
                if (entry == null) break;
                run.restore(right.slots, rowsOf(entry));
                if (!run.holds(condition)) continue;
                matched.set(numberOf(entry));
                return true;
            }
            candidates = null;
            return false;
        }

        private RowBuffer unmatchedRows() {
            RowBuffer rows = unmatched.set(new RowBuffer(run.workBytes()));
            numbered.forEach((key, entry) -> {
                run.session().checkCancelled();
                if (!matched.get(numberOf(entry))) rows.add(rowsOf(entry));
            });
            return rows;
        }
    }

    private static int numberOf(@Nullable Object[] entry) {
        return (Integer) requireNonNull(entry[0]);
    }

    private static @Nullable Object[] rowsOf(@Nullable Object[] entry) {
        return (Object[]) requireNonNull(entry[1]);
    }
}
