package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import dev.sengi.type.ColumnVector;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Some rows of a batch, in ascending order. */
final class SelectionVector {
    private static final int[] ALL = IntStream.range(0, BATCH_ROWS).toArray();

    final int[] rows = new int[BATCH_ROWS];
    int count;

    void selectFirst(int wanted) {
        System.arraycopy(ALL, 0, rows, 0, wanted);
        count = wanted;
    }

    void copy(SelectionVector other) {
        System.arraycopy(other.rows, 0, rows, 0, other.count);
        count = other.count;
    }

    void add(int row) {
        rows[count++] = row;
    }

    /** Drops that row and all behind it. */
    void cutAt(int row) {
        while (count > 0 && rows[count - 1] >= row) count--;
    }

    /** Keeps the rows in which a boolean is true. */
    void keepTrue(ColumnVector condition) {
        long[] truths = condition.longs;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            rows[kept] = row;
            kept += (int) truths[row];
        }
        count = kept;
    }

    void dropNulls(ColumnVector values) {
        if (!values.hasNulls) return;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (!values.nulls[rows[i]]) rows[kept++] = rows[i];
        }
        count = kept;
    }

    /** Whether the vector has anything but nulls in these rows. */
    boolean hasValueIn(ColumnVector values) {
        for (int i = 0; i < count; i++) {
            if (!values.isNull(rows[i])) return true;
        }
        return false;
    }

    /** Starts the vector with nulls in these rows. */
    ColumnVector nullsIn(ColumnVector vector) {
        Arrays.fill(vector.startObjects(), null);
        vector.finishObjects(rows, count);
        return vector;
    }
}
