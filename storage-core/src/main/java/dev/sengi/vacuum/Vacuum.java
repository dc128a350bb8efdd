package dev.sengi.vacuum;

import dev.sengi.btree.BTree;
import dev.sengi.buffer.PageFiles;
import dev.sengi.buffer.PageWriter;
import dev.sengi.catalog.Catalog;
import dev.sengi.guard.Pacer;
import dev.sengi.heap.Heap;
import dev.sengi.lock.LockTag;
import dev.sengi.lock.Locker;
import dev.sengi.schema.TableLockMode;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.Relations;
import dev.sengi.trace.Activity;
import dev.sengi.txn.Transactions;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** Vacuums tables for one backend. */
public final class Vacuum {
    private final Relations relations;
    private final Transactions transactions;
    private final PageFiles files;
    private final PageWriter pages;
    private final Locker locker;
    private final Pacer pacer;
    private final LongAdder passes;

    public Vacuum(
            Relations relations,
            Transactions transactions,
            PageFiles files,
            PageWriter pages,
            Locker locker,
            Pacer pacer,
            LongAdder passes) {
        this.relations = relations;
        this.transactions = transactions;
        this.files = files;
        this.pages = pages;
        this.locker = locker;
        this.pacer = pacer;
        this.passes = passes;
    }

    /**
     * Vacuums a table that the caller's transaction has locked {@code SHARE_UPDATE_EXCLUSIVE}.
     *
     * @param minTailPages how many empty pages at the end are worth cutting off
     */
    public void table(CompiledTable table, int minTailPages) {
        List<BTree> trees = table.maintained().stream().map(CompiledIndex::tree).toList();
        Activity.run("vacuum", table.name(), () -> pass(table.heap(), trees));
        int count = table.pageCount();
        boolean hasTail = count >= minTailPages
                && IntStream.range(count - minTailPages, count)
                        .allMatch(table.heap().hints()::looksEmpty);
        // Only if nobody is using the table: the cut unmaps its file, and is not worth a wait.
        if (hasTail && locker.lock(LockTag.table(table.id()), TableLockMode.ACCESS_EXCLUSIVE, false, table::name))
            table.heap().cutEmptyTail(files);
    }

    public void catalog() {
        locker.lock(
                LockTag.table(Catalog.FILE_ID),
                TableLockMode.SHARE_UPDATE_EXCLUSIVE,
                true,
                () -> "another vacuum of the catalog");
        pass(relations.heap(Catalog.FILE_ID), List.of());
    }

    /** Forgets the outcomes of transactions that no page names any more. */
    public void shrinkStatuses() {
        relations.shrinkStatuses();
    }

    private void pass(Heap heap, List<BTree> trees) {
        new VacuumPass(heap, trees, transactions, pages, pacer).run();
        passes.increment();
    }
}
