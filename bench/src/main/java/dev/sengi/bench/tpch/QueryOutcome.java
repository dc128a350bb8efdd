package dev.sengi.bench.tpch;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one database did on one query.
 *
 * @param rows null if it failed or ran out of time. Numbers are doubles, and all else is text.
 * @param millis the measured times; the limit if it ran out of time, and none if it failed
 */
record QueryOutcome(
        @Nullable List<List<Object>> rows,
        List<Double> millis,
        @Nullable String failure) implements Serializable {
    /** Wide enough for SQLite's floating-point sums and for the digits to which H2 divides. */
    private static final double TOLERANCE = 1e-8;

    /** Where two answers first differ, or null if they agree. */
    static @Nullable String difference(List<List<Object>> ours, List<List<Object>> theirs) {
        if (ours.size() != theirs.size()) return ours.size() + " rows against " + theirs.size();
        for (int i = 0; i < ours.size(); i++) {
            if (!agree(ours.get(i), theirs.get(i)))
                return "row " + (i + 1) + " is " + ours.get(i) + " against " + theirs.get(i);
        }
        return null;
    }

    private static boolean agree(List<Object> ours, List<Object> theirs) {
        if (ours.size() != theirs.size()) return false;
        for (int i = 0; i < ours.size(); i++) {
            boolean same = (ours.get(i) instanceof Double one && theirs.get(i) instanceof Double other)
                    ? Math.abs(one - other) <= TOLERANCE * Math.max(1, Math.abs(other))
                    : ours.get(i).equals(theirs.get(i));
            if (!same) return false;
        }
        return true;
    }
}
