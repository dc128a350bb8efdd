package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.spill.RowSorter;
import org.jspecify.annotations.Nullable;

/** Orders its input, carrying the given slots along. */
public final class Sort extends Node {
    private final Node input;
    private final KeyMaker keys;
    private final int[] slots;
    private long wanted = Long.MAX_VALUE;
    private @Nullable RowSorter sorter;

    public Sort(Node input, KeyMaker keys, int[] slots) {
        super(input.run, input);
        this.input = input;
        this.keys = keys;
        this.slots = slots;
        run.atEnd(this::drop);
    }

    /** Promises to read no more rows than this after the next opening. */
    void keepOnly(long rows) {
        wanted = rows;
    }

    @Override
    public void open() {
        drop();
        RowSorter rows = run.newSorter(wanted);
        sorter = rows;
        input.open();
        while (input.next()) rows.add(keys.make(run), run.save(slots));
    }

    @Override
    public boolean next() {
        RowSorter.Entry entry = requireNonNull(sorter).next();
        if (entry != null) run.restore(slots, entry.row());
        return entry != null;
    }

    private void drop() {
        if (sorter != null) sorter.close();
        sorter = null;
    }
}
