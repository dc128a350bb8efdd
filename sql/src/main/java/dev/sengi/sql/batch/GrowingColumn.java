package dev.sengi.sql.batch;

import dev.sengi.sql.spill.RowSerializer;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.ColumnVector.Storage;
import dev.sengi.type.SqlType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies of any number of one column's values. It keeps their storage for as long as all have the same. */
final class GrowingColumn {
    final ColumnVector values;
    private int size;
    private int capacity;
    private int textBytes;
    private long objectBytes;
    private boolean hasValue;

    GrowingColumn(@Nullable SqlType<?> type) {
        values = new ColumnVector(type);
        values.storage = Storage.LONGS;
    }

    long bytes() {
        return (long) size * Long.BYTES + textBytes + objectBytes;
    }

    int textBytes() {
        return textBytes;
    }

    void clear() {
        if (values.hasNulls) Arrays.fill(values.nulls, false);
        Arrays.fill(values.objects, null);
        values.hasNulls = false;
        hasValue = false;
        size = 0;
        textBytes = 0;
        objectBytes = 0;
    }

    void append(ColumnVector from, SelectionVector rows) {
        boolean any = rows.hasValueIn(from);
        if (any && !hasValue) {
            values.storage = from.storage;
            values.scale = from.scale;
            hasValue = true;
        } else if (any
                && values.storage != Storage.OBJECTS
                && (from.storage != values.storage || from.scale != values.scale)) {
            turnToObjects();
        }
        makeRoom(size + rows.count);
        if (any) {
            switch (values.storage) {
                case LONGS -> appendLongs(from.longs, rows);
                case UTF8 -> appendText(from, rows);
                case OBJECTS -> appendObjects(from, rows);
            }
        }
        for (int i = 0; from.hasNulls && i < rows.count; i++) {
            if (from.nulls[rows.rows[i]]) values.setNull(size + i);
        }
        size += rows.count;
    }

    private void makeRoom(int rows) {
        if (rows > capacity) capacity = Math.max(rows, 2 * capacity);
        if (values.storage == Storage.OBJECTS) {
            if (values.objects.length < capacity) values.objects = Arrays.copyOf(values.objects, capacity);
        } else if (values.longs.length < capacity) {
            values.longs = Arrays.copyOf(values.longs, capacity);
        }
        if (values.nulls.length > 0 && values.nulls.length < capacity)
            values.nulls = Arrays.copyOf(values.nulls, capacity);
    }

    private void turnToObjects() {
        @Nullable Object[] objects = new Object[capacity];
        for (int i = 0; i < size; i++) objects[i] = values.get(i);
        values.objects = objects;
        values.storage = Storage.OBJECTS;
        values.longs = new long[0];
        values.text = new byte[0];
        textBytes = 0;
        objectBytes = RowSerializer.heapBytes(objects);
    }

    private void appendLongs(long[] from, SelectionVector rows) {
        long[] to = values.longs;
        for (int i = 0, at = size; i < rows.count; i++) to[at + i] = from[rows.rows[i]];
    }

    private void appendText(ColumnVector from, SelectionVector rows) {
        int needed = textBytes + Long.BYTES;
        for (int i = 0; i < rows.count; i++)
            needed = Math.addExact(needed, ColumnVector.length(from.longs[rows.rows[i]]));
        if (needed > values.text.length)
            values.text = Arrays.copyOf(values.text, Math.max(needed, 2 * values.text.length));
        for (int i = 0; i < rows.count; i++) {
            long slice = from.longs[rows.rows[i]];
            int length = ColumnVector.length(slice);
            System.arraycopy(from.text, ColumnVector.offset(slice), values.text, textBytes, length);
            values.longs[size + i] = ColumnVector.slice(textBytes, length);
            textBytes += length;
        }
    }

    private void appendObjects(ColumnVector from, SelectionVector rows) {
        for (int i = 0; i < rows.count; i++) {
            Object value = from.get(rows.rows[i]);
            values.objects[size + i] = value;
            objectBytes += RowSerializer.valueBytes(value);
        }
    }

    /** Gives each selected row the value whose number {@code sources} has for it, or for a negative one, null. */
    void gather(int[] sources, SelectionVector rows, ColumnVector into) {
        if (values.storage == Storage.OBJECTS || !hasValue) {
            @Nullable Object[] out = into.startObjects();
            for (int i = 0; i < rows.count; i++) {
                int row = rows.rows[i];
                out[row] = sources[row] < 0 || !hasValue ? null : values.objects[sources[row]];
            }
            into.finishObjects(rows.rows, rows.count);
            return;
        }
        long[] out = values.storage == Storage.UTF8 ? into.startText(values.text) : into.startLongs(values.scale);
        long[] from = values.longs;
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            int source = sources[row];
            if (source < 0 || values.isNull(source)) into.setNull(row);
            else out[row] = from[source];
        }
    }
}
