package dev.sengi.engine;

import static dev.sengi.engine.Steps.begin;
import static dev.sengi.engine.Steps.column;
import static dev.sengi.engine.Steps.insert;
import static dev.sengi.schema.Isolation.READ_COMMITTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.disk.Disk;
import dev.sengi.disk.RealDisk;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.StorageException;
import dev.sengi.recovery.ControlFile;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.Statistics;
import dev.sengi.schema.TableDefinition;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rare orders of backups, faults and closings. */
class RecoveryHazardsTest {
    private static final String FILLER = "x".repeat(1000);

    @Test
    void frequentBackupsLeaveTheLogBounded() throws IOException {
        try (TestEngine engine = withTable(TestEngine.TINY)) {
            for (int round = 0; round < 30; round++) {
                engine.transact(session -> fill(session, 150));
                engine.store().backup(new SimulatedDisk(round));
            }
            long segments =
                    engine.disk().list().stream().filter(Segments::isLogFile).count();
            assertThat(segments * TestEngine.TINY.segmentBytes()).isLessThan(4 * TestEngine.TINY.checkpointBytes());
        }
    }

    @Test
    void theImagesThatFollowACheckpointDoNotCallForTheNext() {
        try (TestEngine engine = withTable(TestEngine.TINY)) {
            Random random = new Random(1);
            engine.transact(session -> {
                for (int i = 0; i < 700; i++)
                    insert(
                            session,
                            "t",
                            random.ints(1000, '!', '~')
                                    .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                                    .toString());
            });
            engine.store().checkpoint();
            Statistics before = engine.store().statistics();

            engine.transact(session -> Steps.write(session, "t", (command, table) -> {
                Cursor rows = command.scan(table, null);
                for (Object[] row = rows.next(); row != null; row = rows.next())
                    command.delete(table, rows.rowId(), row, newer -> true);
            }));

            Statistics after = engine.store().statistics();
            assertThat(after.logBytes() - before.logBytes()).isGreaterThan(TestEngine.TINY.checkpointBytes());
            assertThat(after.checkpoints()).isEqualTo(before.checkpoints());
        }
    }

    @Test
    void aForeignKeyToNoTableIsDamageToTheCatalog() {
        try (TestEngine engine = withTable(TestEngine.TINY)) {
            ForeignKey.Action none = ForeignKey.Action.NO_ACTION;
            assertThatThrownBy(() -> ((Engine) engine.store())
                            .withBackend(work -> work.transaction.run(() -> {
                                int table = work.tables.find("t").id();
                                return work.tables.put(new ForeignKeyEntry(
                                        900,
                                        "loose",
                                        table,
                                        List.of(0),
                                        901,
                                        List.of(0),
                                        902,
                                        none,
                                        none,
                                        Deferral.NOT_DEFERRABLE));
                            })))
                    .isInstanceOf(CorruptionException.class)
                    .hasMessageContaining("catalog");
        }
    }

    @Test
    void anOldControlFileIsRefusedBeforeAnyFileIsDeleted() throws IOException {
        TestEngine engine = withTable(TestEngine.TINY);
        engine.store().close();
        SimulatedDisk disk = engine.disk();
        ControlFile old = ControlFile.read(disk);
        engine.reopen();
        engine.transact(session -> session.schema().createTable(table("later"), false));
        engine.close();
        List<String> files = disk.list();
        old.write(disk);

        assertThatThrownBy(() -> Engine.open(disk, TestEngine.TINY)).isInstanceOf(CorruptionException.class);
        assertThat(disk.list()).containsAll(files);
    }

    @Test
    void damageToTheLastSyncedRecordsDoesNotCommitTheirRows() throws IOException {
        TestEngine engine = withTable(new StoreOptions(true, false, 16 * 8192, 1 << 20, 1L << 30, true, false));
        engine.transact(session -> insert(session, "t", "first"));
        engine.reopen();
        long redoLsn = ControlFile.read(engine.disk()).redoLsn();
        Session unfinished = begin(engine, READ_COMMITTED);
        fill(unfinished, 8 * 24);
        SimulatedDisk disk = engine.disk().kill();
        disk.flipBit(new Segments(disk, 1 << 20).nameAt(redoLsn), redoLsn + 30, 0);

        try (Store store = Engine.open(disk, TestEngine.TINY);
                Session session = store.openSession()) {
            session.begin(READ_COMMITTED, false);
            session.schema().createTable(table("other"), false);
            session.commit();
            session.begin(READ_COMMITTED, false);
            assertThat(column(session, "t", -1, 0)).hasSize(1);
        } catch (CorruptionException refused) {
            assertThat(refused).hasMessageContaining("damaged");
        }
    }

    @Test
    void closingSaysThatCommitsWhichDidNotWaitWereLost() {
        TestEngine engine = withTable(new StoreOptions(true, false, 1 << 20, 1 << 20, 1L << 30, false, true));
        engine.disk().failSyncAt(1);
        engine.transact(session -> insert(session, "t", "lost"));
        Engine open = (Engine) engine.store();
        while (!open.withBackend(work -> work.isHalted())) LockSupport.parkNanos(100_000);

        assertThatThrownBy(open::close).isInstanceOf(StorageException.class);
    }

    @Test
    void rowsOfATransactionThatClosingEndedAreVacuumed() {
        StoreOptions options = new StoreOptions(true, false, 1 << 20, 1 << 20, 1L << 30, true, true);
        try (TestEngine engine = withTable(options)) {
            for (int round = 0; round < 5; round++) {
                fill(begin(engine, READ_COMMITTED), 800);
                engine.reopen();
                engine.reopen();
            }
            int pages = ((Engine) engine.store())
                    .withBackend(work -> work.tables.find("t").pageCount());
            assertThat(pages).isLessThan(250);
        }
    }

    @Test
    void aBackupHasTheLockFileThatItsReadersShare(@TempDir Path target) throws IOException {
        try (TestEngine engine = withTable(TestEngine.TINY)) {
            engine.store().backup(RealDisk.open(target, true));
        }
        assertThat(target.resolve(Disk.LOCK_FILE)).exists();
    }

    @Test
    void aBackupPassesOverWhatIsNotOurs(@TempDir Path directory) throws IOException {
        try (Store store = Engine.open(directory, TestEngine.TINY)) {
            Files.createDirectory(directory.resolve("backups"));
            SimulatedDisk copy = new SimulatedDisk(1);
            store.backup(copy);
            assertThat(copy.list()).contains(ControlFile.NAME).doesNotContain("backups");
        }
    }

    private static TestEngine withTable(StoreOptions options) {
        TestEngine engine = new TestEngine(1, options);
        engine.transact(session -> session.schema().createTable(table("t"), false));
        return engine;
    }

    private static TableDefinition table(String name) {
        return TableDefinition.named(name).column("v", DataType.TEXT);
    }

    private static void fill(Session session, int rows) {
        for (int i = 0; i < rows; i++) insert(session, "t", FILLER);
    }
}
