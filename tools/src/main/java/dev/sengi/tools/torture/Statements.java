package dev.sengi.tools.torture;

import static dev.sengi.tools.torture.ModelRow.AMOUNT;
import static dev.sengi.tools.torture.ModelRow.BLOB;
import static dev.sengi.tools.torture.ModelRow.BLOB_SEED;
import static dev.sengi.tools.torture.ModelRow.CODE;
import static dev.sengi.tools.torture.ModelRow.ID;
import static dev.sengi.tools.torture.ModelRow.SEAT;
import static java.util.Objects.requireNonNull;

import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.RowBatch;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Random changes to rows, each noted as an effect. */
final class Statements {
    static final int SEATS_PER_KEY = 50;
    static final int AMOUNTS = 1000;

    private static final int HOT_KEYS = 3;
    private static final int MAX_BATCH = 24;
    private static final int MAX_REFILL = 100;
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
    private final Reads reads;

    Statements(SplittableRandom random, int keyCount, List<Effect> effects, Reads reads) {
        this.random = random;
        this.keyCount = keyCount;
        this.effects = effects;
        this.reads = reads;
    }

    void runAny(Command command, TableView table) {
        int[] columns = COLUMN_SETS.get(random.nextInt(COLUMN_SETS.size()));
        switch (random.nextInt(19)) {
            case 0, 1, 2 -> insert(command, table, newRow(key()));
            case 3, 4 -> upsert(command, table, newRow(key()), columns);
            case 5, 6 -> insertMissing(command, table);
            case 7, 8, 9, 10 -> update(command, table, oneKey(table), columns);
            case 11 -> update(command, table, someKeys(table), random.nextBoolean() ? AMOUNT_ALONE : columns);
            case 12 -> rotateSeats(command, table);
            case 13, 14 -> delete(command, table, oneKey(table));
            case 16, 17 -> refill(command, table);
            case 15 -> handOverKeys(command, table);
            default -> delete(command, table, random.nextInt(12) == 0 ? Search.all(table.name()) : someKeys(table));
        }
    }

    void mark(Command command, TableView marks, int worker, long serial) {
        upsert(command, marks, new ModelRow(worker, worker, null, serial, 0, 0), AMOUNT_ALONE);
    }

    private int key() {
        return random.nextInt(random.nextInt(3) == 0 ? HOT_KEYS : keyCount);
    }

    private Search oneKey(TableView table) {
        long id = key();
        return new Search(table.name(), ID, id, id);
    }

    private Search someKeys(TableView table) {
        long low = key();
        return new Search(table.name(), ID, low, low + random.nextInt(MAX_BATCH));
    }

    private ModelRow newRow(long id) {
        int code = random.nextInt(8) == 0 ? key() : random.nextInt(100 * keyCount);
        Integer seat = random.nextInt(4) == 0 ? null : Integer.valueOf(random.nextInt(SEATS_PER_KEY * keyCount));
        return new ModelRow(id, code, seat, random.nextInt(AMOUNTS), random.nextInt(), 0);
    }

