package dev.sengi.sql.exec;

import dev.sengi.sql.spill.RowSorter;

/** Orders its input, carrying the given slots along. */
public final class Sort extends Node {
    final Node input;
    final KeyMaker keys;
    final int[] slots;

    private final RunVariable<RowSorter> sorter = new RunVariable<>(run);

    public Sort(Node input, KeyMaker keys, int[] slots) {
        super(input.run, input);
        this.input = input;
        this.keys = keys;
        this.slots = slots;
    }

    @Override
    public RowSource open() {
        return openFirst(Long.MAX_VALUE);
    }

    @Override
    RowSource openFirst(long wanted) {
        if (input.givesBatches() && ExpressionReads.suitBatches(keys.values()))
            return BatchOpening.sorted(this, wanted);
        RowSorter sorted = sorter.set(run.newSorter(wanted));
        RowSource rows = input.open();
        while (rows.next()) sorted.add(keys.make(), run.save(slots));
        return () -> {
            RowSorter.Entry entry = sorted.next();
            if (entry != null) run.restore(slots, entry.row());
            return entry != null;
        };
    }
}
