package dev.sengi.session;

import dev.sengi.access.CursorOwner;
import dev.sengi.constraint.RowActions;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.guard.CallGuard;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.ColumnScan;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.ElementTest;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.RowBatch;
import dev.sengi.spi.TableView;
import dev.sengi.spi.WriteEvent;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowLoader;
import dev.sengi.txn.Snapshot;
import dev.sengi.write.RowWriter;
import dev.sengi.write.TriggeredWriter;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One statement: its snapshot, and the guard around each of its calls. */
final class TableCommand implements Command, CursorOwner {
    final int firstCommand;

    private final Commands backend;
    private int command;
    private @Nullable RowWriter changes;
    private @Nullable TriggeredWriter triggers;

    /** The first table that the statement has said it writes. {@link #triggers} knows the others. */
    private @Nullable TableView target;

    private @Nullable Snapshot snapshot;
    private RowWriter.@Nullable Mark undoMark;
    private int undoFromCommand = Integer.MAX_VALUE;
    private boolean open = true;
    private boolean firedBeforeMark;
    private RowLoader loader = RowLoader.WHOLE;

    TableCommand(Commands backend) {
        this.backend = backend;
        this.command = backend.state.nextCommand();
        this.firstCommand = command;
    }

    @Override
    public Cursor scan(TableView table, @Nullable BitSet wanted) {
        return backend.reader.scan((CompiledTable) table, snapshot(), wanted).ownedBy(this);
    }

    @Override
    public Cursor scan(TableView table, IndexView index, KeyRange range, boolean backwards, @Nullable BitSet wanted) {
        requireValid(index);
        Snapshot seen = snapshot();
        return backend.reader.isSingleRow((CompiledIndex) index, range, seen)
                ? backend.reader.lookUp((CompiledTable) table, seen, wanted, (CompiledIndex) index, range, loader)
                : backend.reader
                        .scan((CompiledTable) table, seen, wanted, (CompiledIndex) index, range, backwards)
                        .ownedBy(this);
    }

    @Override
    public ColumnScan scanColumns(TableView table, BitSet wanted) {
        return backend.reader.scanColumns((CompiledTable) table, snapshot(), wanted, this);
    }

    @Override
    public void share(Runnable work) {
        guard().share(work);
    }

    @Override
    public int busyNeighbours() {
        return backend.guard.busyNeighbours();
    }

    @Override
    public Cursor fetch(TableView table, long rowId) {
        return backend.reader.fetch((CompiledTable) table, snapshot(), rowId).ownedBy(this);
    }

    @Override
    public Cursor search(TableView table, IndexView index, List<ElementTest> tests, @Nullable BitSet wanted) {
        requireValid(index);
        return backend.reader
                .search((CompiledTable) table, snapshot(), wanted, (CompiledIndex) index, tests)
                .ownedBy(this);
    }

