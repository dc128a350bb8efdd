package dev.sengi.sql.exec;

import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives rows that are all made when it is opened, as the catalog's are. */
public final class ListScan extends Node {
    private final int slot;
    private final Supplier<List<@Nullable Object[]>> source;

    public ListScan(Execution run, int slot, Supplier<List<@Nullable Object[]>> source) {
        super(run);
        this.slot = slot;
        this.source = source;
    }

    @Override
    public RowSource open() {
        Iterator<@Nullable Object[]> rows = source.get().iterator();
        return () -> {
            if (!rows.hasNext()) return false;
            run.frame[slot] = rows.next();
            return true;
        };
    }
}
