package dev.sengi.write;

import dev.sengi.access.ConflictTracker;
import dev.sengi.access.IndexCleaner;
import dev.sengi.btree.NewEntry;
import dev.sengi.btree.RowJudge;
import dev.sengi.btree.UniqueCheck;
import dev.sengi.buffer.PageWriter;
import dev.sengi.codec.ByteWriter;
import dev.sengi.constraint.Violations;
import dev.sengi.expression.Context;
import dev.sengi.lock.Locker;
import dev.sengi.page.RowId;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.TransactionState;
import dev.sengi.txn.Verdict;
import java.util.List;
import java.util.function.LongPredicate;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Puts a row into an index under one of the four modes of the unique check, waiting where the verdict says to. */
public final class IndexWriter {
    private final TransactionState transaction;
    private final Locker locker;
    private final PageWriter pages;
    private final IndexCleaner cleaner;
    private final Context context;
    private final ConflictTracker conflicts;
    /** For a serializable transaction: the commits after its snapshot on which the last check's verdict rests. */
    private final LongArrayList reliedOn = new LongArrayList();

    private final ByteWriter keyBytes = new ByteWriter();

    public IndexWriter(
            TransactionState transaction,
            Locker locker,
            PageWriter pages,
            IndexCleaner cleaner,
            Context context,
            ConflictTracker conflicts) {
        this.conflicts = conflicts;
        this.transaction = transaction;
        this.locker = locker;
        this.pages = pages;
        this.cleaner = cleaner;
        this.context = context;
    }

    /** Tries once, and does not wait. */
    Verdict tryInsert(CompiledTable table, CompiledIndex index, @Nullable Object[] row, long rowId, UniqueCheck check) {
        if (index.isInverted()) {
            insertElements(table, index, index.entriesOf(row, rowId));
            return Verdict.FREE;
        }
        if (!index.covers(row)) return Verdict.FREE;
        ByteWriter entry = keyBytes;
        boolean canConflict = index.writeKey(row, entry);
        int keyLength = entry.length();
        index.finishEntry(row, rowId, entry);
        reliedOn.clear();
        Verdict verdict = index.tree()
                .insert(entry.toArray(), keyLength, canConflict ? check : UniqueCheck.NO, judgeOf(table), pages);
        if (verdict instanceof Verdict.Free) conflicts.reliedOn(table, index, row, reliedOn, null);
        return verdict;
    }

    /** Takes entries in order. Returns false, without waiting, at the first whose key is not free. */
    boolean tryInsertAll(CompiledTable table, CompiledIndex index, List<NewEntry> entries, Runnable betweenPages) {
        return index.tree().insertAll(entries, judgeOf(table), pages, betweenPages);
    }

    /** Adds entries to a GIN index, which has no unique check. */
    public void insertElements(CompiledTable table, CompiledIndex index, List<byte[]> entries) {
        RowJudge judge = judgeOf(table);
        for (byte[] entry : entries) {
            locker.checkCancelled();
            index.tree().insert(entry, entry.length - RowId.BYTES, UniqueCheck.NO, judge, pages);
        }
    }

    /** Waits until the verdict is certain, and fails if the key is taken. */
    void insertOrFail(CompiledTable table, CompiledIndex index, @Nullable Object[] row, long rowId, UniqueCheck check) {
        if (settle(table, index, row, rowId, check)) return;
        if (conflicts.isTracking()) {
            // The caller may go on, knowing that the key is taken. That is a read, which is recorded before it is made.
            index.writeKey(row, keyBytes);
            byte[] key = keyBytes.toArray();
            conflicts.reliedOn(table, index, row, reliedOn, key);
            conflicts.readKey(table, index, key);
            if (settle(table, index, row, rowId, check)) return;
            conflicts.reliedOn(table, index, row, reliedOn, null);
        }
        throw Violations.duplicate(table, index, row, context.timeZone());
    }

    /** Adds a row that an online build missed. Returns false if it is still alive and another row has its key. */
    public boolean insertMissed(CompiledTable table, CompiledIndex index, @Nullable Object[] row, long root) {
        if (settle(table, index, row, root, UniqueCheck.YES)) return true;
        Verdict own = table.heap().judge(root, transaction);
        while (own instanceof Verdict.WaitFor wait) {
            await(index, row, wait);
            own = table.heap().judge(root, transaction);
        }
        // A dead row conflicts with nothing, but an open snapshot may need its entry. Else the twin may have gone by
        // now.
        return settle(table, index, row, root, own instanceof Verdict.Free ? UniqueCheck.NO : UniqueCheck.YES);
    }

    private boolean settle(
            CompiledTable table, CompiledIndex index, @Nullable Object[] row, long rowId, UniqueCheck check) {
        while (true) {
            Verdict verdict = tryInsert(table, index, row, rowId, check);
            if (!(verdict instanceof Verdict.WaitFor wait)) return verdict instanceof Verdict.Free;
            await(index, row, wait);
        }
    }

    /** What an insert of the row would meet. */
    Verdict probe(CompiledTable table, CompiledIndex index, @Nullable Object[] row) {
        if (!index.covers(row) || !index.writeKey(row, keyBytes)) return Verdict.FREE;
        byte[] key = keyBytes.toArray();
        if (conflicts.isTracking()) conflicts.readKey(table, index, key);
        reliedOn.clear();
        return index.tree().probe(key, judgeOf(table), pages);
    }

    void await(CompiledIndex index, @Nullable Object[] row, Verdict.WaitFor wait) {
        String wanted = index.describeKey(index.keyOf(row), context.timeZone()) + " of \"" + index.name() + "\"";
        locker.await(wait.blocker(), () -> wanted);
    }

    private RowJudge judgeOf(CompiledTable table) {
        return new RowJudge() {
            @Override
            public Verdict judge(long rowId) {
                Verdict verdict = table.heap().judge(rowId, transaction);
                if (conflicts.isTracking()) {
                    boolean free = verdict instanceof Verdict.Free;
                    if (!free) reliedOn.clear();
                    conflicts.collectReliedOn(table, rowId, free, reliedOn::addLong);
                }
                return verdict;
            }

            @Override
            public LongPredicate deadRows(boolean thorough) {
                return cleaner.deadRows(table.heap(), thorough);
            }
        };
    }
}
