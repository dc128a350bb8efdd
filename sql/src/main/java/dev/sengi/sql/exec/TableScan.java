package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.spi.Cursor;
import java.util.function.IntConsumer;

/** Reads every row of a table. */
public final class TableScan extends Node {

    final StoredTable table;
    private final RunVariable<Cursor> latest = new RunVariable<>(run);

    public TableScan(Execution run, StoredTable table) {
        super(run);
        this.table = table;
    }

    @Override
    public RowSource open() {
        Cursor cursor = latest.set(run.command().scan(table.view(), table.wanted()));
        return () -> table.advance(run, cursor);
    }

    /** The address of the row that it gave last. */
    long lastRowId() {
        return requireNonNull(latest.get()).rowId();
    }

    @Override
    boolean givesBatches() {
        return run.isWorthBatches(table.view().pageCount());
    }

    @Override
    void forEachSlot(IntConsumer slots) {
        slots.accept(table.slot());
        if (table.idSlot() != StoredTable.NO_SLOT) slots.accept(table.idSlot());
    }

    @Override
    TableScan asTableScan() {
        return this;
    }
}
