package dev.sengi.ddl;

import dev.sengi.catalog.TableEntry;
import dev.sengi.heap.Heap;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.schema.IndexState;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.TupleWriter;
import dev.sengi.table.Workspace;
import dev.sengi.txn.StatusTable;
import dev.sengi.txn.Transactions;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Copies a table into a new file at its true size, and builds its indexes anew. Versions keep their xmin and xmax, so
 * older snapshots go on seeing what they saw. The caller holds the table {@code ACCESS_EXCLUSIVE}.
 */
final class TableRewrite {
    private final Workspace work;
    private final CompiledTable old;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Version(
            @Nullable Object[] row, long recentRowId, long xmin, int cmin, long xmax, int cmax, long next) {}

    /** A copied version, and the old address of the one that replaced it without a change of key. */
    private record Link(long rowId, long xmax, int cmax, long oldNext) {}

    TableRewrite(Workspace work, CompiledTable old) {
        this.work = work;
        this.old = old;
    }

    /** Points a table and its indexes at new files, which are filled from whatever {@code fill} stores. */
    static CompiledTable intoNewFiles(Workspace work, TableEntry entry, Consumer<CompiledTable> fill) {
        CompiledTable table = work.tables().put(entry.inFile(work.tables().newFile()));
        fill.accept(table);
        for (CompiledIndex index : table.allIndexes()) {
            // One that is not valid may not be buildable, and its entries mean nothing now.
            if (index.state() == IndexState.VALID) table = new IndexEditor(work).fill(index.entry());
            else table = work.tables().put(index.entry().inFile(work.tables().newFile(), IndexState.NOT_READY));
        }
        return table;
    }

    /** Lets {@code editLiveRow} change each live row in place on its way. */
    CompiledTable run(Consumer<@Nullable Object[]> editLiveRow) {
        TupleWriter tuples = new TupleWriter(work, 0);
        long horizon = work.storage().transactions().horizon();
        return intoNewFiles(work, old.entry(), table -> {
            Long2LongHashMap moved = new Long2LongHashMap(RowId.NONE);
            List<Link> links = new ArrayList<>();
            for (int number = 0; number < old.pageCount(); number++) {
                work.breathe();
                for (Version version : versionsOn(number, horizon)) {
                    old.streamLargeValues(version.row, work::guard);
                    if (version.xmax == 0) editLiveRow.accept(version.row);
                    long rowId =
                            tuples.copy(table, version.row, version.xmin, version.cmin, version.xmax, version.cmax);
                    if (version.recentRowId != RowId.NONE) moved.put(version.recentRowId, rowId);
                    if (version.next != RowId.NONE)
                        links.add(new Link(rowId, version.xmax, version.cmax, version.next));
                }
            }
            // An old snapshot's key-share lock follows these to the row as it is now.
            for (Link link : links) {
                if (moved.containsKey(link.oldNext))
                    tuples.link(table, link.rowId, link.xmax, link.cmax, moved.get(link.oldNext));
            }
        });
    }

    /** Only a version that some snapshot cannot see yet can be the next of one that is kept, so only those tell their address. */
    private List<Version> versionsOn(int number, long horizon) {
        Transactions transactions = work.storage().transactions();

        Heap.TupleReader<@Nullable Object[]> reader = old.layout().reader(null);
        List<Version> versions = new ArrayList<>();
        old.heap().readPage(number, page -> {
            for (int slot = 0; slot < page.slotCount(); slot++) {
                if (!page.isRow(slot) || old.heap().isDead(page, slot, horizon)) continue;
                ByteBuffer bytes = page.bytes();
                int at = page.offset(slot);
                long xmax = Tuple.xmax(bytes, at);
                boolean live = transactions.statuses().status(xmax) == StatusTable.ABORTED;
                long inserted = transactions.statuses().status(Tuple.xmin(bytes, at));
                versions.add(new Version(
                        reader.read(page, number, slot),
                        inserted < 0 || inserted > horizon ? RowId.of(number, slot) : RowId.NONE,
                        Tuple.xmin(bytes, at),
                        Tuple.cmin(bytes, at),
                        live ? 0 : xmax,
                        Tuple.cmax(bytes, at),
                        live || Tuple.has(bytes, at, Tuple.KEY_CHANGED) ? RowId.NONE : Tuple.next(bytes, at)));
            }
        });
        return versions;
    }
}
