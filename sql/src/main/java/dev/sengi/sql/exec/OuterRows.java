package dev.sengi.sql.exec;

import org.jspecify.annotations.Nullable;

/** Tells when something computed from outer rows must be computed again: in a new run, or for other rows. */
final class OuterRows {
    private final Execution run;
    private final int[] slots;
    private final RunVariable<@Nullable Object[]> seen;

    OuterRows(Execution run, int[] slots) {
        this.run = run;
        this.slots = slots;
        seen = new RunVariable<>(run);
    }

    boolean areNone() {
        return slots.length == 0;
    }

    /** Whether they have changed since the last call. */
    boolean changed() {
        @Nullable Object[] rows = seen.get();
        if (rows != null && areStill(rows)) return false;
        seen.set(run.save(slots));
        return true;
    }

    @SuppressWarnings("ReferenceEquality") // Rows never change, so the same array means the same values.
    private boolean areStill(@Nullable Object[] rows) {
        for (int i = 0; i < slots.length; i++) {
            if (run.frame[slots[i]] != rows[i]) return false;
        }
        return true;
    }
}
