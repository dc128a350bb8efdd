package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;

import java.util.ArrayList;
import java.util.List;

/** The groups that one lane has met, numbered in that order, each with its first row and its aggregates' states. */
final class GroupTable {
    /** The groups from a number on were first met in that morsel, up to the next such mark. */
    record Arrival(long morsel, int firstGroup) {}

    final BatchStore firstRows;
    final GroupCall[] calls;
    final List<Arrival> arrivals = new ArrayList<>();
    private final int[] keyColumns;
    private final KeyWords words;
    private final KeyTable keys;
    private final int[] groups = new int[BATCH_ROWS];
    private final SelectionVector strangers = new SelectionVector();
    private int capacity;

    /** Without keys it has one group from the start. */
    GroupTable(BatchRun run, List<Place> layout, int[] keyColumns, int[] keptColumns, List<GroupCall.Placed> placed) {
        this.keyColumns = keyColumns;
        firstRows = new BatchStore(layout, keptColumns);
        words = new KeyWords(keyColumns.length);
        keys = new KeyTable(keyColumns.length, 0);
        calls = placed.stream().map(call -> new GroupCall(run, call)).toArray(GroupCall[]::new);
        makeRoom();
    }

    int size() {
        return keyColumns.length == 0 ? 1 : keys.size();
    }

    long bytes() {
        long bytes = keys.bytes() + firstRows.bytes();
        for (GroupCall call : calls) bytes += call.states.bytes(size());
        return bytes;
    }

    private void makeRoom() {
        if (size() <= capacity) return;
        capacity = Math.max(size(), 2 * capacity);
        for (GroupCall call : calls) call.states.grow(capacity);
    }

    void add(Batch batch, long morsel) {
        if (keyColumns.length > 0) {
            int before = keys.size();
            words.encode(batch, keyColumns, batch.selection);
            keys.intern(words, batch.selection, groups);
            if (keys.size() > before) {
                if (arrivals.isEmpty() || arrivals.get(arrivals.size() - 1).morsel != morsel)
                    arrivals.add(new Arrival(morsel, before));
                keepFirstRows(batch);
                makeRoom();
            }
        }
        for (GroupCall call : calls) call.add(batch, groups);
    }

    /** New groups are numbered in the order of their first rows. */
    private void keepFirstRows(Batch batch) {
        strangers.count = 0;
        for (int i = 0; i < batch.selection.count; i++) {
            int row = batch.selection.rows[i];
            if (groups[row] == firstRows.size() + strangers.count) strangers.add(row);
        }
        firstRows.append(batch, strangers);
    }

    /** Adds the rows of the groups that are here, and puts off the others. */
    void addKnown(Batch batch, Partitions others) {
        SelectionVector rows = batch.selection;
        words.encode(batch, keyColumns, rows);
        keys.find(words, rows, groups);
        strangers.count = 0;
        for (int i = 0; i < rows.count; i++) {
            if (groups[rows.rows[i]] == KeyTable.ABSENT) strangers.add(rows.rows[i]);
        }
        others.add(batch, strangers, words.hashes);
        int kept = 0;
        for (int i = 0; i < rows.count; i++) {
            if (groups[rows.rows[i]] != KeyTable.ABSENT) rows.rows[kept++] = rows.rows[i];
        }
        rows.count = kept;
        for (GroupCall call : calls) call.add(batch, groups);
    }

    /** Takes over another lane's groups, and returns the number that each has here. */
    int[] merge(GroupTable other) {
        int[] targets = keyColumns.length == 0 ? new int[1] : keys.internAll(other.keys);
        BatchSource theirs = other.firstRows.reader();
        int done = 0;
        for (Batch batch = theirs.next(); batch != null; batch = theirs.next()) {
            strangers.count = 0;
            for (int row = 0; row < batch.selection.count; row++) {
                if (targets[done++] == firstRows.size() + strangers.count) strangers.add(row);
            }
            firstRows.appendOwnColumns(batch, strangers);
        }
        makeRoom();
        for (int i = 0; i < calls.length; i++) calls[i].states.merge(other.calls[i].states, targets);
        return targets;
    }
}
