package dev.sengi.verify;

import dev.sengi.access.IndexEntries;
import dev.sengi.btree.BTree;
import dev.sengi.heap.Heap;
import dev.sengi.page.RowId;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.Finding;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;
import dev.sengi.type.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds an index against its table, in both directions, and checks that no two live rows share a unique key. */
final class IndexCheck {
    private final CheckScope scope;
    private final CompiledTable table;
    private final CompiledIndex index;
    private final Snapshot snapshot;
    private final BitSet unreadablePages;
    private final Report report;
    private final Heap.TupleReader<@Nullable Object[]> reader;

    private byte @Nullable [] lastLive;
    private long liveEntries;

    IndexCheck(
            CheckScope scope,
            CompiledTable table,
            CompiledIndex index,
            Snapshot snapshot,
            BitSet unreadablePages,
            Consumer<Finding> findings) {
        this.scope = scope;
        this.table = table;
        this.index = index;
        this.snapshot = snapshot;
        this.unreadablePages = unreadablePages;
        // An index cannot be built again from a table that cannot be read.
        String remedy =
                unreadablePages.isEmpty() ? "Run `reindex index " + Names.quote(index.name()) + "`." : Damage.REMEDY;
        this.report = new Report(findings, index.name(), index.tree().file(), remedy);
        this.reader = table.layout().reader(index.usedColumns());
    }

    /**
     * Each entry for a live row is checked to be that row's own, and entries are distinct. So if there are as many as
     * there are rows, none is missing, and only otherwise need the rows be looked up.
     *
     * <p>That would cost the square of a row's elements in a GIN index. So there each row's entries are looked up, and if
     * there are no more than those, none is wrong.
     *
     * @param entryCount how many entries the live rows should have
     * @return whether nothing was found
     */
    boolean run(long entryCount) {
        boolean treeIsWhole = new TreeCheck(
                        index.tree().file(),
                        scope,
                        report,
                        (page, entry) -> report.attempt(page, () -> checkEntry(page, entry)))
                .run();
        if (treeIsWhole && index.state() == IndexState.VALID && (index.isInverted() || liveEntries != entryCount))
            findMissingEntries();
        if (treeIsWhole && index.isInverted() && unreadablePages.isEmpty() && liveEntries > entryCount)
            report.add(-1, "it has " + Shown.count(liveEntries - entryCount, "element") + " that its rows do not");
        return report.isClean();
    }

    private void checkEntry(int page, byte[] entry) {
        long root = BTree.rowIdOf(entry);
        int number = RowId.page(root);
        if (number >= 0 && unreadablePages.get(number)) return;
        AtomicBoolean isRoot = new AtomicBoolean();
        if (number >= 0 && number < table.pageCount())
            table.heap().readPage(number, slots -> isRoot.set(slots.isRoot(RowId.slot(root))));
        if (!isRoot.get()) {
            report.add(page, "an entry names " + RowId.toString(root) + ", where no row begins");
            return;
        }
        if (index.isInverted()) {
            if (table.heap().readVisible(root, snapshot, (slots, at, slot) -> true) != null) liveEntries++;
            return;
        }
        @Nullable Object[] row = table.heap().readVisible(root, snapshot, reader);
        if (row == null) return;
        if (index.entriesOf(table.loadLargeValues(row), root).stream().noneMatch(own -> Arrays.equals(entry, own))) {
            report.add(page, "the entry for row " + RowId.toString(root) + " does not match the row");
            return;
        }
        liveEntries++;
        if (lastLive != null && IndexEntries.conflict(index, lastLive, entry)) {
            report.add(
                    page,
                    "live rows %s and %s share the unique key %s"
                            .formatted(
                                    RowId.toString(BTree.rowIdOf(lastLive)),
                                    RowId.toString(root),
                                    Shown.row(index.keyOf(row))),
                    "Delete or change one of the two rows.");
        }
        lastLive = entry;
    }

    private void findMissingEntries() {
        for (int number = unreadablePages.nextClearBit(0);
                number < table.pageCount();
                number = unreadablePages.nextClearBit(number + 1)) {
            scope.checkCancelled().run();
            AtomicInteger slotCount = new AtomicInteger();
            table.heap().readPage(number, page -> slotCount.set(page.slotCount()));
            for (int slot = 0; slot < slotCount.get(); slot++) {
                long root = RowId.of(number, slot);
                report.attempt(-1, () -> {
                    @Nullable Object[] row = table.heap().readVisible(root, snapshot, reader);
                    if (row != null
                            && !index.entriesOf(table.loadLargeValues(row), root).stream()
                                    .allMatch(index.tree()::contains))
                        report.add(-1, "it has no entry for the live row " + RowId.toString(root));
                });
            }
        }
    }
}
