package dev.sengi.tools.transfer;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.UniqueViolationException;
import dev.sengi.schema.UniqueKey;
import dev.sengi.sort.ByteSorter;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Text;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Unique keys that are added to a new table once its rows are in. Building from sorted keys writes each page once,
 * where keys inserted in random order would write a page apiece as soon as the index outgrew the pool. A build that
 * fails knows nothing of lines, so each record's keys are kept beside its line.
 *
 * <pre>
 * entry   which key (4), its values by KeyCodec, the line (8)
 * </pre>
 */
final class LateKeys implements AutoCloseable {
    private final TableView table;
    private final List<List<String>> keys;
    private final int[][] positions;
    private final int[] longestBytes;
    private final long[] longestLine;
    private final ByteWriter entry = new ByteWriter();
    private final ByteSorter entries =
            new ByteSorter(Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 16), () -> {});

    LateKeys(TableView table, List<List<String>> keys) {
        this.table = table;
        this.keys = keys;
        positions = keys.stream()
                .map(key -> key.stream().mapToInt(table::columnIndex).toArray())
                .toArray(int[][]::new);
        longestBytes = new int[keys.size()];
        longestLine = new long[keys.size()];
    }

    void remember(@Nullable Object[] row, long line) {
        for (int key = 0; key < positions.length; key++) {
            boolean hasNull = false;
            entry.reset();
            entry.i32(key);
            for (int position : positions[key]) {
                hasNull |= row[position] == null;
                KeyCodec.encode(
                        SqlTypes.of(table.columns().get(position).type()),
                        StreamedValue.whole(row[position]),
                        false,
                        false,
                        entry);
            }
            if (entry.length() > longestBytes[key]) {
                longestBytes[key] = entry.length();
                longestLine[key] = line;
            }
            entry.i64(line);
            if (!hasNull) entries.add(entry.array(), 0, entry.length());
        }
    }

    void add(Session session) {
        for (int key = 0; key < keys.size(); key++) {
            try {
                session.schema()
                        .addConstraint(
                                table.shortName(), UniqueKey.on(keys.get(key).toArray(String[]::new)));
            } catch (UniqueViolationException e) {
                throw firstDuplicate(e);
            } catch (SengiException e) {
                if (!e.sqlState().equals(SqlState.PROGRAM_LIMIT_EXCEEDED)) throw e;
                throw new FaultException("Line " + longestLine[key] + ": " + Text.sentence(e.getMessage()), e);
            }
        }
    }

    /** The duplicate that comes first in the file, of whichever key. */
    private RuntimeException firstDuplicate(UniqueViolationException cause) {
        byte[] original = null;
        long repeatLine = Long.MAX_VALUE;
        byte[] previous = null;
        for (byte[] next = entries.next(); next != null; next = entries.next()) {
            if (previous != null
                    && Arrays.equals(previous, 0, previous.length - Long.BYTES, next, 0, next.length - Long.BYTES)
                    && line(next) < repeatLine) {
                original = previous;
                repeatLine = line(next);
            }
            previous = next;
        }
        if (original == null) return cause;
        String taken = Duplicates.taken(repeatLine, describe(original));
        return new FaultException(taken + ", by line " + line(original) + ". " + Duplicates.REMEDY, cause);
    }

    private static long line(byte[] entry) {
        return ByteBuffer.wrap(entry).getLong(entry.length - Long.BYTES);
    }

    private String describe(byte[] bytes) {
        ByteReader in = new ByteReader(ByteBuffer.wrap(bytes));
        int key = in.i32();
        List<@Nullable Object> values = new ArrayList<>();
        for (int position : positions[key])
            values.add(KeyCodec.decode(table.columns().get(position).type(), false, in));
        return Duplicates.describe(keys.get(key), values);
    }

    @Override
    public void close() {
        entries.close();
    }
}
