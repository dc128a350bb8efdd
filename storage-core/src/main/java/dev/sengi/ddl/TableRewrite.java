package dev.sengi.ddl;

import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.guard.CallGuard;
import dev.sengi.guard.Pacer;
import dev.sengi.heap.Heap;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.schema.IndexState;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.txn.StatusTable;
import dev.sengi.txn.Transactions;
import dev.sengi.type.StreamedValue;
import dev.sengi.write.TupleWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Copies a table into a new file at its true size, and builds its indexes anew. Versions keep their xmin and xmax, so
 * older snapshots go on seeing what they saw. The caller holds the table {@code ACCESS_EXCLUSIVE}.
 */
final class TableRewrite {
    private static final String DATA_EXCEPTION = "22";

    private final SchemaView tables;
    private final IndexEditor indexes;
    private final TupleWriter tuples;
    private final Transactions transactions;
    private final Pacer pacer;
    private final CallGuard guard;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Version(@Nullable Object[] row, long recentRowId, long xmin, long xmax, int command, long next) {}

    /** A copied version, and the old address of the one that replaced it without a change of key. */
    private record Link(long rowId, long xmax, int command, long oldNext) {}

    /** Changes each version in place on its way. */
    @FunctionalInterface
    interface Edit {
        /** Only a version that is not live may be left out. */
        boolean keeps(@Nullable Object[] row, boolean live);

        /**
         * Computes new values from those of some columns. A deleted version for which that fails is left out, since
         * deleting such rows is how one makes way for the change.
         */
        static Edit computing(IntPredicate reads, Consumer<@Nullable Object[]> compute) {
            return (row, live) -> {
                for (int i = 0; i < row.length; i++) {
                    if (row[i] instanceof StreamedValue streamed && reads.test(i)) row[i] = streamed.load();
                }
                try {
                    compute.accept(row);
                    return true;
                } catch (SengiException e) {
                    if (live || !e.sqlState().startsWith(DATA_EXCEPTION)) throw e;
                    return false;
                }
            };
        }
    }

    TableRewrite(
            SchemaView tables,
            IndexEditor indexes,
            TupleWriter tuples,
            Transactions transactions,
            Pacer pacer,
            CallGuard guard) {
        this.tables = tables;
        this.indexes = indexes;
        this.tuples = tuples;
        this.transactions = transactions;
        this.pacer = pacer;
        this.guard = guard;
    }

    /** Points a table and its indexes at new files, which are filled from whatever {@code fill} stores. */
    CompiledTable intoNewFiles(TableEntry entry, Consumer<CompiledTable> fill) {
        CompiledTable table = tables.put(entry.inFile(tables.newFile()));
        fill.accept(table);
        for (CompiledIndex index : table.allIndexes()) {
            // One that is not valid may not be buildable, and its entries mean nothing now.
            if (index.state() == IndexState.VALID) table = indexes.fill(index.entry());
            else table = tables.put(index.entry().inFile(tables.newFile(), IndexState.NOT_READY));
        }
        return table;
    }

    /** Copies the rows to the table that the entry describes, which has as many columns. */
    CompiledTable run(CompiledTable old, TableEntry entry, Edit edit) {
        long horizon = transactions.horizon();
        return intoNewFiles(entry, table -> {
            Long2LongHashMap moved = new Long2LongHashMap(RowId.NONE);
            List<Link> links = new ArrayList<>();
            table.heap().setKeepsDeadVersions(true);
            for (int number = 0; number < old.pageCount(); number++) {
                pacer.pace();
                for (Version version : versionsOn(old, number, horizon)) {
                    old.streamLargeValues(version.row, () -> guard);
                    if (!edit.keeps(version.row, version.xmax == 0)) continue;
                    long rowId = tuples.copy(table, version.row, version.xmin, version.xmax, version.command);
                    if (version.recentRowId != RowId.NONE) moved.put(version.recentRowId, rowId);
                    if (version.next != RowId.NONE)
                        links.add(new Link(rowId, version.xmax, version.command, version.next));
                }
            }
            // An old snapshot's key-share lock follows these to the row as it is now.
            for (Link link : links) {
                if (moved.containsKey(link.oldNext))
                    tuples.link(table, link.rowId, link.xmax, link.command, moved.get(link.oldNext));
            }
            table.heap().setKeepsDeadVersions(false);
        });
    }

    /** Only a version that some snapshot cannot see yet can be the next of one that is kept, so only those tell their address. */
    private List<Version> versionsOn(CompiledTable old, int number, long horizon) {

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
                        live ? 0 : xmax,
                        Tuple.command(bytes, at),
                        live || Tuple.has(bytes, at, Tuple.KEY_CHANGED) ? RowId.NONE : Tuple.next(bytes, at)));
            }
        });
        return versions;
    }
}
