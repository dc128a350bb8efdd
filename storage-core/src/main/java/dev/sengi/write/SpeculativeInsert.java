package dev.sengi.write;

import dev.sengi.btree.UniqueCheck;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Outcome;
import dev.sengi.txn.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Inserts a row, or turns to the row that has its key. It looks first, then inserts on trial; if a rival got in
 * between, it kills its own tuple and looks again. So it never waits while holding a key of its arbiters.
 */
final class SpeculativeInsert {
    private static final Command.Upserted NOTHING = new Command.Upserted(false, null);

    private final RowWriter changes;
    private final CompiledTable table;
    private final @Nullable Object[] row;
    private final List<CompiledIndex> arbiters = new ArrayList<>();
    private final IndexWriter inserts;

    SpeculativeInsert(RowWriter changes, CompiledTable table, @Nullable Object[] row, List<IndexView> named) {
        this.changes = changes;
        this.table = table;
        this.row = row;
        this.inserts = changes.indexes;
        for (CompiledIndex index : table.maintained()) {
            // During an online rebuild the conflict may show in either twin.
            if (named.stream()
                    .noneMatch(view -> view.id() == index.id()
                            || view.id() == index.entry().twinOf())) continue;
            if (index.isDeferrable()) {
                throw new SengiException(
                        SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                        "on conflict does not support the deferrable constraint \"" + index.name()
                                + "\" as an arbiter");
            }
            arbiters.add(index);
        }
    }

    Command.Upserted run(Command.@Nullable OnConflict onConflict) {
        table.rules().prepare(row, changes.overridesSystemValues, changes.context);
        while (true) {
            changes.pacer.pace();
            long inTheWay = findConflict();
            if (inTheWay == RowId.NONE) {
                if (tryInsert()) return new Command.Upserted(true, row);
            } else if (onConflict == null) {
                changes.snapshots.requireSeen(table, inTheWay);
                return NOTHING;
            } else if (changes.rowLocks.lock(table, inTheWay, lockMode(onConflict), WaitPolicy.WAIT) == inTheWay) {
                return update(inTheWay, onConflict);
            }
        }
    }

    private long findConflict() {
        for (int i = 0; i < arbiters.size(); i++) {
            Verdict verdict = inserts.probe(table, arbiters.get(i), row);
            if (verdict instanceof Verdict.Taken taken) return taken.rowId();
            if (verdict instanceof Verdict.WaitFor wait) {
                inserts.await(arbiters.get(i), row, wait);
                i = -1;
            }
        }
        return RowId.NONE;
    }

    /** Arbiters go first, so that a rival with the same row is met there and not in another unique index. */
    private boolean tryInsert() {
        UndoLog callersLog = changes.tuples.undo;
        RowWriter.Mark mark = changes.mark();
        try {
            long rowId = changes.tuples.insert(table, row);
            for (CompiledIndex arbiter : arbiters) {
                if (inserts.tryInsert(table, arbiter, row, rowId, UniqueCheck.YES) instanceof Verdict.Free) continue;
                changes.undoTo(mark);
                return false;
            }
            changes.finishInsert(table, row, rowId, arbiters);
            return true;
        } finally {
            changes.tuples.undo = callersLog;
        }
    }

    private RowLockMode lockMode(Command.OnConflict onConflict) {
        return Arrays.stream(onConflict.columns()).anyMatch(table.keyColumns()::get)
                ? RowLockMode.UPDATE
                : RowLockMode.NO_KEY_UPDATE;
    }

    private Command.Upserted update(long rowId, Command.OnConflict onConflict) {
        boolean fromThisStatement = table.heap().read(rowId, (page, number, slot) -> {
            int at = page.offset(slot);
            return changes.transaction.outcomeOf(Tuple.xmin(page.bytes(), at)) == Outcome.OWN
                    && changes.transaction.commands.inserting(Tuple.command(page.bytes(), at))
                            == changes.tuples.command;
        });
        if (fromThisStatement) {
            throw new SengiException(
                    SqlState.CARDINALITY_VIOLATION,
                    "on conflict do update cannot affect a row a second time. Give each key once in a statement.");
        }
        changes.snapshots.requireSeen(table, rowId);
        return new Command.Upserted(
                false,
                changes.update(
                        table,
                        rowId,
                        changes.read(table, rowId),
                        onConflict.columns(),
                        (existing, newer) -> onConflict.valuesFor(existing, row)));
    }
}