    private void insert(Command command, TableView table, ModelRow row) {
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
            ModelRow row = newRow(id);
            @Nullable
            Object[] stored =
                    command.upsert(table, row.toInsert(), arbiters, null).row();
            if (stored != null) {
                noteInsert(table, row, stored);
            }
        }
    }

    /** Inserts, in any order and as one batch, the rows that a range lacks. Now and then one of them has a key that is taken. */
    private void refill(Command command, TableView table) {
        int first = key();
        Search range = new Search(table.name(), ID, first, Math.min(keyCount - 1, first + random.nextInt(MAX_REFILL)));
        Set<Long> present = new HashSet<>();
        if (random.nextBoolean()) {
            delete(command, table, range);
        } else {
            Cursor cursor = scan(command, table, range);
            for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next())
                present.add(ModelRow.of(values).id());
        }
        List<ModelRow> rows = new ArrayList<>();
        for (long id = first; id <= range.high(); id++) {
            if (!present.contains(id))
                rows.add(random.nextInt(rows.size() + 1), rowOfBatch(random.nextInt(8 * MAX_REFILL) == 0 ? key() : id));
        }
        RowBatch batch = command.batch(table, random.nextBoolean());
        List<@Nullable Object[]> stored =
                rows.stream().<@Nullable Object[]>map(ModelRow::toInsert).toList();
        stored.forEach(values -> batch.add(values, 0));
        batch.flush();
        for (int i = 0; i < rows.size(); i++) noteInsert(table, rows.get(i), stored.get(i));
    }

    /** Its other keys are drawn from far more values, since one duplicate fails the whole batch. */
    private ModelRow rowOfBatch(long id) {
        return new ModelRow(
                id,
                random.nextInt(Integer.MAX_VALUE),
                random.nextBoolean() ? null : Integer.valueOf(random.nextInt(1 << 24)),
                random.nextInt(AMOUNTS),
                random.nextInt(),
                0);
    }

    private void upsert(Command command, TableView table, ModelRow row, int[] columns) {
        Edit edit = new Edit(columns, row);
        Command.Upserted result = command.upsert(table, row.toInsert(), List.of(Tables.primaryKeyOf(table)), edit);
        if (result.inserted()) {
            noteInsert(table, row, requireNonNull(result.row()));
        } else {
            edit.note(table, requireNonNull(result.row()));
        }
    }

    private void update(Command command, TableView table, Search search, int[] columns) {
        Cursor cursor = scan(command, table, search);
        for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
            new Edit(columns, newRow(key())).update(command, table, cursor.rowId(), values);
        }
    }

    /** Gives each row its neighbour's seat, which only a deferred key allows. */
    private void rotateSeats(Command command, TableView table) {
        Cursor cursor = scan(command, table, someKeys(table));
        List<@Nullable Object[]> rows = new ArrayList<>();
        List<Long> rowIds = new ArrayList<>();
        for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
            rows.add(values);
            rowIds.add(cursor.rowId());
        }
        for (int i = 0; i < rows.size() && table.name().equals(Tables.MAIN); i++) {
            ModelRow neighbour = ModelRow.of(rows.get((i + 1) % rows.size()));
            new Edit(new int[] {SEAT}, neighbour).update(command, table, rowIds.get(i), rows.get(i));
        }
    }

    /** Deletes some rows, and gives each id and each code to a new row, though not to the same one. */
    private void handOverKeys(Command command, TableView table) {
        List<ModelRow> gone = delete(command, table, someKeys(table));
        for (int i = 0; i < gone.size(); i++) {
            ModelRow neighbour = gone.get((i + 1) % gone.size());
            insert(command, table, newRow(gone.get(i).id()).with(new int[] {CODE}, neighbour));
        }
    }

    private List<ModelRow> delete(Command command, TableView table, Search search) {
        List<ModelRow> gone = new ArrayList<>();
        Cursor cursor = scan(command, table, search);
        for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
            @Nullable Object[] deleted = command.delete(table, cursor.rowId(), values, newer -> true);
            if (deleted != null) {
                ModelRow row = ModelRow.of(deleted);
                gone.add(row);
                effects.add(new Effect.Write(table.name(), row, null));
            }
        }
        return gone;
    }

    private Cursor scan(Command command, TableView table, Search search) {
        return reads.seek(command, table, Tables.primaryKeyOf(table), search, random.nextBoolean());
    }

    private void noteInsert(TableView table, ModelRow row, @Nullable Object[] stored) {
        note(table, null, row.numbered(ModelRow.of(stored).number()), stored);
    }

    private void note(TableView table, @Nullable ModelRow before, ModelRow after, @Nullable Object[] stored) {
        if (!after.equals(ModelRow.of(stored))) {
            throw new TortureFailure("the engine stored " + ModelRow.of(stored) + " when given " + after);
        }
        effects.add(new Effect.Write(table.name(), before, after));
    }

    /** Sets some columns to those of another row, and remembers the version that it was last applied to. */
    private final class Edit implements Command.OnConflict {
        private final int[] columns;
        private final ModelRow source;
        private @Nullable ModelRow before;

        Edit(int[] columns, ModelRow source) {
            this.columns = columns;
            this.source = source;
        }

        @Override
        public int[] columns() {
            return columns;
        }

        @Override
        public @Nullable Object[] valuesFor(@Nullable Object[] existing, @Nullable Object[] proposed) {
            before = ModelRow.of(existing);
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
