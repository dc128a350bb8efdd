package dev.sengi.table;

import dev.sengi.btree.RowJudge;
import dev.sengi.btree.UniqueCheck;
import dev.sengi.codec.ByteWriter;
import dev.sengi.heap.PageHints;
import dev.sengi.page.RowId;
import dev.sengi.txn.Verdict;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Puts a row into an index under one of the four modes of the unique check, waiting where the verdict says to. */
public final class IndexWriter implements RowJudge {
    private final Workspace work;
    private final CompiledTable table;

    public IndexWriter(Workspace work, CompiledTable table) {
        this.work = work;
        this.table = table;
    }

    /** Tries once, and does not wait. */
    Verdict tryInsert(CompiledIndex index, @Nullable Object[] row, long rowId, UniqueCheck check) {
        if (!index.covers(row)) return Verdict.FREE;
        ByteWriter entry = work.keyBytes;
        boolean canConflict = index.writeKey(row, entry);
        int keyLength = entry.length();
        index.finishEntry(row, rowId, entry);
        return index.tree().insert(entry.toArray(), keyLength, canConflict ? check : UniqueCheck.NO, this, work.pages);
    }

    /** Waits until the verdict is certain, and fails if the key is taken. */
    void insertOrFail(CompiledIndex index, @Nullable Object[] row, long rowId, UniqueCheck check) {
        if (!settle(index, row, rowId, check)) throw Violations.duplicate(table, index, row, work.timeZone());
    }

    /** Adds a row that an online build missed. Returns false if it is still alive and another row has its key. */
    public boolean insertMissed(CompiledIndex index, @Nullable Object[] row, long root) {
        if (settle(index, row, root, UniqueCheck.YES)) return true;
        Verdict own = judge(root);
        while (own instanceof Verdict.WaitFor wait) {
            await(index, row, wait);
            own = judge(root);
        }
        // A dead row conflicts with nothing, but an open snapshot may need its entry. Else the twin may have gone by
        // now.
        return settle(index, row, root, own instanceof Verdict.Free ? UniqueCheck.NO : UniqueCheck.YES);
    }

    private boolean settle(CompiledIndex index, @Nullable Object[] row, long rowId, UniqueCheck check) {
        while (true) {
            Verdict verdict = tryInsert(index, row, rowId, check);
            if (!(verdict instanceof Verdict.WaitFor wait)) return verdict instanceof Verdict.Free;
            await(index, row, wait);
        }
    }

    /** What an insert of the row would meet. */
    Verdict probe(CompiledIndex index, @Nullable Object[] row) {
        if (!index.covers(row) || !index.writeKey(row, work.keyBytes)) return Verdict.FREE;
        return index.tree().probe(work.keyBytes.toArray(), this, work.pages);
    }

    void await(CompiledIndex index, @Nullable Object[] row, Verdict.WaitFor wait) {
        String wanted =
                Violations.key(index.keyText(), index.keyOf(row), work.timeZone()) + " of \"" + index.name() + "\"";
        work.storage.locks.awaitBlocker(work.locker, wait.blocker(), () -> wanted);
    }

    @Override
    public Verdict judge(long rowId) {
        return table.heap.judge(rowId, work.transaction);
    }

    @Override
    public LongPredicate deadRows(boolean thorough) {
        long horizon = work.storage.transactions.recentHorizon();
        PageHints hints = table.heap.hints();
        int settledCommand = work.settledCommand();
        return rowId -> (thorough ? hints.isUnsettled(RowId.page(rowId)) : hints.mayHoldGarbage(RowId.page(rowId)))
                && table.heap.isDeadToAll(rowId, horizon, work.transaction, settledCommand);
    }
}
