package dev.sengi.serializable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one transaction has read: whole tables, and ranges of keys. A row that was read through an index is stood for by
 * its key there, so it may move, and pages may split, with no care taken here. Past a bound on memory the ranges merge, up
 * to the whole table; none is ever dropped. Thread-safe.
 */
public final class ReadSet {
    static final long MAX_BYTES = 1 << 20;

    private final Map<Integer, TableReads> byTable = new HashMap<>(4);
    /** The ranges of scans that are still running, and that may yet stop short of their end. */
    private final List<Span> running = new ArrayList<>(0);

    private long bytes;

    /**
     * Part of an index. That is named by its file, so that a rebuilt one, whose keys may be others, counts as dropped.
     *
     * @param high null for the end of the index
     */
    @SuppressWarnings("ArrayRecordComponent") // Compared by identity.
    public record Span(int tableId, int indexFile, byte[] low, byte @Nullable [] high) {
        byte[] end() {
            return high == null ? KeyRanges.END : high;
        }

        boolean contains(byte[] key) {
            return Arrays.compareUnsigned(key, low) >= 0 && Arrays.compareUnsigned(key, end()) < 0;
        }
    }

    /** One version of a row, or a whole table, as its writer sees it. */
    public interface Written {
        int tableId();

        /** Whether the row's key in that index passes the test. True if there is no such index any more. */
        boolean hasKeyIn(int indexFile, Predicate<byte[]> test);
    }

    private static final class TableReads {
        boolean whole;
        final Map<Integer, KeyRanges> byIndexFile = new HashMap<>(2);
    }

    public synchronized void addTable(int tableId) {
        TableReads table = readsOf(tableId);
        table.whole = true;
        for (KeyRanges ranges : table.byIndexFile.values()) bytes -= ranges.bytes();
        table.byIndexFile.clear();
    }

    public synchronized void add(Span span) {
        if (Arrays.compareUnsigned(span.low, span.end()) >= 0) return;
        addTo(span.tableId, span.indexFile, ranges -> ranges.add(span.low, span.end()));
    }

    public synchronized void startScan(Span span) {
        readsOf(span.tableId);
        running.add(span);
    }

    /** Replaces a running scan's range with the part of it that was read. */
    public synchronized void endScan(Span started, Span read) {
        add(read);
        running.remove(started);
    }

    /** For a transaction that has ended, whose reads change no more. */
    synchronized void addAll(ReadSet ended) {
        ended.running.forEach(this::add);
        ended.byTable.forEach((tableId, table) -> {
            if (table.whole) addTable(tableId);
            table.byIndexFile.forEach((file, others) -> addTo(tableId, file, ranges -> ranges.addAll(others)));
        });
    }

    private void addTo(int tableId, int indexFile, Consumer<KeyRanges> addition) {
        TableReads table = readsOf(tableId);
        if (table.whole) return;
        KeyRanges ranges = table.byIndexFile.computeIfAbsent(indexFile, absent -> new KeyRanges());
        bytes -= ranges.bytes();
        addition.accept(ranges);
        bytes += ranges.bytes();
        while (bytes > MAX_BYTES) coarsenLargest();
    }

    private void coarsenLargest() {
        KeyRanges largest = new KeyRanges();
        int itsTable = 0;
        for (Map.Entry<Integer, TableReads> table : byTable.entrySet()) {
            for (KeyRanges ranges : table.getValue().byIndexFile.values()) {
                if (ranges.bytes() <= largest.bytes()) continue;
                largest = ranges;
                itsTable = table.getKey();
            }
        }
        long before = largest.bytes();
        if (largest.coarsen()) bytes += largest.bytes() - before;
        else addTable(itsTable);
    }

    private TableReads readsOf(int tableId) {
        return byTable.computeIfAbsent(tableId, absent -> new TableReads());
    }

    synchronized boolean touches(int tableId) {
        return byTable.containsKey(tableId);
    }

    synchronized boolean covers(Written written) {
        TableReads table = byTable.get(written.tableId());
        if (table == null) return false;
        if (table.whole) return true;
        for (Map.Entry<Integer, KeyRanges> index : table.byIndexFile.entrySet()) {
            if (written.hasKeyIn(index.getKey(), index.getValue()::contains)) return true;
        }
        for (Span span : running) {
            if (span.tableId == written.tableId() && written.hasKeyIn(span.indexFile, span::contains)) return true;
        }
        return false;
    }

    /** Whether a look-up or a scan of that index has covered the key. */
    public synchronized boolean hasSought(int tableId, int indexFile, byte[] key) {
        TableReads table = byTable.get(tableId);
        KeyRanges ranges = table == null ? null : table.byIndexFile.get(indexFile);
        return ranges != null && ranges.contains(key);
    }

    synchronized long bytes() {
        return bytes;
    }
}
