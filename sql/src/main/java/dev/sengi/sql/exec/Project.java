package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import java.util.List;
import java.util.function.IntConsumer;

/** Computes a select list into a slot. */
public final class Project extends Node {
    final Node input;
    final int slot;
    final Scalar[] outputs;
    private final boolean inputIsReadLater;

    /** Its readers also find the input's rows in the frame. */
    public Project(Node input, int slot, List<Scalar> outputs) {
        this(input, slot, outputs, true);
    }

    /** @param inputIsReadLater whether its readers read the input's slots too, which must then be filled in whole */
    public Project(Node input, int slot, List<Scalar> outputs, boolean inputIsReadLater) {
        super(input.run, input);
        this.input = input;
        this.slot = slot;
        this.outputs = Leaves.carried(outputs);
        this.inputIsReadLater = inputIsReadLater;
    }

    @Override
    public RowSource open() {
        // Where every row of a table becomes a row of the result, batches would only be a detour.
        return input.asTableScan() == null && givesBatches() ? BatchOpening.rows(this) : project(input.open());
    }

    @Override
    RowSource openFirst(long rows) {
        return rows == Long.MAX_VALUE || (!streamsTable() && givesBatches()) ? open() : project(input.openFirst(rows));
    }

    private RowSource project(RowSource rows) {
        return () -> {
            if (!rows.next()) return false;
            run.frame[slot] = run.values(outputs);
            return true;
        };
    }

    @Override
    boolean givesBatches() {
        return input.givesBatches() && ExpressionReads.suitBatches(List.of(outputs));
    }

    @Override
    void forEachSlot(IntConsumer slots) {
        slots.accept(slot);
        if (inputIsReadLater) input.forEachSlot(slots);
    }

    @Override
    boolean streamsTable() {
        return input.streamsTable();
    }
}
