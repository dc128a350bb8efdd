package dev.sengi.sql.spill;

import static java.util.Objects.requireNonNull;

import dev.sengi.codec.ByteWriter;
import dev.sengi.type.StreamedValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are read any number of times by their position, while more are added. Those beyond the budget go to a file
 * in blocks, of which the latest read stay in memory: a reader should move on by small steps.
 */
public final class RowBuffer implements Spillable {
    private static final int BLOCK_BYTES = 32 * 1024;
    private static final int CACHED_BLOCKS = 16;

    private record Block(long firstRow, long position) {}

    private final List<@Nullable Object[]> held = new ArrayList<>();
    private final long budgetBytes;
    private long heldBytes;
    private long size;
    private @Nullable Overflow overflow;

    /** An empty buffer that keeps about so many bytes on the heap. */
    public RowBuffer(long budgetBytes) {
        this.budgetBytes = budgetBytes;
    }

    public long size() {
        return size;
    }

    /** Adds a row at the end. */
    public void add(@Nullable Object[] row) {
        if (heldBytes <= budgetBytes) {
            held.add(row);
            heldBytes += RowSerializer.heapBytes(row);
        } else {
            if (overflow == null) overflow = new Overflow(size);
            overflow.add(row);
        }
        size++;
    }

    /** The row at a position, from 0. */
    public @Nullable Object[] get(long position) {
        return position < held.size()
                ? held.get((int) position)
                : requireNonNull(overflow).get(position);
    }

    @Override
    public void close() {
        if (overflow != null) overflow.file.close();
    }

    private static final class Overflow {
        final RecordFile file = new RecordFile(BLOCK_BYTES, RecordFile.BUFFER_BYTES);
        private final List<StreamedValue> aside = new ArrayList<>();
        private final List<Block> blocks = new ArrayList<>();
        private final Map<Integer, @Nullable Object[]> cache = new LinkedHashMap<>(2 * CACHED_BLOCKS, 1, true);
        private final List<@Nullable Object[]> unwritten = new ArrayList<>();
        private long unwrittenBytes;
        private long firstUnwritten;

        Overflow(long firstRow) {
            firstUnwritten = firstRow;
        }

        void add(@Nullable Object[] row) {
            unwritten.add(row);
            unwrittenBytes += RowSerializer.heapBytes(row);
            if (unwrittenBytes < BLOCK_BYTES) return;
            ByteWriter record = new ByteWriter();
            RowSerializer.write(unwritten.toArray(), record, aside);
            blocks.add(new Block(firstUnwritten, file.end()));
            file.append(record);
            firstUnwritten += unwritten.size();
            unwritten.clear();
            unwrittenBytes = 0;
        }

        @Nullable
        Object[] get(long position) {
            if (position >= firstUnwritten) return unwritten.get((int) (position - firstUnwritten));
            int found =
                    Collections.binarySearch(blocks, new Block(position, 0), Comparator.comparingLong(Block::firstRow));
            int index = found >= 0 ? found : -found - 2;
            Block block = blocks.get(index);
            @Nullable Object[] rows = cache.get(index);
            if (rows == null) {
                if (cache.size() == CACHED_BLOCKS)
                    cache.remove(cache.keySet().iterator().next());
                rows = RowSerializer.read(file.read(block.position), aside);
                cache.put(index, rows);
            }
            return (Object[]) requireNonNull(rows[(int) (position - block.firstRow)]);
        }
    }
}
