package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.sort.ByteSorter;
import dev.sengi.type.StreamedValue;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts rows by key, keeping the order of equal ones. Add all the rows, then read them. */
public final class RowSorter implements Spillable {
    /** A row with its key. */
    @SuppressWarnings("ArrayRecordComponent") // Entries are never compared but by key.
    public record Entry(Key key, @Nullable Object[] row) {}

    private static final Comparator<Entry> BY_KEY = Comparator.comparing(Entry::key);
    private static final int SLACK_ROWS = 256;

    /** More rows than this sort faster as bytes, even where they fit in memory, unless few of them are wanted. */
    private static final int MOST_UNPACKED = 4096;

    private static final int MOST_UNPACKED_WANTED = 100_000;

    private final List<StreamedValue> aside = new ArrayList<>();
    private final long budgetBytes;
    private final long wanted;
    private final Runnable checkCancelled;
    private final ByteWriter scratch = new ByteWriter();
    private final List<Entry> held = new ArrayList<>();
    private long heldBytes;
    private @Nullable Key tooHigh;
    private @Nullable ByteSorter spilled;
    private int returned;

    /**
     * An empty sorter.
     *
     * @param wanted how many rows will be read at most; the others need not be kept
     */
    public RowSorter(long budgetBytes, long wanted, Runnable checkCancelled) {
        this.budgetBytes = budgetBytes;
        this.wanted = wanted;
        this.checkCancelled = checkCancelled;
    }

    /** False if a row with that key is known not to be among those that will be read. */
    public boolean wants(Key key) {
        return tooHigh == null || key.compareTo(tooHigh) < 0;
    }

    /** Adds a row. No key may begin another, which holds for keys of equally many values. */
    public void add(Key key, @Nullable Object[] row) {
        if (!wants(key)) return;
        Entry entry = new Entry(key, row);
        if (spilled != null) {
            spill(entry, spilled);
            return;
        }
        held.add(entry);
        heldBytes += heapBytes(entry);
        if ((held.size() - SLACK_ROWS) / 2 > wanted) keepLowest();
        if (heldBytes > budgetBytes || (held.size() > MOST_UNPACKED && wanted > MOST_UNPACKED_WANTED)) {
            ByteSorter sorter = new ByteSorter(budgetBytes, checkCancelled);
            spilled = sorter;
            for (Entry each : held) spill(each, sorter);
            held.clear();
        }
    }

    private void keepLowest() {
        held.sort(BY_KEY);
        tooHigh = held.get((int) wanted).key();
        held.subList((int) wanted, held.size()).clear();
        heldBytes = held.stream().mapToLong(RowSorter::heapBytes).sum();
    }

    private static long heapBytes(Entry entry) {
        return entry.key().heapBytes() + RowSerializer.heapBytes(entry.row());
    }

    /** Writes the key, a number that keeps equal keys in order (6), the row, and the key's length (4). */
    private void spill(Entry entry, ByteSorter sorter) {
        scratch.reset();
        scratch.bytes(entry.key().bytes());
        scratch.u48(sorter.count());
        RowSerializer.write(entry.row(), scratch, aside);
        scratch.i32(entry.key().bytes().length);
        sorter.add(scratch.array(), 0, scratch.length());
    }

    /** The next entry in order, or null after the last. */
    public @Nullable Entry next() {
        if (spilled == null) {
            if (returned == 0) held.sort(BY_KEY);
            return returned < held.size() ? held.get(returned++) : null;
        }
        byte[] bytes = spilled.next();
        if (bytes == null) return null;
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        ByteReader in = new ByteReader(buffer);
        Key key = new Key(in.bytes(buffer.getInt(bytes.length - Integer.BYTES)));
        in.u48();
        return new Entry(key, RowSerializer.read(in, aside));
    }

    @Override
    public void close() {
        if (spilled != null) spilled.close();
    }
}
