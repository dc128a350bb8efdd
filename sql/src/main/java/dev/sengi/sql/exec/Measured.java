package dev.sengi.sql.exec;

import java.util.Locale;

/** Counts a node's openings, rows and time, for {@code explain analyze}. Other plans have none of these. */
final class Measured extends Node {
    private static final class Totals {
        long openings;
        long rows;
        long nanos;
    }

    private final Node input;
    private final RunVariable<Totals> totals = new RunVariable<>(run);

    Measured(Node input) {
        super(input.run, input);
        this.input = input;
    }

    @Override
    public RowSource open() {
        return openFirst(Long.MAX_VALUE);
    }

    @Override
    RowSource openFirst(long wanted) {
        Totals known = totals.get();
        Totals sum = known != null ? known : totals.set(new Totals());
        long opened = System.nanoTime();
        RowSource rows = input.openFirst(wanted);
        sum.openings++;
        sum.nanos += System.nanoTime() - opened;
        return () -> {
            long asked = System.nanoTime();
            boolean found = rows.next();
            sum.nanos += System.nanoTime() - asked;
            if (found) sum.rows++;
            return found;
        };
    }

    String summary() {
        Totals sum = totals.get();
        if (sum == null) return "(never run)";
        return String.format(Locale.ROOT, "(rows=%d loops=%d time=%.3f ms)", sum.rows, sum.openings, sum.nanos / 1e6);
    }
}
