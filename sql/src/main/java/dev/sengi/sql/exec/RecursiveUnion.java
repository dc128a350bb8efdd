package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.RowBuffer;
import dev.sengi.sql.spill.RowTable;
import dev.sengi.sql.spill.Spillable;
import dev.sengi.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows of a first query, and then those of a second again and again, each time over the rows of the round
 * before, until a round gives none. Those rows are in a slot as a {@link RowBuffer}, so that whatever was computed from
 * them is computed anew, as for another outer row.
 */
public final class RecursiveUnion extends Node {
    private final Node initial;
    private final Node recursive;
    private final int slot;
    private final int workSlot;
    private final @Nullable List<SqlType<?>> types;
    private final RunVariable<Opening> opening = new RunVariable<>(run);

    /** Both queries put their rows in the slot. Given the columns, it drops repeated rows. */
    public RecursiveUnion(
            Node initial, Node recursive, int slot, int workSlot, @Nullable List<Scalar> distinctColumns) {
        super(initial.run, initial, recursive);
        this.initial = initial;
        this.recursive = recursive;
        this.slot = slot;
        this.workSlot = workSlot;
        types = distinctColumns == null ? null : KeyMaker.typesOf(distinctColumns);
    }

    @Override
    public RowSource open() {
        return opening.set(new Opening());
    }

    private final class Opening implements RowSource, Spillable {
        private final RowTable seen = new RowTable(run.workBytes());
        private RowBuffer previous = new RowBuffer(0);
        private RowBuffer round = new RowBuffer(run.workBytes());
        private RowSource rows = initial.open();

        @Override
        public boolean next() {
            while (true) {
                run.session().checkCancelled();
                if (!rows.next()) {
                    if (round.size() == 0) return false;
                    nextRound();
                } else if (types == null || seen.addIfAbsent(KeyMaker.keyOf(types, run.row(slot)), new Object[0])) {
                    round.add(run.row(slot));
                    return true;
                }
            }
        }

        private void nextRound() {
            previous.close();
            previous = round;
            round = new RowBuffer(run.workBytes());
            run.frame[workSlot] = previous;
            rows = recursive.open();
        }

        @Override
        public void close() {
            seen.close();
            previous.close();
            round.close();
        }
    }

    /** Reads the rows of the round before. */
    public static final class WorkTableScan extends Node {
        private final int slot;
        private final int workSlot;

        public WorkTableScan(Execution run, int slot, int workSlot) {
            super(run);
            this.slot = slot;
            this.workSlot = workSlot;
        }

        @Override
        public RowSource open() {
            RowBuffer rows = (RowBuffer) requireNonNull(run.frame[workSlot]);
            return new RowSource() {
                private long position;

                @Override
                public boolean next() {
                    if (position == rows.size()) return false;
                    run.frame[slot] = rows.get(position++);
                    return true;
                }
            };
        }
    }
}
