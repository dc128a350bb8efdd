package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.access.HeapCursor;
import dev.sengi.access.IndexEntries;
import dev.sengi.btree.BTree;
import dev.sengi.btree.TreeBuilder;
import dev.sengi.constraint.Violations;
import dev.sengi.error.SengiException;
import dev.sengi.heap.Heap;
import dev.sengi.sort.ByteSorter;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.trace.Activity;
import dev.sengi.txn.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Fills an index from its table: sorts the entries of one snapshot, and writes the tree from the bottom up. */
final class IndexBuild {
    private static final int ENTRIES_PER_REPORT = 1 << 14;
    private static final int MAX_LISTED_DUPLICATES = 1000;

    private final IndexBuilder builder;
    private final CompiledTable table;
    private final CompiledIndex index;
    private byte @Nullable [] previous;
    private long entriesDone;

    IndexBuild(IndexBuilder builder, CompiledTable table, CompiledIndex index) {
        this.builder = builder;
        this.table = table;
        this.index = index;
    }

    /** For a caller whose lock keeps writers out. */
    void runAlone() {
        builder.snapshots.withLatest(snapshot -> {
            run(snapshot);
            if (hasVersionsHiddenFrom(snapshot)) index.file().noteLacksVersionsBefore(snapshot.csn());
            return true;
        });
    }

    void run(Snapshot snapshot) {
        Activity.run("index build", index.name(), () -> {
            try (ByteSorter entries = sort(snapshot)) {
                TreeBuilder.build(
                        index.tree().file(), () -> nextUnique(entries, snapshot), builder.pages, builder.pacer::pace);
            } finally {
                builder.finishReport();
            }
        });
    }

    /** The second pass of an online build: adds the rows that came after the first and before writers knew of it. */
    void addMissedRows(Snapshot snapshot) {

        HeapCursor rows = builder.reader.scanRoots(table, snapshot, index.usedColumns());
        try {
            for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
                if (entriesDone++ % ENTRIES_PER_REPORT == 0)
                    report("adding missed rows", rows.progress(), table.pageCount());
                List<byte[]> missed = index.entriesOf(row, rows.rowId()).stream()
                        .filter(entry -> !index.tree().contains(entry))
                        .toList();
                if (missed.isEmpty()) continue;
                builder.pacer.pace();
                if (index.isInverted()) builder.indexes.insertElements(table, index, missed);
                else if (!builder.indexes.insertMissed(table, index, row, rows.rowId()))
                    throw Violations.duplicatesInBuild(
                            table, index, List.of(index.keyOf(row)), 1, builder.context.timeZone());
            }
            // The checks went by the latest commits, so a snapshot taken meanwhile may see a key twice.
            index.file().noteMayHoldDuplicatesBefore(builder.snapshots.withLatest(Snapshot::csn));
        } finally {
            builder.finishReport();
        }
    }

    void report(String phase, long done, long total) {
        builder.report(index.name(), phase, done, total);
    }

    private ByteSorter sort(Snapshot snapshot) {
        return IndexEntries.sorted(
                builder.reader, table, index, snapshot, pages -> report("reading the table", pages, table.pageCount()));
    }

    private byte @Nullable [] nextUnique(ByteSorter entries, Snapshot snapshot) {
        byte[] entry = entries.next();
        if (entry != null && previous != null && IndexEntries.conflict(index, previous, entry))
            throw listDuplicates(entry, entries, snapshot);
        if (entriesDone++ % ENTRIES_PER_REPORT == 0) report("writing the tree", entriesDone, entries.count());
        previous = entry;
        return entry;
    }

    /** Reads on from the first duplicate, so that whoever must clean up learns of them all at once. */
    private SengiException listDuplicates(byte[] first, ByteSorter entries, Snapshot snapshot) {
        List<List<@Nullable Object>> keys = new ArrayList<>(List.of(keyOf(requireNonNull(previous), snapshot)));
        long keyCount = 1;
        byte[] last = first;
        boolean counted = true;
        for (byte[] entry = entries.next(); entry != null; entry = entries.next()) {
            boolean duplicate = IndexEntries.conflict(index, last, entry);
            if (duplicate && !counted && ++keyCount <= MAX_LISTED_DUPLICATES) keys.add(keyOf(last, snapshot));
            counted = duplicate;
            last = entry;
        }
        return Violations.duplicatesInBuild(table, index, keys, keyCount, builder.context.timeZone());
    }

    private List<@Nullable Object> keyOf(byte[] entry, Snapshot snapshot) {
        @Nullable
        Object[] row = table.heap()
                .readVisible(BTree.rowIdOf(entry), snapshot, table.layout().reader(index.usedColumns()));
        return Collections.unmodifiableList(index.keyOf(table.loadLargeValues(requireNonNull(row))));
    }

    private boolean hasVersionsHiddenFrom(Snapshot snapshot) {
        Heap heap = table.heap();
        long horizon = builder.transactions.horizon();
        AtomicBoolean found = new AtomicBoolean();
        for (int number = 0; number < table.pageCount() && !found.get(); number++) {
            if (!heap.hints().mayHoldGarbage(number)) continue;
            heap.readPage(number, page -> {
                for (int slot = 0; slot < page.slotCount(); slot++) {
                    if (page.isRow(slot) && !page.isVisibleRow(slot, snapshot) && !heap.isDead(page, slot, horizon))
                        found.set(true);
                }
            });
        }
        return found.get();
    }
}
