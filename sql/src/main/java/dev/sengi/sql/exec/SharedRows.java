package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.spill.RowBuffer;
import dev.sengi.sql.spill.Spillable;
import org.jspecify.annotations.Nullable;

/** The rows of a query or a write, computed once and no further than some reader has asked. */
public final class SharedRows {
    private final Execution run;
    private final Node root;
    private final int rootSlot;
    private final OuterRows outerRows;
    private final RunVariable<Progress> progress;

    /** They are computed again when the outer slots change. */
    public SharedRows(Node root, int rootSlot, int[] outerSlots) {
        run = root.run;
        this.root = root;
        this.rootSlot = rootSlot;
        outerRows = new OuterRows(run, outerSlots);
        progress = new RunVariable<>(run);
    }

    private Progress current() {
        return outerRows.changed() ? progress.set(new Progress()) : requireNonNull(progress.get());
    }

    /** A reader, which puts the rows in a slot of its own. */
    public Node scan(int slot) {
        return new Node(run) {
            @Override
            public RowSource open() {
                Progress shared = current();
                return new RowSource() {
                    private long position;

                    @Override
                    public boolean next() {
                        run.session().checkCancelled();
                        if (position == shared.kept.size()) {
                            if (!shared.advance()) return false;
                            shared.kept.add(run.row(rootSlot));
                        }
                        run.frame[slot] = shared.kept.get(position++);
                        return true;
                    }
                };
            }
        };
    }

    /** A node without rows that runs a write to its end. No reader may come after it. */
    public Node finisher() {
        return new Node(run) {
            @Override
            public RowSource open() {
                Progress shared = current();
                while (shared.advance()) run.session().checkCancelled();
                return RowSource.EMPTY;
            }
        };
    }

    private final class Progress implements Spillable {
        final RowBuffer kept = new RowBuffer(run.workBytes());
        private @Nullable RowSource rows;

        boolean advance() {
            if (rows == null) rows = root.open();
            if (rows.next()) return true;
            rows = RowSource.EMPTY;
            return false;
        }

        @Override
        public void close() {
            kept.close();
        }
    }
}
