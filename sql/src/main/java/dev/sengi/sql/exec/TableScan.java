package dev.sengi.sql.exec;

import dev.sengi.spi.Cursor;

/** Reads every row of a table. */
public final class TableScan extends Node {
    private final StoredTable table;

    public TableScan(Execution run, StoredTable table) {
        super(run);
        this.table = table;
    }

    @Override
    public RowSource open() {
        Cursor cursor = run.command().scan(table.view(), table.wanted());
        return () -> table.advance(run, cursor);
    }
}
