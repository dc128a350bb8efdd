package dev.sengi.sql.copy;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.RowBatch;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.spi.WriteEvent;
import dev.sengi.sql.spill.SpooledValue;
import dev.sengi.sql.spill.ValueSpool;
import dev.sengi.sql.syntax.CopyOptions;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.Values;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a {@code copy from}. */
public final class CopyIn {
    private final Session session;
    private final TableView table;
    private final CopyOptions options;
    private final int[] positions;
    private final List<String> names;
    private final BitSet neverNull;
    private final BitSet nullIfQuoted;
    private final @Nullable Scalar condition;

    private final List<Object> spooled = new ArrayList<>();

    /** The column being read, for errors. */
    private @Nullable String column;

    private boolean headerAhead;

    /** Locks the table. */
    public CopyIn(Session session, Statement.CopyFrom copy) {
        this.session = session;
        table = session.table(copy.table(), TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
        options = copy.options();
        headerAhead = options.header() != CopyOptions.Header.NONE;
        positions = CopyColumns.positions(table, copy.columns());
        names = CopyColumns.names(table, positions);
        neverNull = CopyColumns.chosen(options.forceNotNull(), names, table);
        nullIfQuoted = CopyColumns.chosen(options.forceNull(), names, table);
        Expression where = copy.where();
        condition = where == null
                ? null
                : Expressions.compileCondition(
                        Expressions.withOffsets(where, table.columns(), null, session.context()), table.columns());
        for (String name : where == null ? Set.<String>of() : Expressions.columnsOf(where)) {
            if (!names.contains(name))
                throw new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "a condition on column \"" + name + "\", which is not copied, is not supported");
        }
    }

    /** Returns how many rows it stored. */
    public long run(Command command, CopyClient client, ValueSpool spool) {
        command.streamLargeValues();
        command.overrideSystemValues();
        command.startWrite(table, WriteEvent.INSERT);
        RowInput input = options.binary() ? binaryInput(client) : textInput(client, spool);
        RowBatch batch = command.batch(table, false);
        long count = 0;
        try {
            for (@Nullable Object[] row = input.rows.get(); row != null; row = input.rows.get()) {
                session.checkCancelled();
                if (condition != null && !Objects.equals(condition.evaluate(row, session.context()), true)) continue;
                if (batch.add(row, input.line.getAsLong())) count++;
                releaseSpooled();
            }
            batch.flush();
        } catch (SengiException e) {
            throw firstFailure(e, batch, input.line.getAsLong());
        } finally {
            releaseSpooled();
        }
        command.finish();
        return count;
    }

    /** Says where it happened. A row that was held back fails ahead of a later line. */
    private SengiException firstFailure(SengiException latest, RowBatch batch, long line) {
        SengiException first = latest;
        try {
            batch.flush();
        } catch (SengiException earlier) {
            first = earlier;
        }
        String place = batch.failedLabel() != RowBatch.NO_FAILURE
                ? String.valueOf(batch.failedLabel())
                : line + (column == null ? "" : ", column " + column);
        String context = "COPY " + table.name() + ", line " + place;
        return new SengiException(first.sqlState(), first.getMessage() + " (" + context + ")", first)
                .with(ErrorField.SUMMARY, String.valueOf(first.getMessage()))
                .withFieldsOf(first)
                .with(ErrorField.CONTEXT, context);
    }

    /** The rows, with a null at their end, and the number of the latest one's line. */
    private record RowInput(Supplier<@Nullable Object @Nullable []> rows, LongSupplier line) {}

    private RowInput textInput(CopyClient client, ValueSpool spool) {
        CopyReader reader = new CopyReader(
                client.copyIn(positions.length),
                options,
                positions.length,
                (index, pieces) -> keepLong(index, pieces, spool));
        return new RowInput(
                () -> {
                    if (headerAhead) checkHeader(reader.next());
                    headerAhead = false;
                    List<@Nullable Object> fields = reader.next();
                    return fields == null ? null : parse(fields, reader);
                },
                reader::line);
    }

    private RowInput binaryInput(CopyClient client) {
        BinaryRows.Input reader = new BinaryRows.Input(client.copyBinaryIn(positions.length), positions.length);
        return new RowInput(
                () -> {
                    List<@Nullable Object> fields = reader.next();
                    return fields == null ? null : receive(fields);
                },
                reader::row);
    }

    private @Nullable Object[] receive(List<@Nullable Object> fields) {
        @Nullable Object[] row = new Object[table.columns().size()];
        Arrays.fill(row, Command.DEFAULT);
        for (int i = 0; i < positions.length; i++) {
            column = names.get(i);
            DataType type = table.columns().get(positions[i]).type();
            row[positions[i]] = fields.get(i) instanceof ByteBuffer bytes ? BinaryValues.receive(type, bytes) : null;
        }
        column = null;
        return row;
    }

    private Object keepLong(int index, Supplier<@Nullable String> pieces, ValueSpool spool) {
        boolean passedOn = condition == null && index < positions.length;
        Object value =
                LongField.keep(passedOn ? table.columns().get(positions[index]).type() : null, pieces, spool);
        if (value instanceof SpooledValue) spooled.add(value);
        return value;
    }

    private void releaseSpooled() {
        if (spooled.isEmpty()) return;
        SpooledValue.releaseAll(spooled.toArray());
        spooled.clear();
    }

    private void checkHeader(@Nullable List<@Nullable Object> header) {
        if (options.header() == CopyOptions.Header.MATCH && !names.equals(header))
            throw new SengiException(
                    SqlState.BAD_COPY_FILE_FORMAT,
                    "the header line must name the columns " + names + ", in that order");
    }

    private @Nullable Object[] parse(List<@Nullable Object> fields, CopyReader reader) {
        boolean blank = fields.size() == 1
                && Objects.requireNonNullElse(fields.get(0), "").equals("");
        if (fields.size() > positions.length && !blank)
            throw new SengiException(SqlState.BAD_COPY_FILE_FORMAT, "extra data after last expected column");
        @Nullable Object[] row = new Object[table.columns().size()];
        Arrays.fill(row, Command.DEFAULT);
        for (int i = 0; i < positions.length; i++) {
            if (i == fields.size()) {
                column = null;
                throw new SengiException(
                        SqlState.BAD_COPY_FILE_FORMAT, "missing data for column \"" + names.get(i) + "\"");
            }
            column = names.get(i);
            Object value = fields.get(i);
            if (value == null && neverNull.get(i)) value = options.nullText();
            else if (nullIfQuoted.get(i)
                    && reader.wasQuoted(i)
                    && options.nullText().equals(value)) value = null;
            if (value instanceof String text) {
                Values.checkText(text, 0);
                value = Values.parse(
                        table.columns().get(positions[i]).type(), text, session.timeZone(), session::transactionTime);
            }
            row[positions[i]] = value;
        }
        column = null;
        return row;
    }
}
