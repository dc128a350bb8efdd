package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.spi.Cursor;
import org.jspecify.annotations.Nullable;

/** Reads every row of a table. */
public final class TableScan extends Node {
    private final StoredTable table;
    private @Nullable Cursor cursor;

    public TableScan(Execution run, StoredTable table) {
        super(run);
        this.table = table;
    }

    @Override
    public void open() {
        cursor = run.command().scan(table.view(), table.wanted());
    }

    @Override
    public boolean next() {
        return table.advance(run, requireNonNull(cursor));
    }
}
