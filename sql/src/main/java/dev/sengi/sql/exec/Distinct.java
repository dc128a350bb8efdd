package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowSorter;
import dev.sengi.type.SqlType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Drops repeated rows. Each new row goes straight through while the keys seen fit in memory; after that, rows with
 * other keys are sorted, and come last.
 */
public final class Distinct extends Node {
    final Node input;
    final int slot;
    final List<SqlType<?>> types;
    private final RunVariable<RowSorter> overflow = new RunVariable<>(run);

    /** Compares the whole row in the slot, which holds those values. */
    public Distinct(Node input, int slot, List<Scalar> values) {
        super(input.run, input);
        this.input = input;
        this.slot = slot;
        this.types = KeyMaker.typesOf(values);
    }

    @Override
    public RowSource open() {
        if (givesBatches()) return BatchOpening.rows(this);
        overflow.clear();
        return new Opening(input.open());
    }

    @Override
    boolean givesBatches() {
        return input.givesBatches();
    }

    @Override
    void forEachSlot(IntConsumer slots) {
        slots.accept(slot);
    }

    private final class Opening implements RowSource {
        private final RowSource rows;
        private final Set<Key> seen = new HashSet<>();
        private long seenBytes;
        private @Nullable RowSorter sorter;
        private boolean inputDone;
        private @Nullable Key last;

        Opening(RowSource rows) {
            this.rows = rows;
        }

        @Override
        public boolean next() {
            while (!inputDone && rows.next()) {
                Key key = KeyMaker.keyOf(types, run.row(slot));
                if (seen.contains(key)) continue;
                if (seenBytes <= run.workBytes()) {
                    seen.add(key);
                    seenBytes += key.heapBytes();
                    return true;
                }
                if (sorter == null) sorter = overflow.set(run.newSorter(Long.MAX_VALUE));
                sorter.add(key, run.row(slot));
            }
            inputDone = true;
            return sorter != null && nextSorted(sorter);
        }

        private boolean nextSorted(RowSorter sorted) {
            for (RowSorter.Entry entry = sorted.next(); entry != null; entry = sorted.next()) {
                if (entry.key().equals(last)) continue;
                last = entry.key();
                run.frame[slot] = entry.row();
                return true;
            }
            return false;
        }
    }
}
