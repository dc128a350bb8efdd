package dev.sengi.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.error.UniqueViolationException;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random transactions on one table, with savepoints, old snapshots, vacuum and crashes, against a sorted map. */
class TableModelTest {
    private static final TableDefinition TABLE = new TableDefinition(
            "t",
            List.of(
                    Column.of("id", DataType.INTEGER),
                    Column.of("name", DataType.TEXT),
                    Column.of("body", DataType.BYTEA)),
            List.of(UniqueKey.primaryKey("id"), UniqueKey.on("name")),
            List.of());
    private static final int IDS = 1500;

    /** The body is in hexadecimal, so that values compare. */
    private record Value(String name, String body) {
        byte[] bytes() {
            return HexFormat.of().parseHex(body);
        }
    }

    private SplittableRandom random;
    private TreeMap<Integer, Value> model = new TreeMap<>();

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2})
    void theTableAlwaysEqualsTheModel(long seed) {
        random = new SplittableRandom(seed);
        try (TestEngine engine = new TestEngine(seed, TestEngine.TINY)) {
            engine.transact(session -> session.schema().createTable(TABLE, false));
            for (int round = 0; round < 12; round++) {
                runBesideAnOldSnapshot(engine, round % 4 == 3 ? 80 : 20);
                switch (random.nextInt(4)) {
                    case 0 -> engine.reopen();
                    case 1 -> engine.maintenance(maintenance -> maintenance.vacuum(null, random.nextInt(4) == 0));
                    default -> engine.crash();
                }
                engine.verify();
                engine.transact(session -> assertSame(session, model));
            }
        }
    }

    private void runBesideAnOldSnapshot(TestEngine engine, int deletePercent) {
        try (Session old = engine.store().openSession()) {
            old.begin(Isolation.REPEATABLE_READ, true);
            old.command().close();
            TreeMap<Integer, Value> seen = new TreeMap<>(model);
            for (int i = 0; i < 15; i++) runTransaction(engine, deletePercent);
            engine.maintenance(maintenance -> maintenance.vacuum("t", random.nextInt(4) == 0));
            assertSame(old, seen);
        }
        for (int i = 0; i < 15; i++) runTransaction(engine, deletePercent);
    }

    private void runTransaction(TestEngine engine, int deletePercent) {
        TreeMap<Integer, Value> before = new TreeMap<>(model);
        try (Session session = engine.store().openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            for (int part = 0; part < 3; part++) {
                int savepoint = session.savepoint();
                TreeMap<Integer, Value> atSavepoint = new TreeMap<>(model);
                for (int i = random.nextInt(25); i > 0; i--) change(session, deletePercent);
                if (random.nextInt(5) > 0) continue;
                session.rollbackTo(savepoint);
                model = atSavepoint;
            }
            if (random.nextInt(6) == 0) model = before;
            else session.commit();
        }
    }

    private void change(Session session, int deletePercent) {
        int id = random.nextInt(IDS);
        Value old = model.get(id);
        Value value = new Value(
                old != null && random.nextBoolean() ? old.name : randomName(),
                old != null && random.nextBoolean() ? old.body : randomBody());
        boolean deleting = old != null && random.nextInt(100) < deletePercent;
        boolean taken = !deleting
                && (old == null || !old.name.equals(value.name))
                && model.values().stream().anyMatch(other -> other.name.equals(value.name));
        try (Command command = session.command()) {
            TableView table = session.table("t", TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
            Cursor found = command.scan(table, table.indexes().get(0), KeyRange.equalTo(id), false, null);
            Object[] row = found.next();
            assertThat(row == null).isEqualTo(old == null);
            command.keepUndo();
            Runnable change = () -> {
                if (row == null) command.insert(table, new Object[] {id, value.name, value.bytes()});
                else if (deleting) command.delete(table, found.rowId(), row, newer -> true);
                else
                    command.update(table, found.rowId(), row, new int[] {1, 2}, (current, newer) ->
                            new Object[] {value.name, value.bytes()});
            };
            if (taken) {
                assertThatThrownBy(change::run).isInstanceOf(UniqueViolationException.class);
                command.undo();
                return;
            }
            change.run();
        }
        if (deleting) model.remove(id);
        else model.put(id, value);
    }

    /** Long shared prefixes and very uneven lengths make for deep trees. */
    private String randomName() {
        int number = random.nextInt(2 * IDS);
        return "p".repeat(number % 7 == 0 ? 2500 : number % 5 * 100) + number + "s".repeat(number % 3 * 60);
    }

    private String randomBody() {
        byte[] body = new byte[random.nextInt(30) == 0 ? random.nextInt(30_000) : random.nextInt(200)];
        if (random.nextBoolean()) random.nextBytes(body);
        return HexFormat.of().formatHex(body);
    }

    private void assertSame(Session session, NavigableMap<Integer, Value> expected) {
        try (Command command = session.command()) {
            TableView table = session.table("t", TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
            Map<Integer, Value> stored = new TreeMap<>();
            Cursor all = command.scan(table, null);
            for (Object[] row = all.next(); row != null; row = all.next()) {
                assertThat(stored.put(
                                (Integer) row[0],
                                new Value((String) row[1], HexFormat.of().formatHex((byte[]) row[2]))))
                        .isNull();
            }
            assertThat(stored.equals(expected)).as("the rows equal the model's").isTrue();
            TreeSet<String> names =
                    expected.values().stream().map(Value::name).collect(Collectors.toCollection(TreeSet::new));
            for (int i = 0; i < 6; i++) {
                List<String> bounds =
                        Stream.of(randomName(), randomName()).sorted().toList();
                KeyRange range = new KeyRange(
                        new Object[0], bounds.get(0), random.nextBoolean(), bounds.get(1), random.nextBoolean());
                NavigableSet<String> inRange = i < 2
                        ? names
                        : names.subSet(bounds.get(0), range.lowInclusive(), bounds.get(1), range.highInclusive());
                boolean backwards = i % 2 == 1;
                Cursor rows =
                        command.scan(table, table.indexes().get(1), i < 2 ? KeyRange.ALL : range, backwards, null);
                List<Object> scanned = new ArrayList<>();
                for (Object[] row = rows.next(); row != null; row = rows.next()) scanned.add(row[1]);
                assertThat(scanned.equals(List.copyOf(backwards ? inRange.descendingSet() : inRange)))
                        .as("the range equals the model's")
                        .isTrue();
            }
        }
    }
}
