package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.type.StreamedValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that are read once, in the order in which they were added. A row's spooled values pass on with it. */
public final class RowQueue implements Spillable {
    /** While rows are small only one in so many is measured, which would else cost a tenth of reading them. */
    private static final int SAMPLE_ROWS = 8;

    private static final int SMALL_ROW_BYTES = 1024;

    private final long budgetBytes;

    /** Rows from {@link #first} up to {@link #end}. Most results have one, and each statement makes a queue. */
    private @Nullable Object[] held = new Object[1];

    private int first;
    private int end;
    private long heldBytes;
    private long rowBytes;
    private @Nullable Overflow overflow;

    /** An empty queue that keeps about so many bytes on the heap. */
    public RowQueue(long budgetBytes) {
        this.budgetBytes = budgetBytes;
    }

    /** Whether the next row would go to a file. */
    public boolean isFull() {
        return heldBytes > budgetBytes || overflow != null;
    }

    /** Adds a row at the end. */
    public void add(@Nullable Object[] row) {
        if (isFull()) {
            if (overflow == null) overflow = new Overflow();
            overflow.add(row);
            return;
        }
        if (rowBytes > SMALL_ROW_BYTES || (end - first) % SAMPLE_ROWS == 1) rowBytes = RowSerializer.heapBytes(row);
        heldBytes += rowBytes;
        if (end == held.length) makeRoom();
        held[end++] = row;
    }

    private void makeRoom() {
        int count = end - first;
        @Nullable Object[] roomier = new Object[count < 1024 ? 8 * count + 8 : 2 * count];
        System.arraycopy(held, first, roomier, 0, count);
        held = roomier;
        first = 0;
        end = count;
    }

    /** Takes the first row, or null if there is none. */
    public @Nullable Object @Nullable [] poll() {
        if (first < end) return takeHeld();
        heldBytes = 0;
        @Nullable Object[] row = overflow == null ? null : overflow.poll();
        if (row == null) close();
        return row;
    }

    private @Nullable Object @Nullable [] takeHeld() {
        @Nullable Object[] row = (Object[]) held[first];
        held[first++] = null;
        if (first == end) {
            first = 0;
            end = 0;
        }
        return row;
    }

    /** Whether it holds a file, which only {@link #close} or reading to the end gives back. */
    public boolean hasSpilled() {
        return overflow != null;
    }

    /** Drops the rows. */
    @Override
    public void close() {
        while (first < end) SpooledValue.releaseAll(takeHeld());
        Overflow spilled = overflow;
        overflow = null;
        if (spilled != null) spilled.close();
    }

    /** The rows that did not fit. */
    private static final class Overflow {
        private final List<StreamedValue> aside = new ArrayList<>();
        private final RecordFile file = new RecordFile(RecordFile.BUFFER_BYTES, RecordFile.BUFFER_BYTES);
        private long readPosition;
        private int asideTaken;

        void add(@Nullable Object[] row) {
            ByteWriter record = new ByteWriter();
            RowSerializer.write(row, record, aside);
            file.append(record);
        }

        @Nullable
        Object @Nullable [] poll() {
            if (readPosition == file.end()) return null;
            ByteReader record = file.read(readPosition);
            readPosition = RecordFile.after(readPosition, record);
            @Nullable Object[] row = RowSerializer.read(record, aside);
            for (Object value : row) {
                if (value instanceof StreamedValue) asideTaken++;
            }
            return row;
        }

        void close() {
            if (!aside.isEmpty())
                SpooledValue.releaseAll(aside.subList(asideTaken, aside.size()).toArray());
            file.close();
        }
    }
}
