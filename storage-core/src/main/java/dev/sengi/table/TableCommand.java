package dev.sengi.table;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.TableView;
import dev.sengi.txn.Snapshot;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One statement: its snapshot, and the gate around each of its calls. */
final class TableCommand implements Command {
    final int firstCommand;

    private final Workspace work;
    private int command;
    private @Nullable RowChanges changes;
    private @Nullable Snapshot snapshot;
    private RowChanges.@Nullable Mark undoMark;
    private int undoFromCommand = Integer.MAX_VALUE;
    private boolean open = true;
    private RowLoader loader = RowLoader.WHOLE;

    TableCommand(Workspace work) {
        this.work = work;
        this.command = work.transaction.nextCommand();
        this.firstCommand = command;
    }

    @Override
    public Cursor scan(TableView table, @Nullable BitSet wanted) {
        return HeapCursor.ofVersions(work, (Table) table, snapshot(), wanted).ownedBy(this);
    }

    @Override
    public Cursor scan(TableView table, IndexView index, KeyRange range, boolean backwards, @Nullable BitSet wanted) {
        if (index.state() != IndexState.VALID) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "index \"" + index.name() + "\" is not valid. Reindex it, or drop it.");
        }
        Snapshot seen = snapshot();
        return KeyLookup.suits(work, (Index) index, range, seen)
                ? gate().call(() -> KeyLookup.read(work, (Table) table, seen, wanted, (Index) index, range, loader))
                : new IndexCursor(work, (Table) table, seen, wanted, (Index) index, range, backwards).ownedBy(this);
    }

    @Override
    public void streamLargeValues() {
        loader = (table, row) -> {
            int readAt = command;
            return table.streamLargeValues(row, () -> gateAt(readAt));
        };
    }

    RowLoader loader() {
        return loader;
    }

    /** For a value that was read before the statement closed or advanced, after which its chunks may be gone. */
    private Gate gateAt(int readAt) {
        if (command != readAt) throw ended();
        Gate gate = gate();
        work.locker.checkCancelled();
        return gate;
    }

    @Override
    public void overrideSystemValues() {
        changes().overridesSystemValues = true;
    }

    @Override
    public void insert(TableView table, @Nullable Object[] row) {
        gate().run(() -> writer().insert((Table) table, row));
    }

    @Override
    public Upserted upsert(
            TableView table, @Nullable Object[] row, List<IndexView> arbiters, @Nullable OnConflict onConflict) {
        snapshot();
        return gate().call(() -> new Upsert(writer(), (Table) table, row, arbiters).run(onConflict));
    }

    @Override
    public @Nullable Object @Nullable [] update(
            TableView table, long rowId, @Nullable Object[] row, int[] columns, RowEdit edit) {
        return gate().<@Nullable Object @Nullable []>call(
                        () -> writer().update((Table) table, rowId, row, columns, edit));
    }

    @Override
    public @Nullable Object @Nullable [] delete(
            TableView table, long rowId, @Nullable Object[] row, Predicate<@Nullable Object[]> stillWanted) {
        return gate().<@Nullable Object @Nullable []>call(
                        () -> writer().delete((Table) table, rowId, row, stillWanted));
    }

    @Override
    public @Nullable Object @Nullable [] lock(
            TableView table, long rowId, @Nullable Object[] row, RowLockMode mode, WaitPolicy policy) {
        return gate().<@Nullable Object @Nullable []>call(() -> writer().lock((Table) table, rowId, row, mode, policy));
    }

    @Override
    public void advance() {
        requireOpen();
        command = work.transaction.nextCommand();
        if (changes != null) changes.tuples.command = command;
        releaseSnapshot();
    }

    @Override
    public void finish() {
        RowChanges made = changes;
        if (made == null || made.due.size() == 0) return;
        gate().run(() -> new ConstraintChecks(made).runStatementQueue());
    }

    @Override
    public void keepUndo() {
        undoFromCommand = command;
        undoMark = changes().mark();
    }

    @Override
    public void undo() {
        RowChanges.Mark mark = undoMark;
        if (!open || mark == null) return;
        boolean undone = false;
        try {
            gate().run(() -> changes().undoTo(mark));
            undone = true;
        } finally {
            // Half a call must never commit.
            if (!undone) work.rollback();
        }
    }

    @Override
    public void close() {
        if (!open) return;
        open = false;
        releaseSnapshot();
        work.forget(this);
    }

    int oldestCommand() {
        return Math.min(command, undoFromCommand);
    }

    /** Fails unless the statement still holds that snapshot. */
    void requireHolding(Snapshot used) {
        if (snapshot != used) throw ended();
    }

    private void requireOpen() {
        if (!open) throw ended();
    }

    private static SengiException ended() {
        return new SengiException(
                SqlState.INVALID_CURSOR_STATE,
                "the statement has ended, or its transaction has. Read its rows before that.");
    }

    private Snapshot snapshot() {
        requireOpen();
        if (snapshot == null) snapshot = work.snapshot(command);
        return snapshot;
    }

    private void releaseSnapshot() {
        if (snapshot != null) work.release(snapshot);
        snapshot = null;
    }

    /** A closed statement must not touch the gate, whose seat may be someone else's by now. */
    private Gate gate() {
        requireOpen();
        return work.gate();
    }

    private RowChanges writer() {
        work.requireWritable();
        return changes();
    }

    private RowChanges changes() {
        if (changes == null) changes = new RowChanges(work, command);
        changes.loader = loader;
        return changes;
    }
}
