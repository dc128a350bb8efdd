package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNullElse;

import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Random statements that only read. */
final class Queries {
    private static final int MAX_LOOKUPS = 8;
    private static final int SWEPT_IDS = 48;
    private static final int REMEMBERED_ROWS = 16;
    private static final List<Integer> KEY_COLUMNS = List.of(ModelRow.ID, ModelRow.CODE, ModelRow.SEAT);

    private final SplittableRandom random;
    private final int keyCount;
    private final Reads reads;

    /** Rows seen earlier. Asking for their keys again, when those have gone or moved, meets stale cache entries. */
    private final List<ModelRow> remembered = new ArrayList<>();

    Queries(SplittableRandom random, int keyCount, Reads reads) {
        this.random = random;
        this.keyCount = keyCount;
        this.reads = reads;
    }

    void runAny(Command command, TableView table) {
        switch (random.nextInt(12)) {
            case 0 -> drain(reads.scan(command, table));
            case 1, 2 -> seekRange(command, table, ModelRow.ID, keyCount);
            case 3 -> seekRange(command, table, ModelRow.SEAT, Statements.SEATS_PER_KEY * keyCount);
            case 4 -> seekRange(command, table, ModelRow.AMOUNT, Statements.AMOUNTS);
            case 5, 6, 7, 8 -> sweep(command, table);
            default -> {
                for (int left = 1 + random.nextInt(MAX_LOOKUPS); left > 0; left--) {
                    seek(command, table, oneKey(table.name()));
                }
            }
        }
    }

    /** Asks for each of a run of ids. Some are absent, and the slots where they were last found hold other rows. */
    private void sweep(Command command, TableView table) {
        long first = Math.max(0, random.nextInt(keyCount) - SWEPT_IDS);
        IndexView key = Tables.primaryKeyOf(table);
        for (long id = first; id < Math.min(keyCount, first + SWEPT_IDS); id++) {
            drain(reads.seek(command, table, key, new Search(table.name(), ModelRow.ID, id, id), false));
        }
    }

    private Search oneKey(String table) {
        if (remembered.isEmpty() || random.nextInt(3) == 0) {
            long id = random.nextInt(keyCount + 1); // The highest is never there.
            return new Search(table, ModelRow.ID, id, id);
        }
        ModelRow row = pick(remembered);
        int column = pick(KEY_COLUMNS);
        long key = requireNonNullElse(row.keyAt(column), 0L);
        return new Search(table, column, key, key);
    }

    private void seekRange(Command command, TableView table, int column, int values) {
        long low = random.nextInt(values);
        seek(command, table, new Search(table.name(), column, low, low + random.nextInt(values / 4)));
    }

    /** Does nothing if the table has no index for it just now. */
    private void seek(Command command, TableView table, Search search) {
        IndexKey ascending = IndexKey.of(ModelRow.COLUMNS.get(search.column()).name());
        List<IndexView> fitting = table.indexes().stream()
                .filter(index -> index.state() == IndexState.VALID)
                .filter(index -> List.of(ascending, ascending.desc())
                        .contains(index.definition().keys().get(0)))
                .toList();
        if (!fitting.isEmpty()) {
            drain(reads.seek(command, table, pick(fitting), search, random.nextBoolean()));
        }
    }

    private void drain(Cursor cursor) {
        @Nullable Object[] last = null;
        for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
            last = values;
        }
        if (last != null) {
            if (remembered.size() == REMEMBERED_ROWS) {
                remembered.remove(random.nextInt(REMEMBERED_ROWS));
            }
            remembered.add(ModelRow.of(last));
        }
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
