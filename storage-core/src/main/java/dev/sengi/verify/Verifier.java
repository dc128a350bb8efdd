package dev.sengi.verify;

import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.codec.LargeValue;
import dev.sengi.heap.Heap;
import dev.sengi.heap.LargeValues;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.schema.Column;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Finding;
import dev.sengi.table.Index;
import dev.sengi.table.Reference;
import dev.sengi.table.Table;
import dev.sengi.table.Workspace;
import dev.sengi.txn.Snapshot;
import dev.sengi.txn.StatusTable;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks a whole database, one table at a time, each under a lock that keeps its writers out. */
public final class Verifier {
    private final Workspace work;
    private final Consumer<Finding> findings;
    private final StatusTable statuses;
    private final Set<Integer> soundTables = new HashSet<>();
    private long count;

    private Verifier(Workspace work, Consumer<Finding> sink) {
        this.work = work;
        this.statuses = work.storage().transactions().statuses();
        this.findings = finding -> {
            count++;
            sink.accept(finding);
        };
    }

    /** Returns how many findings there were. */
    public static long run(Workspace work, Consumer<Finding> findings) {
        Verifier verifier = new Verifier(work, findings);
        verifier.checkAll();
        return verifier.count;
    }

    private void checkAll() {
        work.storage().pool().recheckPages();
        Heap catalog = work.storage().catalog().heap();
        new HeapCheck(catalog, statuses, new Report(findings, "the catalog", catalog.file(), Report.MEND_TABLE))
                .run(work.locker()::checkCancelled);
        List<Table> tables = work.tables().all();
        for (Table listed : tables) withTable(listed.id(), TableLockMode.SHARE, this::checkTable);
        for (Table listed : tables) {
            if (!listed.outbound().isEmpty() && soundTables.contains(listed.id()))
                withTable(listed.id(), TableLockMode.ACCESS_SHARE, this::checkForeignKeys);
        }
    }

    private void withTable(int id, TableLockMode mode, Consumer<Table> check) {
        work.inTransaction(() -> {
            work.tables().lock(id, mode, true);
// Only a reader's lock keeps a reindex from deleting the files.
Table table = work.tables().lock(id, TableLockMode.ACCESS_SHARE, true);
            if (table != null) check.accept(table);
            return true;
        });
    }

    private void checkTable(Table table) {
        work.withLatestSnapshot(snapshot -> {
            Report report = reportOn(table);
            BitSet unreadable = new HeapCheck(table.heap(), statuses, report).run(work.locker()::checkCancelled);
            List<Index> indexes =
                    table.allIndexes().stream().filter(Index::isMaintained).toList();
            long[] rowCounts = checkRows(table, snapshot, unreadable, indexes, report);
            boolean sound = report.isClean();
            for (int i = 0; i < indexes.size(); i++)
                sound &= new IndexCheck(work, table, indexes.get(i), snapshot, unreadable, findings).run(rowCounts[i]);
            if (sound) soundTables.add(table.id());
            return true;
        });
    }

    /** Reads each live row whole. Returns how many belong in each index. */
    private long[] checkRows(Table table, Snapshot snapshot, BitSet unreadable, List<Index> indexes, Report report) {
        long[] rowCounts = new long[indexes.size()];
        AtomicLong unclaimedChunks = new AtomicLong();
        for (int number = unreadable.nextClearBit(0);
                number < table.pageCount();
                number = unreadable.nextClearBit(number + 1)) {
            work.locker().checkCancelled();
            table.heap().readPage(number, page -> {
                for (int slot = 0; slot < page.slotCount(); slot++) {
                    if (page.hasTuple(slot)
                            && !page.isRow(slot)
                            && Tuple.isVisible(page.bytes(), page.offset(slot), snapshot))
                        unclaimedChunks.incrementAndGet();
                }
            });
            for (long rowId : table.heap().visibleRows(number, snapshot)) {
                report.attempt(number, () -> {
                    unclaimedChunks.addAndGet(-countChunks(table.heap(), rowId, snapshot));
                    @Nullable Object[] row = checkedRow(table, rowId);
                    for (int i = 0; i < rowCounts.length; i++)
                        rowCounts[i] += indexes.get(i).covers(row) ? 1 : 0;
                });
            }
        }
        if (report.isClean() && unclaimedChunks.get() != 0) {
            report.add(
                    -1,
                    "its live chunks of large values outnumber those that rows refer to by " + unclaimedChunks,
                    "Run `vacuum full`.");
        }
        return rowCounts;
    }

    private @Nullable Object[] checkedRow(Table table, long rowId) {
        @Nullable Object[] row = table.read(rowId);
        for (int i = 0; i < row.length; i++) {
            Column column = table.columns().get(i);
            if (row[i] != null && !column.type().kind().valueClass().isInstance(row[i])) {
                throw table.heap()
                        .file()
                        .damaged(
                                RowId.page(rowId),
                                "slot %d holds no %s for column \"%s\""
                                        .formatted(RowId.slot(rowId), column.type(), column.name()));
            }
        }
        table.rules().checkStored(row, work);
        return row;
    }

    private static long countChunks(Heap heap, long rowId, Snapshot snapshot) {
        AtomicLong chunks = new AtomicLong();
        if (!heap.read(rowId, (page, number, slot) -> Tuple.has(page.bytes(), page.offset(slot), Tuple.HAS_LARGE)))
            return 0;
        for (Object value : heap.read(rowId, (page, number, slot) -> page.values(slot))) {
            if (!(value instanceof LargeValue large)) continue;
            LargeValues.forEachChunk(heap, large, chunk -> {
                chunks.incrementAndGet();
                if (!heap.read(
                        chunk, (page, number, slot) -> Tuple.isVisible(page.bytes(), page.offset(slot), snapshot))) {
                    throw heap.file()
                            .damaged(
                                    RowId.page(chunk),
                                    "a chunk that the live row " + RowId.toString(rowId) + " refers to is deleted");
                }
            });
        }
        return chunks.get();
    }

    /** One snapshot sees both ends of a foreign key agree, so writers need not be kept out. */
    private void checkForeignKeys(Table child) {
        Report report = reportOn(child);
        for (ForeignKeyEntry key : child.outbound()) {
            Table parent = soundTables.contains(key.parentId())
                    ? work.tables().lock(key.parentId(), TableLockMode.ACCESS_SHARE, true)
                    : null;
            if (parent == null) continue;
            work.withLatestSnapshot(snapshot -> report.attempt(
                    -1,
                    () -> new Reference(work, key, child, parent)
                            .forEachOrphan(
                                    snapshot,
                                    violation -> report.add(
                                            -1,
                                            String.valueOf(violation.getMessage()),
                                            "Add the parent row, or delete the child."))));
        }
    }

    private Report reportOn(Table table) {
        return new Report(findings, table.name(), table.heap().file(), Report.MEND_TABLE);
    }
}
