package dev.sengi.sql.batch;

import dev.sengi.type.ColumnVector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Copies of rows, as columns, numbered in the order of their adding. Once it is filled, threads may share it. */
final class BatchStore {
    final List<Place> layout;
    private final GrowingColumn[] columns;
    private final int[] sources;
    private int size;

    /** For all the columns of batches with that layout. */
    BatchStore(List<Place> layout) {
        this(layout, IntStream.range(0, layout.size()).toArray());
    }

    /** For some of them. */
    BatchStore(List<Place> from, int[] sources) {
        this.sources = sources;
        layout = new ArrayList<>(sources.length);
        columns = new GrowingColumn[sources.length];
        for (int i = 0; i < sources.length; i++) {
            layout.add(from.get(sources[i]));
            columns[i] = new GrowingColumn(from.get(sources[i]).type());
        }
    }

    int size() {
        return size;
    }

    /** Even a row without columns counts for something, so that a budget bounds their number. */
    long bytes() {
        long bytes = size;
        for (GrowingColumn column : columns) bytes += column.bytes();
        return bytes;
    }

    GrowingColumn column(int column) {
        return columns[column];
    }

    void append(Batch batch, SelectionVector rows) {
        for (int i = 0; i < columns.length; i++) columns[i].append(batch.column(sources[i]), rows);
        size += rows.count;
    }

    /** For a batch with this store's own layout, such as one from another store for the same columns. */
    void appendOwnColumns(Batch batch, SelectionVector rows) {
        for (int i = 0; i < columns.length; i++) columns[i].append(batch.column(i), rows);
        size += rows.count;
    }

    void clear() {
        for (GrowingColumn column : columns) column.clear();
        size = 0;
    }

    /** A reader of all the rows, in one morsel. */
    BatchSource reader() {
        NumberedRows rows = new NumberedRows(layout, size, size, number -> number, this::gather);
        rows.start(0);
        return rows;
    }

    ColumnVector gather(int column, int[] numbers, SelectionVector rows, ColumnVector into) {
        columns[column].gather(numbers, rows, into);
        return into;
    }
}
