package dev.sengi.verify;

import dev.sengi.heap.HeapPage;
import dev.sengi.spi.Finding;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;
import dev.sengi.txn.StatusTable;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks one table, whose writers are kept out: its pages, its rows and their large values, and its indexes. */
final class TableCheck {
    private final CheckScope scope;
    private final CompiledTable table;
    private final Consumer<Finding> findings;
    private final Report report;
    private final StatusTable statuses;
    private final RowReader reader;
    private final List<CompiledIndex> indexes;

    /** How many entries the live rows should have in each index. */
    private final long[] entryCounts;

    private long liveChunks;

    TableCheck(CheckScope scope, CompiledTable table, Consumer<Finding> findings) {
        this.scope = scope;
        this.table = table;
        this.findings = findings;
        this.report = new Report(findings, table.displayName(), table.heap().file(), Damage.REMEDY);
        this.statuses = scope.statuses();
        this.reader = new RowReader(table.heap(), statuses);
        this.indexes =
                table.allIndexes().stream().filter(CompiledIndex::isMaintained).toList();
        this.entryCounts = new long[indexes.size()];
    }

    /** Returns whether nothing was found. */
    boolean run(Snapshot snapshot) {
        BitSet unreadable = new HeapCheck(table.heap(), scope, report).run();
        for (int number = unreadable.nextClearBit(0);
                number < table.pageCount();
                number = unreadable.nextClearBit(number + 1)) {
            scope.checkCancelled().run();
            if (!checkRowsOn(number)) unreadable.set(number);
        }
        if (report.isClean()) checkChunkCount();
        boolean sound = report.isClean();
        for (int i = 0; i < indexes.size(); i++)
            sound &= new IndexCheck(scope, table, indexes.get(i), snapshot, unreadable, findings).run(entryCounts[i]);
        return sound;
    }

    /** Returns whether all could be read. If not, the indexes are not blamed for what they say of this page. */
    private boolean checkRowsOn(int number) {
        HeapPage page = new HeapPage(Pages.copy(table.heap().file(), number));
        boolean readable = true;
        for (int i = 0; i < page.slotCount(); i++) {
            int slot = i;
            if (!page.hasTuple(slot) || !PageCheck.isLive(page, slot, statuses)) continue;
            if (page.isRow(slot)) readable &= report.attempt(number, () -> checkRow(page, number, slot));
            else liveChunks++;
        }
        return readable;
    }

    private void checkRow(HeapPage page, int number, int slot) {
        @Nullable Object[] row = reader.read(table, page, number, slot);
        for (int i = 0; i < entryCounts.length; i++) entryCounts[i] += entryCount(indexes.get(i), row);
        String violation = Damage.in(() -> table.rules().checkStored(row, scope.context()));
        if (violation != null) report.add(number, "slot " + slot + ": " + violation, "Change or delete the row.");
        String stale = table.rules().generated().firstStale(row);
        if (stale != null)
            report.add(
                    number,
                    "slot " + slot + ": column \"" + stale + "\" is not what its expression gives",
                    "Drop the column, and add it again.");
    }

    private static int entryCount(CompiledIndex index, @Nullable Object[] row) {
        return index.isInverted() ? index.entriesOf(row, 0).size() : index.covers(row) ? 1 : 0;
    }

    private void checkChunkCount() {
        long unclaimed = liveChunks - reader.claimedChunks();
        if (unclaimed == 0) return;
        report.add(
                -1,
                "it has %s live chunks of large values, but its rows refer to %s"
                        .formatted(liveChunks, reader.claimedChunks()),
                unclaimed > 0 ? "Run `vacuum full`." : Damage.REMEDY);
    }
}