    private static void requireValid(IndexView index) {
        if (index.state() != IndexState.VALID) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    "index \"" + index.name() + "\" is not valid. Reindex it, or drop it.");
        }
    }

    @Override
    public void streamLargeValues() {
        loader = (table, row) -> {
            int readAt = command;
            return table.streamLargeValues(row, () -> guardAt(readAt));
        };
    }

    @Override
    public RowLoader loader() {
        return loader;
    }

    /** For a value that was read before the statement closed or advanced, after which its chunks may be gone. */
    private CallGuard guardAt(int readAt) {
        if (command != readAt) throw ended();
        CallGuard guard = guard();
        backend.locker.checkCancelled();
        return guard;
    }

    @Override
    public void overrideSystemValues() {
        changes().overrideSystemValues();
    }

    @Override
    public void startWrite(TableView table, WriteEvent event, int... columns) {
        if (target == null) target = table;
        if (hasTriggers(table) || target.id() != table.id())
            guard().run(() -> triggered().startWrite((CompiledTable) table, event, columns));
    }

    @Override
    public boolean insert(TableView table, @Nullable Object[] row) {
        if (hasTriggers(table)) return guard().call(() -> triggered().insert((CompiledTable) table, row));
        guard().run(() -> writer().insert((CompiledTable) table, row));
        return true;
    }

    @Override
    public RowBatch batch(TableView table, boolean finishesEachRow) {
        return new InsertBatch(this, backend, (CompiledTable) table, finishesEachRow);
    }

    @Override
    public Upserted upsert(
            TableView table, @Nullable Object[] row, List<IndexView> arbiters, @Nullable OnConflict onConflict) {
        snapshot();
        if (hasTriggers(table))
            return guard().call(() -> triggered().upsert((CompiledTable) table, row, arbiters, onConflict));
        return guard().call(() -> writer().upsert((CompiledTable) table, row, arbiters, onConflict));
    }

    @Override
    public @Nullable Object @Nullable [] update(
            TableView table, long rowId, @Nullable Object[] row, int[] columns, RowEdit edit) {
        return guard().<@Nullable Object @Nullable []>call(() ->
                unlessLost(actionsOn(table).update((CompiledTable) table, rowId, row, columns, edit), table));
    }

    @Override
    public @Nullable Object @Nullable [] delete(
            TableView table, long rowId, @Nullable Object[] row, Predicate<@Nullable Object[]> stillWanted) {
        return guard().<@Nullable Object @Nullable []>call(() ->
                unlessLost(actionsOn(table).delete((CompiledTable) table, rowId, row, stillWanted), table));
    }

    @Override
    public @Nullable Object @Nullable [] lock(
            TableView table, long rowId, @Nullable Object[] row, RowLockMode mode, WaitPolicy policy) {
        return guard().<@Nullable Object @Nullable []>call(
                        () -> writer().lock((CompiledTable) table, rowId, row, mode, policy));
    }

    @Override
    public long lastRowId() {
        return changes().lastRowId();
    }

    @Override
    public boolean metOwnChange() {
        return changes().metOwnChange();
    }

    @Override
    public boolean wasSkipped() {
        return triggers != null && triggers.wasSkipped();
    }

    @Override
    public long xmin(TableView table, long rowId) {
        return guard().call(() -> ((CompiledTable) table).heap().xmin(rowId));
    }

    @Override
    public long xmax(TableView table, long rowId) {
        return guard().call(() -> ((CompiledTable) table).heap().xmax(rowId, backend.state));
    }

    @Override
    public void advance() {
        requireOpen();
        command = backend.state.nextCommand();
        if (changes != null) changes.setCommand(command);
        releaseSnapshot();
    }

    @Override
    public void finish() {
        if (triggers != null) guard().run(triggers::endWrites);
        RowWriter made = changes;
        if (made == null || made.due().size() == 0) return;
        guard().run(() -> backend.constraints.runStatementQueue(made.due(), triggered()));
    }

    @Override
    public <T extends @Nullable Object> T underSavepoint(Supplier<T> call) {
        Runnable forget = triggered().mark();
        int depth = backend.transaction.savepoint();
        try {
            T result = call.get();
            backend.transaction.release(depth);
            return result;
        } catch (RuntimeException | Error e) {
            forget.run();
            if (backend.transaction.isActive()) {
                backend.transaction.rollbackTo(depth);
                backend.transaction.release(depth);
            }
            throw e;
        }
    }

    @Override
    public void keepUndo() {
        undoFromCommand = command;
        undoMark = changes().mark();
        firedBeforeMark = triggers != null && triggers.hasFired();
    }

    @Override
    public void undo() {
        RowWriter.Mark mark = undoMark;
        if (!open || mark == null) return;
        boolean undone = false;
        try {
            guard().run(() -> changes().undoTo(mark));
            // Only a trigger that was created while the call ran can have fired here.
            if (triggers != null && triggers.hasFired() && !firedBeforeMark)
                throw new SengiException(
                        SqlState.OBJECT_IN_USE, "a trigger was created during a call that then failed");
            undone = true;
        } finally {
            // Half a call must never commit.
            if (!undone) backend.transaction.rollback();
        }
    }

    @Override
    public void close() {
        if (!open) return;
        open = false;
        releaseSnapshot();
        backend.open.remove(this);
    }

    int oldestCommand() {
        return Math.min(command, undoFromCommand);
    }

    @Override
    public void requireHolding(Snapshot used) {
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
        if (snapshot == null) snapshot = backend.snapshots.forCommand(command);
        return snapshot;
    }

    private void releaseSnapshot() {
        backend.conflicts.endScansOf(this);
        if (snapshot != null) backend.snapshots.release(snapshot);
        snapshot = null;
    }

    /** A closed statement must not touch the guard, whose backend may be someone else's by now. */
    CallGuard guard() {
        requireOpen();
        return backend.guard;
    }

    private static boolean hasTriggers(TableView table) {
        return ((CompiledTable) table).hasTriggers();
    }

    /** A function in the statement may have changed the row first, even where there is no trigger. */
    private @Nullable Object @Nullable [] unlessLost(@Nullable Object @Nullable [] changed, TableView table) {
        if (changed == null && changes().metOwnChange()) triggered().refuseLostChange((CompiledTable) table);
        return changed;
    }

    private RowActions actionsOn(TableView table) {
        changes().forgetOwnChange();
        return hasTriggers(table) || triggers != null ? triggered() : writer();
    }

    private TriggeredWriter triggered() {
        RowWriter rows = writer();
        if (triggers == null) triggers = new TriggeredWriter(rows, backend.constraints.pending());
        return triggers;
    }

    boolean isWriting(int tableId) {
        return (target != null && target.id() == tableId) || (triggers != null && triggers.isWriting(tableId));
    }

    RowWriter writer() {
        backend.transaction.requireWritable();
        return changes();
    }

    private RowWriter changes() {
        if (changes == null) changes = backend.writers.apply(command);
        changes.loadWith(loader);
        return changes;
    }
}
