package dev.sengi.sql.exec;

import java.util.Locale;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Counts a node's openings, rows and time, for {@code explain analyze}. Other plans have none of these. */
final class Measured extends Node {
    static final class Totals {
        private long openings;
        private long rows;
        private long nanos;

        /** For batches, which several threads count. */
        synchronized void add(long moreRows, long moreNanos) {
            rows += moreRows;
            nanos += moreNanos;
        }
    }

    final Node input;
    private final RunVariable<Totals> totals = new RunVariable<>(run);

    Measured(Node input) {
        super(input.run, input);
        estimatedRows = input.estimatedRows;
        this.input = input;
    }

    @Override
    public RowSource open() {
        return openFirst(Long.MAX_VALUE);
    }

    @Override
    RowSource openFirst(long wanted) {
        Totals sum = totals(true);
        long opened = System.nanoTime();
        RowSource rows = input.openFirst(wanted);

        sum.nanos += System.nanoTime() - opened;
        return () -> {
            long asked = System.nanoTime();
            boolean found = rows.next();
            sum.nanos += System.nanoTime() - asked;
            if (found) sum.rows++;
            return found;
        };
    }

    Totals totals(boolean opening) {
        Totals known = totals.get();
        Totals sum = known != null ? known : totals.set(new Totals());
        if (opening) sum.openings++;
        return sum;
    }

    @Override
    boolean givesBatches() {
        return input.givesBatches();
    }

    @Override
    void forEachSlot(IntConsumer slots) {
        input.forEachSlot(slots);
    }

    @Override
    @Nullable
    TableScan asTableScan() {
        return input.asTableScan();
    }

    @Override
    boolean streamsTable() {
        return input.streamsTable();
    }

    String summary() {
        Totals sum = totals.get();
        if (sum == null) return "(never run)";
        return String.format(Locale.ROOT, "(rows=%d loops=%d time=%.3f ms)", sum.rows, sum.openings, sum.nanos / 1e6);
    }
}
