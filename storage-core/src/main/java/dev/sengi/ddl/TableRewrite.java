package dev.sengi.ddl;

import dev.sengi.catalog.TableEntry;
import dev.sengi.heap.Heap;
import dev.sengi.heap.Tuple;
import dev.sengi.schema.IndexState;
import dev.sengi.table.Index;
import dev.sengi.table.Table;
import dev.sengi.table.Tuples;
import dev.sengi.table.Workspace;
import dev.sengi.txn.StatusTable;
import dev.sengi.txn.Transactions;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Copies a table into a new file at its true size, and builds its indexes anew. Versions keep their xmin and xmax, so
 * older snapshots go on seeing what they saw. The caller holds the table {@code ACCESS_EXCLUSIVE}.
 */
final class TableRewrite {
    private final Workspace work;
    private final Table old;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Version(@Nullable Object[] row, long xmin, int cmin, long xmax, int cmax) {}

    TableRewrite(Workspace work, Table old) {
        this.work = work;
        this.old = old;
    }

    /** Points a table and its indexes at new files, which are filled from whatever {@code fill} stores. */
    static Table intoNewFiles(Workspace work, TableEntry entry, Consumer<Table> fill) {
        Table table = work.tables().put(entry.inFile(work.tables().newFile()));
        fill.accept(table);
        for (Index index : table.allIndexes()) {
            // One that is not valid may not be buildable, and its entries mean nothing now.
            if (index.state() == IndexState.VALID) table = new IndexEditor(work).fill(index.entry());
            else table = work.tables().put(index.entry().inFile(work.tables().newFile(), IndexState.NOT_READY));
        }
        return table;
    }

    /** Lets {@code editLiveRow} change each live row in place on its way. */
    Table run(Consumer<@Nullable Object[]> editLiveRow) {
        Tuples tuples = new Tuples(work, 0);
        return intoNewFiles(work, old.entry(), table -> {
            for (int number = 0; number < old.pageCount(); number++) {
                work.breathe();
                for (Version version : versionsOn(number)) {
                    old.streamLargeValues(version.row, work::gate);
                    if (version.xmax == 0) editLiveRow.accept(version.row);
                    tuples.copy(table, version.row, version.xmin, version.cmin, version.xmax, version.cmax);
                }
            }
        });
    }

    private List<Version> versionsOn(int number) {
        Transactions transactions = work.storage().transactions();
        long horizon = transactions.horizon();
        Heap.TupleReader<@Nullable Object[]> reader = old.layout().reader(null);
        List<Version> versions = new ArrayList<>();
        old.heap().readPage(number, page -> {
            for (int slot = 0; slot < page.slotCount(); slot++) {
                if (!page.isRow(slot) || old.heap().isDead(page, slot, horizon)) continue;
                ByteBuffer bytes = page.bytes();
                int at = page.offset(slot);
                long xmax = Tuple.xmax(bytes, at);
                boolean live = transactions.statuses().status(xmax) == StatusTable.ABORTED;
                versions.add(new Version(
                        reader.read(page, number, slot),
                        Tuple.xmin(bytes, at),
                        Tuple.cmin(bytes, at),
                        live ? 0 : xmax,
                        Tuple.cmax(bytes, at)));
            }
        });
        return versions;
    }
}
