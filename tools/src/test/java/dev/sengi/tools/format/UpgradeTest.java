package dev.sengi.tools.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import dev.sengi.error.StorageException;
import dev.sengi.inspect.ObjectSummary;
import dev.sengi.recovery.ControlFile;
import dev.sengi.schema.Isolation;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Finding;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import dev.sengi.sql.Result;
import dev.sengi.sql.SqlSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opening a database of format 1 upgrades it, wherever that is cut short. */
class UpgradeTest {
    private static final Path ONE = FormatTest.FORMATS.resolve("1");
    private static final StoreOptions WRITING = new StoreOptions(false, false, 1 << 20, 32 << 10, 1 << 30, true, false);
    private static final StoreOptions READING = new StoreOptions(false, true, 1 << 20, 32 << 10, 1 << 30, true, false);
    private static final int LAST_OPERATIONS = 30;

    @ParameterizedTest
    @ValueSource(strings = {"clean", "crashed"})
    void aCrashAtAnyPointLeavesTheSameSequences(String state) throws IOException {
        SimulatedDisk stored = load(ONE.resolve(state));
        List<ObjectSummary> expected = objectsIn(stored, READING);
        assertThat(expected).isNotEmpty().allMatch(object -> object.name().endsWith("_seq"));
        assertThat(ControlFile.read(stored).version()).isEqualTo(1);

        SimulatedDisk whole = stored.copy();
        long before = whole.operationCount();
        long operations;
        try (Store store = Engine.open(whole, WRITING)) {
            operations = whole.operationCount() - before;
            assertThat(ControlFile.read(whole).version()).isEqualTo(2);
            assertThat(RecordedContents.of(store)).isEqualTo(Files.readAllLines(ONE.resolve("rows.txt")));
        }
        // The upgrade's own steps are the last. Those before are an ordinary recovery, and are sampled.
        for (long nth = operations; nth > 0; nth -= operations - nth < LAST_OPERATIONS ? 1 : operations / 8) {
            SimulatedDisk disk = stored.copy();
            disk.cutPowerAt(nth);
            assertThatThrownBy(() -> Engine.open(disk, WRITING).close()).isInstanceOf(SengiException.class);
            assertThat(objectsIn(disk.crash(), WRITING))
                    .as("power cut at " + nth)
                    .isEqualTo(expected);
        }
    }

    @Test
    void aSequenceKeepsItsNameOnceItsTableIsRenamed() throws IOException {
        SimulatedDisk disk = load(ONE.resolve("clean"));
        List<ObjectSummary> expected = objectsIn(disk, READING);
        try (Store store = Engine.open(disk, WRITING);
                Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            for (TableView table : session.tables()) session.schema().renameTable(table.name(), "t" + table.id());
            session.commit();
        }
        assertThat(objectsIn(disk, READING)).isEqualTo(expected);
    }

    /** Their tuples keep the longer header, so inserts, patches, pruning and redo all take another way on them. */
    @ParameterizedTest(name = "{0}")
    @ValueSource(strings = {"clean", "crashed"})
    void writesToItsPagesSurviveCrashes(String state) throws IOException {
        long seed = Long.getLong("sengi.seed", 1) + state.length();
        SplittableRandom random = new SplittableRandom(seed);
        SimulatedDisk disk = load(ONE.resolve(state));
        List<Map<Object, Object>> allowed = List.of();
        for (int crash = 0; crash < Integer.getInteger("sengi.crashes", 12); crash++) {
            Map<Object, Object> acknowledged = new TreeMap<>();
            Map<Object, Object> attempted = new TreeMap<>();
            try (Store store = Engine.open(disk, WRITING);
                    SqlSession session = new SqlSession(store)) {
                List<Finding> findings = new ArrayList<>();
                store.verify(findings::add);
                assertThat(findings).as("seed " + seed).isEmpty();
                Result rows = session.execute("select n, coalesce(note, '') from noise");
                for (Object[] row = rows.next(); row != null; row = rows.next()) attempted.put(row[0], row[1]);
                if (crash > 0) assertThat(allowed).as("seed " + seed).contains(attempted);
                disk.cutPowerAt(random.nextInt(1, 300));
                while (true) {
                    acknowledged = new TreeMap<>(attempted);
                    session.execute(randomChange(random, attempted));
                }
            } catch (StorageException powerCut) {
                assertThat(disk.hasPower()).as("seed %d: %s", seed, powerCut).isFalse();
            }
            allowed = List.of(acknowledged, attempted);
            disk = disk.crash();
        }
    }

    /** Returns a statement, and makes its change to the model. */
    private static String randomChange(SplittableRandom random, Map<Object, Object> notes) {
        int low = random.nextInt(90);
        int high = low + random.nextInt(random.nextBoolean() ? 2 : 40);
        String note = "n".repeat(random.nextInt(60));
        String range = " where n between " + low + " and " + high;
        List<Integer> keys = IntStream.rangeClosed(low, high).boxed().toList();
        return switch (random.nextInt(8)) {
            case 0 -> random.nextBoolean() ? "vacuum noise" : "checkpoint";
            case 1 -> "begin; update noise set note = 'no'" + range + "; update noise set note = 'never'; rollback";
            case 2, 3 -> {
                keys.forEach(key -> notes.put(key, note));
                yield "delete from noise%s; insert into noise (n, note) select g, '%s' from generate_series(%d, %d) g"
                        .formatted(range, note, low, high);
            }
            default -> {
                keys.forEach(key -> notes.replace(key, note));
                yield "update noise set note = '" + note + "'" + range;
            }
        };
    }

    private static List<ObjectSummary> objectsIn(Disk disk, StoreOptions options) {
        try (Store store = Engine.open(disk, options);
                Session session = store.openSession()) {
            return ObjectSummary.allIn(session.catalog());
        }
    }

    private static SimulatedDisk load(Path directory) throws IOException {
        SimulatedDisk disk = new SimulatedDisk(1);
        try (Stream<Path> files = Files.list(directory)) {
            for (Path source :
                    files.filter(file -> !file.endsWith(Disk.LOCK_FILE)).toList()) {
                byte[] bytes = Files.readAllBytes(source);
                try (DiskFile file = disk.openOrCreate(source.getFileName().toString())) {
                    file.write(0, bytes, 0, bytes.length);
                    file.sync();
                }
            }
        }
        disk.syncDirectory();
        return disk;
    }
}
