package dev.sengi.sql.exec;

import dev.sengi.error.SengiException;
import dev.sengi.spi.Command;
import dev.sengi.spi.RowBatch;
import dev.sengi.spi.WriteEvent;

/** Stores the rows that its input puts in the table's slot, many at a time, and gives each with its defaults filled in. */
public final class InsertInBatches extends Node {
    private final Node input;
    private final StoredTable table;
    private final boolean overridesSystemValues;

    /** Neither the input nor what reads the result may look for the new rows in the table. */
    public InsertInBatches(Node input, StoredTable table, boolean overridesSystemValues) {
        super(input.run, input);
        this.input = input;
        this.table = table;
        this.overridesSystemValues = overridesSystemValues;
    }

    @Override
    public RowSource open() {
        Command command = run.command();
        if (overridesSystemValues) command.overrideSystemValues();
        command.startWrite(table.view(), WriteEvent.INSERT);
        RowBatch batch = command.batch(table.view(), false);
        RowSource rows = input.open();
        return () -> {
            try {
                while (rows.next()) {
                    if (batch.add(run.row(table.slot()), 0)) return true;
                }
            } catch (SengiException e) {
                batch.flush();
                throw e;
            }
            batch.flush();
            return false;
        };
    }
}
