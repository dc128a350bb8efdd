package dev.sengi.tools.torture;

import static dev.sengi.tools.torture.Row.AMOUNT;
import static dev.sengi.tools.torture.Row.BLOB;
import static dev.sengi.tools.torture.Row.BLOB_SEED;
import static dev.sengi.tools.torture.Row.CODE;
import static dev.sengi.tools.torture.Row.ID;
import static dev.sengi.tools.torture.Row.SEAT;
import static java.util.Objects.requireNonNull;

import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Random changes to rows, each noted as an effect. */
final class Statements {
    private static final int HOT_KEYS = 3;
    private static final int MAX_BATCH = 24;
    private static final int[] AMOUNT_ALONE = {AMOUNT};
    private static final List<int[]> COLUMN_SETS = List.of(
            AMOUNT_ALONE,
            AMOUNT_ALONE,
            new int[] {CODE},
            new int[] {SEAT},
            new int[] {ID, AMOUNT},
            new int[] {BLOB_SEED, BLOB},
            new int[] {CODE, SEAT, AMOUNT, BLOB_SEED, BLOB});

    private final SplittableRandom random;
    private final int keyCount;
    private final List<Effect> effects;

    Statements(SplittableRandom random, int keyCount, List<Effect> effects) {
        this.random = random;
        this.keyCount = keyCount;
        this.effects = effects;
    }

    void runAny(Command command, TableView table) {
        int[] columns = COLUMN_SETS.get(random.nextInt(COLUMN_SETS.size()));
        switch (random.nextInt(16)) {
            case 0, 1, 2 -> insert(command, table, newRow(key()));
            case 3, 4 -> upsert(command, table, newRow(key()), columns);
            case 5, 6 -> insertMissing(command, table);
            case 7, 8, 9, 10 -> update(command, table, oneKey(), columns);
            case 11 -> update(command, table, someKeys(), random.nextBoolean() ? AMOUNT_ALONE : columns);
            case 12 -> rotateSeats(command, table);
            case 13, 14 -> delete(command, table, oneKey());
            default -> delete(command, table, random.nextInt(12) == 0 ? KeyRange.ALL : someKeys());
        }
    }

    void mark(Command command, TableView marks, int worker, long serial) {
        upsert(command, marks, new Row(worker, worker, null, serial, 0, 0), AMOUNT_ALONE);
    }

    private int key() {
        return random.nextInt(random.nextInt(3) == 0 ? HOT_KEYS : keyCount);
    }

    private KeyRange oneKey() {
        return KeyRange.equalTo((long) key());
    }

    private KeyRange someKeys() {
        long low = key();
        return new KeyRange(new Object[0], low, true, low + random.nextInt(MAX_BATCH), true);
    }

    private Row newRow(long id) {
        int code = random.nextInt(8) == 0 ? key() : random.nextInt(100 * keyCount);
        Integer seat = random.nextInt(4) == 0 ? null : Integer.valueOf(random.nextInt(50 * keyCount));
        return new Row(id, code, seat, random.nextInt(1000), random.nextInt(), 0);
    }

    private void insert(Command command, TableView table, Row row) {
        @Nullable Object[] values = row.toInsert();
        command.insert(table, values);
        noteInsert(table, row, values);
    }

    /** Ascending keys, which take the tree's shortcut. */
    private void insertMissing(Command command, TableView table) {
        int first = key();
        int end = Math.min(keyCount, first + 1 + random.nextInt(MAX_BATCH));
        List<IndexView> arbiters = List.of(Tables.primaryKeyOf(table));
        for (int id = first; id < end; id++) {
            Row row = newRow(id);
            @Nullable
            Object[] stored =
                    command.upsert(table, row.toInsert(), arbiters, null).row();
            if (stored != null) {
                noteInsert(table, row, stored);
            }
        }
    }

    private void upsert(Command command, TableView table, Row row, int[] columns) {
        Edit edit = new Edit(columns, row);
        Command.Upserted result = command.upsert(table, row.toInsert(), List.of(Tables.primaryKeyOf(table)), edit);
        if (result.inserted()) {
            noteInsert(table, row, requireNonNull(result.row()));
        } else {
            edit.note(table, requireNonNull(result.row()));
        }
    }

    private void update(Command command, TableView table, KeyRange range, int[] columns) {
        Cursor cursor = scan(command, table, range);
        for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
            new Edit(columns, newRow(key())).update(command, table, cursor.rowId(), values);
        }
    }

    /** Gives each row its neighbour's seat, which only a deferred key allows. */
    private void rotateSeats(Command command, TableView table) {
        Cursor cursor = scan(command, table, someKeys());
        List<@Nullable Object[]> rows = new ArrayList<>();
        List<Long> rowIds = new ArrayList<>();
        for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
            rows.add(values);
            rowIds.add(cursor.rowId());
        }
        for (int i = 0; i < rows.size() && table.name().equals(Tables.MAIN); i++) {
            Row neighbour = Row.of(rows.get((i + 1) % rows.size()));
            new Edit(new int[] {SEAT}, neighbour).update(command, table, rowIds.get(i), rows.get(i));
        }
    }

    private void delete(Command command, TableView table, KeyRange range) {
        Cursor cursor = scan(command, table, range);
        for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
            @Nullable Object[] deleted = command.delete(table, cursor.rowId(), values, newer -> true);
            if (deleted != null) {
                effects.add(new Effect.Write(table.name(), Row.of(deleted), null));
            }
        }
    }

    private Cursor scan(Command command, TableView table, KeyRange range) {
        return command.scan(table, Tables.primaryKeyOf(table), range, random.nextBoolean(), null);
    }

    private void noteInsert(TableView table, Row row, @Nullable Object[] stored) {
        note(table, null, row.numbered(Row.of(stored).number()), stored);
    }

    private void note(TableView table, @Nullable Row before, Row after, @Nullable Object[] stored) {
        if (!after.equals(Row.of(stored))) {
            throw new TortureFailure("the engine stored " + Row.of(stored) + " when given " + after);
        }
        effects.add(new Effect.Write(table.name(), before, after));
    }

    /** Sets some columns to those of another row, and remembers the version that it was last applied to. */
    private final class Edit implements Command.OnConflict {
        private final int[] columns;
        private final Row source;
        private @Nullable Row before;

        Edit(int[] columns, Row source) {
            this.columns = columns;
            this.source = source;
        }

        @Override
        public int[] columns() {
            return columns;
        }

        @Override
        public @Nullable Object[] valuesFor(@Nullable Object[] existing, @Nullable Object[] proposed) {
            before = Row.of(existing);
            return source.valuesOf(columns);
        }

        void update(Command command, TableView table, long rowId, @Nullable Object[] values) {
            @Nullable
            Object[] stored = command.update(table, rowId, values, columns, (row, newer) -> valuesFor(row, row));
            if (stored != null) {
                note(table, stored);
            }
        }

        void note(TableView table, @Nullable Object[] stored) {
            Statements.this.note(table, before, requireNonNull(before).with(columns, source), stored);
        }
    }
}
