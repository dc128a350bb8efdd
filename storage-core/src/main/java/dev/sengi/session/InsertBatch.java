package dev.sengi.session;

import dev.sengi.spi.RowBatch;
import dev.sengi.table.CompiledTable;
import dev.sengi.write.BatchWriter;
import dev.sengi.write.RowWriter;
import java.util.function.IntPredicate;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Decides which of a statement's rows are held back and stored together, and stores the others one by one. */
final class InsertBatch implements RowBatch {
    /** A short statement gains nothing, and if it fails its sequences stand exactly where PostgreSQL's would. */
    private static final int FIRST_ROWS_ALONE = 16;

    private final TableCommand command;
    private final Commands backend;
    private final CompiledTable table;
    private final boolean finishesEachRow;
    private @Nullable BatchWriter held;
    private final LongArrayList labels = new LongArrayList();
    private long added;
    private boolean metConflict;
    private long currentLabel;
    private long failedLabel = NO_FAILURE;

    InsertBatch(TableCommand command, Commands backend, CompiledTable table, boolean finishesEachRow) {
        this.command = command;
        this.backend = backend;
        this.table = table;
        this.finishesEachRow = finishesEachRow;
    }

    @Override
    public boolean add(@Nullable Object[] row, long label) {
        currentLabel = label;
        try {
            // A serializable transaction reports each write as it is made, and a routine may look for earlier rows.
            if (++added > FIRST_ROWS_ALONE
                    && !metConflict
                    && !backend.conflicts.isTracking()
                    && !table.runsRoutines()) {
                command.guard().run(() -> holdOrStore(row, label));
                return true;
            }
            boolean stored = command.insert(table, row);
            if (finishesEachRow) command.finish();
            return stored;
        } catch (RuntimeException e) {
            failedLabel = currentLabel;
            throw e;
        }
    }

    private void holdOrStore(@Nullable Object[] row, long label) {
        RowWriter writer = command.writer();
        BatchWriter batch = held;
        if (batch == null) held = batch = new BatchWriter(writer, table);
        writer.prepare(table, row);
        if (batch.tryHold(row)) {
            labels.addLong(label);
            if (batch.isFull()) storeHeld(batch);
        } else {
            storeHeld(batch);
            storeAlone(row, label);
        }
    }

    @Override
    public void flush() {
        BatchWriter batch = held;
        if (batch == null || labels.isEmpty()) return;
        try {
            command.guard().run(() -> storeHeld(batch));
        } catch (RuntimeException e) {
            failedLabel = currentLabel;
            throw e;
        }
    }

    private void storeHeld(BatchWriter batch) {
        if (labels.isEmpty()) return;
        try {
            currentLabel = labels.getLong(0);
            if (batch.tryStore(finishesEachRow && !table.outbound().isEmpty() ? parentCheck(batch) : null)) return;
            metConflict = true;
            for (int i = 0; i < labels.size(); i++) storeAlone(batch.row(i), labels.getLong(i));
        } finally {
            batch.clear();
            labels.clear();
        }
    }

    /** Begins the statement that stores the held rows, so that none of them passes for the parent of an earlier one. */
    private IntPredicate parentCheck(BatchWriter batch) {
        RowWriter writer = command.writer();
        int storing = writer.nextCommand();
        return index -> {
            currentLabel = labels.getLong(index);
            return backend.constraints.tryLockParents(writer, table, batch.row(index), storing);
        };
    }

    private void storeAlone(@Nullable Object[] prepared, long label) {
        currentLabel = label;
        command.writer().insertPrepared(table, prepared);
        if (finishesEachRow) command.finish();
    }

    @Override
    public long failedLabel() {
        return failedLabel;
    }
}
