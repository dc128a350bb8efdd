package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.type.StreamedValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows found by key, any number to a key. Those beyond the budget go to a file, where each record is a link to the one
 * before it in its hash bucket (8), its key and its row; only the links to the buckets' heads stay in memory.
 *
 * <p>A link is a position (40 bits) under a filter (24), in which each key from there down the chain has set one bit.
 * So most searches stop without reading what cannot match.
 */
public final class RowTable implements Spillable {
    private static final int POSITION_BITS = 40;
    private static final long POSITION_MASK = (1L << POSITION_BITS) - 1;
    private static final int READ_BYTES = 256;
    private static final int MAX_UNWRITTEN_BYTES = 1 << 28;
    private static final int MAX_LOAD = 4;
    private static final int GROWTH = 4;

    private final Map<Key, List<@Nullable Object[]>> held = new HashMap<>();
    private final ByteWriter scratch = new ByteWriter();
    private final List<StreamedValue> aside = new ArrayList<>();
    private final long budgetBytes;
    private long heldBytes;
    private @Nullable RecordFile overflow;
    private long[] heads = {0};
    private long overflowRows;

    /** An empty table that keeps about so many bytes of rows on the heap. */
    public RowTable(long budgetBytes) {
        this.budgetBytes = budgetBytes;
    }

    /** Adds a row under a key. */
    public void add(Key key, @Nullable Object[] row) {
        if (heldBytes <= budgetBytes) {
            held.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(row);
            heldBytes += key.heapBytes() + RowSerializer.heapBytes(row);
            return;
        }
        RecordFile file = overflow;
        if (file == null) file = startFile((int) Math.min(1 << 22, Long.highestOneBit(budgetBytes / 16 + 1)));
        else if (overflowRows > (long) heads.length * MAX_LOAD) file = rehash(file);
        append(file, key, row);
        overflowRows++;
    }

    /** Adds the row unless its key has one. Returns whether it did. */
    public boolean addIfAbsent(Key key, @Nullable Object[] row) {
        boolean absent = !contains(key);
        if (absent) add(key, row);
        return absent;
    }

    /** Whether the key has a row. */
    public boolean contains(Key key) {
        return held.containsKey(key) || (overflow != null && find(key).next() != null);
    }

    /** The rows of a key. */
    public Matches find(Key key) {
        return new Matches(key);
    }

    /** Gives every key's rows to the consumer, in no order. */
    public void forEach(BiConsumer<Key, @Nullable Object[]> consumer) {
        held.forEach((key, rows) -> rows.forEach(row -> consumer.accept(key, row)));
        if (overflow != null) forEachIn(overflow, consumer);
    }

    private void forEachIn(RecordFile file, BiConsumer<Key, @Nullable Object[]> consumer) {
        for (long position = 0; position < file.end(); ) {
            ByteReader record = file.read(position);
            position = RecordFile.after(position, record);
            record.skip(Long.BYTES);
            consumer.accept(Key.read(record), RowSerializer.read(record, aside));
        }
    }

    private RecordFile startFile(int buckets) {
        heads = new long[buckets];

        RecordFile file = new RecordFile(READ_BYTES, (int) Math.min(budgetBytes / 2, MAX_UNWRITTEN_BYTES));
        overflow = file;
        return file;
    }

    private RecordFile rehash(RecordFile old) {
        try (old) {
            RecordFile file = startFile(heads.length * GROWTH);
            forEachIn(old, (key, row) -> append(file, key, row));
            return file;
        }
    }

    private void append(RecordFile file, Key key, @Nullable Object[] row) {
        int bucket = bucketOf(key);
        scratch.reset();
        scratch.i64(heads[bucket]);
        key.write(scratch);
        RowSerializer.write(row, scratch, aside);
        heads[bucket] = (heads[bucket] & ~POSITION_MASK) | filterBit(key) | file.end();
        file.append(scratch);
    }

    private static long filterBit(Key key) {
        return 1L << (POSITION_BITS + (key.hashCode() >>> 24) % (Long.SIZE - POSITION_BITS));
    }

    private int bucketOf(Key key) {
        return key.hashCode() & (heads.length - 1);
    }

    @Override
    public void close() {
        if (overflow != null) overflow.close();
    }

    /** One key's rows, one at a time. */
    public final class Matches {
        private final Key key;
        private final List<@Nullable Object[]> inMemory;
        private int index;
        private final long filterBit;
        private long link;

        private Matches(Key key) {
            this.key = key;
            inMemory = held.getOrDefault(key, List.of());
            filterBit = filterBit(key);
            link = heads[bucketOf(key)];
        }

        /** The next row, or null after the last. */
        public @Nullable Object @Nullable [] next() {
            if (index < inMemory.size()) return inMemory.get(index++);
            while (overflow != null && (link & filterBit) != 0) {
                ByteReader record = overflow.read(link & POSITION_MASK);
                link = record.i64();
                if (Key.read(record).equals(key)) return RowSerializer.read(record, aside);
            }
            return null;
        }
    }
}
