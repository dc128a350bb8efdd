package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.type.StreamedValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that are read once, in the order in which they were added. A row's spooled values pass on with it. */
public final class RowQueue implements Spillable {
    /** While rows are small only one in so many is measured, which would else cost a tenth of reading them. */
    private static final int SAMPLE_ROWS = 8;

    private static final int SMALL_ROW_BYTES = 1024;

    private final ArrayDeque<@Nullable Object[]> held = new ArrayDeque<>(3);
    private final List<StreamedValue> aside = new ArrayList<>();
    private final long budgetBytes;
    private long heldBytes;
    private long rowBytes;
    private @Nullable RecordFile overflow;
    private long readPosition;
    private int asideTaken;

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
            if (overflow == null) overflow = new RecordFile(RecordFile.BUFFER_BYTES, RecordFile.BUFFER_BYTES);
            ByteWriter record = new ByteWriter();
            RowSerializer.write(row, record, aside);
            overflow.append(record);
            return;
        }
        if (rowBytes > SMALL_ROW_BYTES || held.size() % SAMPLE_ROWS == 1) rowBytes = RowSerializer.heapBytes(row);
        heldBytes += rowBytes;
        held.add(row);
    }

    /** Takes the first row, or null if there is none. */
    public @Nullable Object @Nullable [] poll() {
        @Nullable Object[] row = held.poll();
        if (row != null) return row;
        heldBytes = 0;
        if (overflow == null || readPosition == overflow.end()) {
            close();
            return null;
        }
        ByteReader record = overflow.read(readPosition);
        readPosition = RecordFile.after(readPosition, record);
        row = RowSerializer.read(record, aside);
        for (Object value : row) {
            if (value instanceof StreamedValue) asideTaken++;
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
        while (!held.isEmpty()) SpooledValue.releaseAll(held.poll());
        if (!aside.isEmpty())
            SpooledValue.releaseAll(aside.subList(asideTaken, aside.size()).toArray());
        aside.clear();
        asideTaken = 0;
        readPosition = 0;
        RecordFile file = overflow;
        overflow = null;
        if (file != null) file.close();
    }
}
