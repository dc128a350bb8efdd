package dev.sengi.sql.exec;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.spi.Command;
import dev.sengi.spi.WriteEvent;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@code merge}. Its input joins the source to the table, whose slot is empty for a source row with no match. */
public final class MergeRows extends ModifyTable {
    /** A {@code when} clause. With no action it does nothing. */
    public record Clause(
            @Nullable Scalar condition, @Nullable Action action) {}

    /** What a clause does. */
    public sealed interface Action {}

    /** Inserts a whole row. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record InsertRow(Scalar[] values) implements Action {}

    /** Updates the matched row. */
    public record UpdateRow(Changes changes) implements Action {}

    /** Deletes the matched row. */
    public record DeleteRow() implements Action {}

    private final Scalar on;
    private final List<Clause> matched;
    private final List<Clause> notMatched;

    public MergeRows(
            Node input,
            StoredTable table,
            boolean overridesSystemValues,
            Scalar on,
            List<Clause> matched,
            List<Clause> notMatched) {
        super(input, table, overridesSystemValues);
        this.on = on;
        this.matched = matched;
        this.notMatched = notMatched;
    }

    /**
     * Where another transaction has changed the matched row, the clauses are tried again on its newest version. If
     * that is gone, or no longer matches, the source row counts as not matched.
     */
    @Override
    @Nullable
    Object @Nullable [] apply() {
        boolean matches = run.frame[table.slot()] != null;
        while (matches) {
            Action action = choose(matched);
            if (action == null) return null;
            long tried = table.rowId(run);
            @Nullable Object[] changed = change(action, tried);
            if (changed != null || run.command().wasSkipped()) return changed;
            if (run.command().metOwnChange()) {
                throw new SengiException(
                        SqlState.CARDINALITY_VIOLATION,
                        "MERGE command cannot affect row a second time; make sure that only one source row matches it");
            }
            matches = table.rowId(run) != tried && run.holds(on);
        }
        if (!(choose(notMatched) instanceof InsertRow insert)) return null;
        @Nullable Object[] row = run.values(insert.values());
        return run.command().insert(table.view(), row) ? row : null;
    }

    @Override
    void start(Command command) {
        if (notMatched.stream().anyMatch(clause -> clause.action() != null))
            command.startWrite(table.view(), WriteEvent.INSERT);
        int[] columns = matched.stream()
                .flatMapToInt(clause -> clause.action() instanceof UpdateRow update
                        ? IntStream.of(update.changes().columns())
                        : IntStream.empty())
                .toArray();
        if (columns.length > 0) command.startWrite(table.view(), WriteEvent.UPDATE, columns);
        if (matched.stream().anyMatch(clause -> clause.action() instanceof DeleteRow))
            command.startWrite(table.view(), WriteEvent.DELETE);
    }

    private @Nullable Action choose(List<Clause> clauses) {
        for (Clause clause : clauses) {
            if (run.holds(clause.condition())) return clause.action();
        }
        return null;
    }

    /** Leaves a newer version alone, but locked and in the frame. */
    private @Nullable Object @Nullable [] change(Action action, long rowId) {
        @Nullable Object[] seen = run.row(table.slot());
        if (action instanceof UpdateRow update) {
            Changes set = update.changes();
            return run.command().update(table.view(), rowId, seen, set.columns(), (row, newer) -> {
                if (!newer) return run.values(set.values());
                moveToNewer(row);
                return null;
            });
        }
        return run.command().delete(table.view(), rowId, seen, row -> {
            moveToNewer(row);
            return false;
        });
    }

    private void moveToNewer(@Nullable Object[] row) {
        run.frame[table.slot()] = row;
        run.frame[table.idSlot()] = run.command().lastRowId();
    }
}
