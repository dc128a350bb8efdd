package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.RowSorter;
import dev.sengi.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An {@code intersect} or an {@code except}. It sorts the rows of both sides together, and counts each row's copies. */
public final class SetComparison extends Node {
    private static final @Nullable Object[] FROM_RIGHT = {};

    private final Node left;
    private final Node right;
    private final int slot;
    private final List<SqlType<?>> types;
    private final boolean intersect;
    private final boolean all;
    private final RunVariable<RowSorter> sorter = new RunVariable<>(run);

    /** Both sides put their rows in the slot. */
    public SetComparison(Node left, Node right, int slot, List<Scalar> columns, boolean intersect, boolean all) {
        super(left.run, left, right);
        this.left = left;
        this.right = right;
        this.slot = slot;
        types = KeyMaker.typesOf(columns);
        this.intersect = intersect;
        this.all = all;
    }

    @Override
    public RowSource open() {
        RowSorter sorted = sorter.set(run.newSorter(Long.MAX_VALUE));
        for (RowSource rows = left.open(); rows.next(); )
            sorted.add(KeyMaker.keyOf(types, run.row(slot)), new Object[] {run.row(slot)});
        for (RowSource rows = right.open(); rows.next(); ) sorted.add(KeyMaker.keyOf(types, run.row(slot)), FROM_RIGHT);
        return new Opening(sorted);
    }

    private long copiesKept(long inLeft, long inRight) {
        if (all) return intersect ? Math.min(inLeft, inRight) : Math.max(0, inLeft - inRight);
        return inLeft > 0 && intersect == (inRight > 0) ? 1 : 0;
    }

    private final class Opening implements RowSource {
        private final RowSorter sorted;
        private RowSorter.@Nullable Entry ahead;
        private @Nullable Object row;
        private long copies;

        Opening(RowSorter sorted) {
            this.sorted = sorted;
            ahead = sorted.next();
        }

        @Override
        public boolean next() {
            while (copies == 0) {
                RowSorter.Entry first = ahead;
                if (first == null) return false;
                long inLeft = 0;
                long inRight = 0;
                for (; ahead != null && ahead.key().equals(first.key()); ahead = sorted.next()) {
                    run.session().checkCancelled();
                    if (ahead.row().length == 0) inRight++;
                    else if (inLeft++ == 0) row = ahead.row()[0];
                }
                copies = copiesKept(inLeft, inRight);
            }
            copies--;
            run.frame[slot] = row;
            return true;
        }
    }
}
