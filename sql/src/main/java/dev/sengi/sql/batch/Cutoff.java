package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.type.BpcharType;
import dev.sengi.type.ColumnVector;
import java.util.Arrays;

/**
 * For a sort of which only the first rows are read: drops those that cannot be among them, judging by the first key
 * alone and before their other columns are loaded. It keeps the ranks of the best rows that it has seen.
 */
final class Cutoff {
    private final boolean descending;
    private final long nullRank;

    /** A heap with the worst rank on top, filled at first with the worst there is. */
    private final long[] best;

    private final long[] ranks = new long[BATCH_ROWS];
    private int scale;

    Cutoff(int wanted, boolean descending, boolean nullsFirst) {
        this.descending = descending;
        nullRank = nullsFirst ? Long.MIN_VALUE : Long.MAX_VALUE;
        best = new long[wanted];
        Arrays.fill(best, Long.MAX_VALUE);
    }

    void narrow(ColumnVector key, SelectionVector rows) {
        if (key.storage == ColumnVector.Storage.OBJECTS) return;
        if (key.scale != scale) Arrays.fill(best, Long.MAX_VALUE);
        scale = key.scale;
        for (int i = 0; i < rows.count; i++) ranks[i] = rankOf(key, rows.rows[i]);
        // From the better end, so that a table in the opposite order does not have each row displace another.
        boolean backwards = ranks[rows.count - 1] < ranks[0];
        for (int i = 0; i < rows.count; i++) {
            long rank = ranks[backwards ? rows.count - 1 - i : i];
            if (rank < best[0]) replaceWorst(rank);
        }
        int kept = 0;
        for (int i = 0; i < rows.count; i++) {
            if (ranks[i] <= best[0]) rows.rows[kept++] = rows.rows[i];
        }
        rows.count = kept;
    }

    /** A row with a higher rank sorts later. Equal ranks say nothing. */
    private long rankOf(ColumnVector key, int row) {
        if (key.isNull(row)) return nullRank;
        long rank = key.form != null ? key.form.ordered(key.longs[row]) : prefixOf(key, key.longs[row]);
        return descending ? ~rank : rank;
    }

    private static long prefixOf(ColumnVector key, long slice) {
        return ColumnVector.prefix(
                key.text, key.type instanceof BpcharType ? ColumnVector.unpadded(key.text, slice) : slice);
    }

    private void replaceWorst(long rank) {
        int at = 0;
        for (int child = 1; child < best.length; child = 2 * at + 1) {
            if (child + 1 < best.length && best[child + 1] > best[child]) child++;
            if (best[child] <= rank) break;
            best[at] = best[child];
            at = child;
        }
        best[at] = rank;
    }
}
