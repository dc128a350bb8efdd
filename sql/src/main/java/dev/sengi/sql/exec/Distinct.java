package dev.sengi.sql.exec;

import dev.sengi.sql.spill.Key;
import dev.sengi.sql.spill.RowSorter;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Drops repeated rows. Each new row goes straight through while the keys seen fit in memory; after that, rows with
 * other keys are sorted, and come last.
 */
public final class Distinct extends Node {
    private final Node input;
    private final int slot;
    private Set<Key> seen = new HashSet<>();
    private long seenBytes;
    private @Nullable RowSorter overflow;
    private boolean inputDone;
    private @Nullable Key last;

    /** Compares the whole row in the slot. */
    public Distinct(Node input, int slot) {
        super(input.run, input);
        this.input = input;
        this.slot = slot;
        run.atEnd(this::drop);
    }

    @Override
    public void open() {
        drop();
        input.open();
    }

    @Override
    public boolean next() {
        while (!inputDone && input.next()) {
            Key key = KeyMaker.keyOf(run.row(slot));
            if (seen.contains(key)) continue;
            if (seenBytes <= run.workBytes()) {
                seen.add(key);
                seenBytes += key.heapBytes();
                return true;
            }
            if (overflow == null) overflow = run.newSorter(Long.MAX_VALUE);
            overflow.add(key, run.row(slot));
        }
        inputDone = true;
        return overflow != null && nextSorted(overflow);
    }

    private boolean nextSorted(RowSorter sorter) {
        for (RowSorter.Entry entry = sorter.next(); entry != null; entry = sorter.next()) {
            if (entry.key().equals(last)) continue;
            last = entry.key();
            run.frame[slot] = entry.row();
            return true;
        }
        return false;
    }

    private void drop() {
        if (overflow != null) overflow.close();
        overflow = null;
        seen = new HashSet<>();
        seenBytes = 0;
        inputDone = false;
        last = null;
    }
}
