package dev.sengi.sql.copy;

import dev.sengi.schema.DataType;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.syntax.CopyOptions;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of a {@code copy to}: takes rows of values, and gives the client their text. */
public final class CopyOut {
    private final Consumer<@Nullable Object[]> writer;
    private final Runnable ending;
    private long count;

    /** For the rows of a query, or with a table for that table's. */
    public CopyOut(
            CopyClient client,
            CopyOptions options,
            List<String> names,
            List<DataType> types,
            @Nullable TableView table,
            ZoneId zone) {
        if (options.binary()) {
            BinaryRows.Output rows = new BinaryRows.Output(client.copyBinaryOut(names.size()), types);
            writer = rows::write;
            ending = rows::finish;
        } else {
            BitSet alwaysQuoted = CopyColumns.chosen(options.forceQuote(), names, table);
            CopyWriter lines = new CopyWriter(client.copyOut(names.size()), options, names, alwaysQuoted);
            writer = row -> lines.write(texts(row, zone));
            ending = () -> {};
        }
    }

    /** Locks a table and copies it. Returns how many rows it had. */
    public static long ofTable(Session session, Command command, Statement.CopyTo copy, CopyClient client) {
        TableView table = session.table(copy.table(), TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
        int[] positions = CopyColumns.positions(table, copy.columns());
        CopyOut out = new CopyOut(
                client,
                copy.options(),
                CopyColumns.names(table, positions),
                IntStream.of(positions)
                        .mapToObj(position -> table.columns().get(position).type())
                        .toList(),
                table,
                session.timeZone());
        BitSet wanted = new BitSet();
        for (int position : positions) wanted.set(position);
        Cursor rows = command.scan(table, wanted);
        @Nullable Object[] values = new Object[positions.length];
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            for (int i = 0; i < values.length; i++) values[i] = row[positions[i]];
            out.write(values);
        }
        return out.finish();
    }

    public void write(@Nullable Object[] row) {
        writer.accept(row);
        count++;
    }

    private static @Nullable String[] texts(@Nullable Object[] row, ZoneId zone) {
        @Nullable String[] fields = new String[row.length];
        for (int i = 0; i < fields.length; i++) {
            Object value = row[i] instanceof StreamedValue streamed ? streamed.load() : row[i];
            fields[i] = value == null ? null : Values.toText(value, zone);
        }
        return fields;
    }

    /** Returns how many rows there were. */
    public long finish() {
        ending.run();
        return count;
    }
}
