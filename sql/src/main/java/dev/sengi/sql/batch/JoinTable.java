package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import java.util.Arrays;

/** The hashed side of a join. Lanes share it, and change nothing in it but the marks. */
final class JoinTable {
    static final int NONE = KeyTable.ABSENT;

    final BatchStore rows;

    /** For each row, whether it has had a match. Marks are only ever set, so lanes may race. */
    final boolean[] marks;

    private final KeyTable keys;
    private final KeyFilter filter;

    /** For each key its first row, and for each row the next with its key. Empty if no two rows have one key. */
    private final int[] firstRows;

    private final int[] nextRows;

    JoinTable(BatchRun run, BatchStore rows, int[] keyColumns, boolean marked) {
        this.rows = rows;
        marks = new boolean[marked ? rows.size() : 0];
        keys = new KeyTable(keyColumns.length, rows.size());
        filter = new KeyFilter(rows.size());
        int[] entries = enter(run, keyColumns);
        boolean unique = keys.size() == rows.size();
        firstRows = new int[unique ? 0 : keys.size()];
        nextRows = unique ? firstRows : entries;
        Arrays.fill(firstRows, NONE);
        for (int row = nextRows.length - 1; row >= 0; row--) {
            int entry = entries[row];
            nextRows[row] = firstRows[entry];
            firstRows[entry] = row;
        }
    }

    /** About how much heap a table takes beside its rows. */
    static long overhead(long rows, int keyWidth) {
        return rows * (KeyTable.entryBytes(keyWidth) + 2 * Integer.BYTES);
    }

    /** Returns each row's entry. */
    private int[] enter(BatchRun run, int[] keyColumns) {
        int[] all = new int[rows.size()];
        int[] entries = new int[BATCH_ROWS];
        KeyWords words = new KeyWords(keyColumns.length);
        BatchSource reader = rows.reader();
        int done = 0;
        for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
            run.context.checkCancelled();
            words.encode(batch, keyColumns, batch.selection);
            keys.intern(words, batch.selection, entries);
            filter.add(words.hashes, batch.selection);
            System.arraycopy(entries, 0, all, done, batch.selection.count);
            done += batch.selection.count;
        }
        return all;
    }

    /** Keeps the probing rows whose keys are here, and puts in each one's place in the array the first row with its key. */
    void lookUp(KeyWords words, SelectionVector probing, int[] found) {
        filter.narrow(words.hashes, probing);
        keys.find(words, probing, found);
        int kept = 0;
        for (int i = 0; i < probing.count; i++) {
            int row = probing.rows[i];
            if (found[row] == NONE) continue;
            if (firstRows.length > 0) found[row] = firstRows[found[row]];
            probing.rows[kept++] = row;
        }
        probing.count = kept;
    }

    int nextRow(int row) {
        return nextRows.length == 0 ? NONE : nextRows[row];
    }
}
