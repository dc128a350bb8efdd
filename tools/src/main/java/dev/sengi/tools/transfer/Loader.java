package dev.sengi.tools.transfer;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.StorageException;
import dev.sengi.error.UniqueViolationException;
import dev.sengi.schema.Column;
import dev.sengi.schema.ForeignKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.RowBatch;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.spill.SpooledValue;
import dev.sengi.sql.spill.ValueSpool;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.csv.BadCellException;
import dev.sengi.tools.csv.Cells;
import dev.sengi.tools.csv.CsvRow;
import dev.sengi.tools.transfer.TableOptions.OnDuplicate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stores records in a table, in the session's open transaction, and counts what became of each. */
final class Loader implements AutoCloseable {
    private final Session session;
    private final TableView table;
    private final Cells cells;
    private final Consumer<String> reports;
    private final int[] targets;
    private final Column[] columns;
    private final Duplicates duplicates;
    private final Command.@Nullable OnConflict overwrite;
    private final boolean statementPerRow;
    private final ValueSpool spool = new ValueSpool();
    private final List<SpooledValue> spooled = new ArrayList<>();
    private Command command;

    /** Null if each row is an upsert. */
    private final @Nullable RowBatch batch;

    private long inserted;
    private long updated;
    private long skipped;
    private long leftOut;

    Loader(
            Session session,
            TableView table,
            ColumnPlan plan,
            OnDuplicate action,
            Cells cells,
            Consumer<String> reports) {
        this.session = session;
        this.table = table;
        this.cells = cells;
        this.reports = reports;
        targets = plan.targets();
        columns = table.columns().toArray(Column[]::new);
        duplicates = new Duplicates(table, action, plan.uniqueKeys());
        overwrite = action == OnDuplicate.UPDATE ? new Overwrite(columns, targets) : null;
        // One statement may not update a row twice. It also checks its foreign keys only at its end, when their lines
        // are forgotten; but a row may well refer to a later row of its own table.
        List<String> parents = table.constraints().stream()
                .flatMap(view ->
                        view.definition() instanceof ForeignKey key ? Stream.of(key.parentTable()) : Stream.empty())
                .toList();
        statementPerRow = !parents.contains(table.shortName()) && !parents.isEmpty();
        command = newCommand();
        batch = duplicates.arbiters().isEmpty() ? command.batch(table, statementPerRow) : null;
    }

    /** Like PostgreSQL's {@code copy}, an import may fill a column that is generated always. */
    private Command newCommand() {
        Command started = session.command();
        started.overrideSystemValues();
        return started;
    }

    /** Returns the values that the record gave, which are good until the next call. */
    @Nullable
    Object[] store(CsvRow record) {
        spooled.forEach(SpooledValue::release);
        spooled.clear();
        @Nullable Object[] row = values(record);
        try {
            if (batch != null) {
                if (batch.add(row, record.line())) inserted++;
                else leftOut++;
            } else {
                upsert(row, record.line());
            }
            return row;
        } catch (SengiException e) {
            throw explained(e, batch != null ? batch.failedLabel() : record.line());
        }
    }

    /** Stores the rows that are held back. After a failure it must still be called, since one of them may fail first. */
    void flush() {
        try {
            if (batch != null) batch.flush();
        } catch (SengiException e) {
            throw explained(e, requireNonNull(batch).failedLabel());
        }
    }

    /** Whether the failure was that of a row before that line. */
    boolean failedBefore(long line) {
        return batch != null && batch.failedLabel() != RowBatch.NO_FAILURE && batch.failedLabel() < line;
    }

    private RuntimeException explained(SengiException failure, long line) {
        if (failure instanceof StorageException || failure instanceof CorruptionException) return failure;
        if (!(failure instanceof UniqueViolationException taken))
            return new FaultException("Line " + line + ": " + Text.sentence(failure.getMessage()), failure);
        String remedy = overwrite == null && duplicates.arbiters().isEmpty() ? " " + Duplicates.REMEDY : "";
        return new FaultException(
                Duplicates.taken(line, Duplicates.describe(taken.columns(), taken.values())) + "." + remedy, failure);
    }

    private void upsert(@Nullable Object[] row, long line) {
        if (command.upsert(table, row, duplicates.arbiters(), overwrite).inserted()) {
            inserted++;
        } else if (overwrite != null) {
            updated++;
        } else {
            skipped++;
            reports.accept(
                    Duplicates.taken(line, duplicates.keyInTheWay(command, row)) + ", so the record is skipped.");
        }
        if (statementPerRow) {
            command.finish();
            command.close();
            command = newCommand();
        } else if (overwrite != null) {
            command.advance();
        }
    }

    private @Nullable Object[] values(CsvRow record) {
        @Nullable Object[] row = new Object[columns.length];
        Arrays.fill(row, Command.DEFAULT);
        for (int cell = 0; cell < targets.length; cell++) {
            if (targets[cell] == ColumnPlan.IGNORED) continue;
            Column column = columns[targets[cell]];
            // An export holds generated columns, and can be imported as it is.
            if (column.generation() != null) continue;
            try {
                Object value = cells.parse(column.type(), record, cell, spool);
                if (value instanceof SpooledValue kept) spooled.add(kept);
                boolean numbered = value == null && column.identity() != Column.Identity.NONE;
                row[targets[cell]] = numbered ? Command.DEFAULT : value;
            } catch (BadCellException e) {
                String text = Text.abbreviate(String.valueOf(record.cell(cell)), 60);
                throw new FaultException(
                        "Line %d, column %d (%s): \"%s\" %s."
                                .formatted(record.line(), cell + 1, column.name(), text, e.getMessage()),
                        e);
            }
        }
        return row;
    }

    /** Runs the checks that were left for the end. */
    void finish() {
        flush();
        command.finish();
    }

    /** What became of the records, which always adds up. */
    String tally() {
        return Text.count(inserted + updated + skipped + leftOut, "record") + " read, " + Text.number(inserted)
                + " stored"
                + (updated == 0 ? "" : ", " + Text.number(updated) + " updated")
                + (skipped == 0 ? "" : ", " + Text.count(skipped, "duplicate") + " skipped")
                + (leftOut == 0 ? "" : ", " + Text.number(leftOut) + " left out by a trigger");
    }

    @Override
    public void close() {
        try (spool) {
            command.close();
        }
    }

    /** Gives the row in the way the file's values. It keeps its identity numbers, and the columns that the file lacks. */
    private static final class Overwrite implements Command.OnConflict {
        private final int[] positions;

        Overwrite(Column[] columns, int[] targets) {
            positions = Arrays.stream(targets)
                    .filter(target -> target != ColumnPlan.IGNORED
                            && columns[target].identity() == Column.Identity.NONE
                            && columns[target].generation() == null)
                    .toArray();
        }

        @Override
        public int[] columns() {
            return positions;
        }

        @Override
        public @Nullable Object[] valuesFor(@Nullable Object[] existing, @Nullable Object[] proposed) {
            @Nullable Object[] values = new Object[positions.length];
            for (int i = 0; i < values.length; i++) values[i] = proposed[positions[i]];
            return values;
        }
    }
}
