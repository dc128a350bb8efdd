package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.TroubledDisk.Moment;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.StoreOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Troubles of the disk that pass. A transaction that stays open through one shows that nothing was halted. */
class ShortageTest extends DatabaseCase {
    private static final int SEGMENT_BYTES = 16 << 10;
    private static final StoreOptions SMALL =
            new StoreOptions(true, false, 16 * 8192, SEGMENT_BYTES, 128 << 10, true, false);
    private static final StoreOptions WITH_THREADS =
            new StoreOptions(true, false, 16 * 8192, SEGMENT_BYTES, 128 << 10, true, true);

    private TroubledDisk troubled;
    private Table<Item> items;

    @BeforeEach
    void openOnTroubledDisk() {
        disk = new SimulatedDisk(SEED);
        reopen(SMALL);
        items = items("first");
    }

    private void reopen(StoreOptions options) {
        db.close();
        troubled = new TroubledDisk(disk);
        db = new Database(SharedStore.open(troubled, options), options());
    }

    private static Item item(int id) {
        return new Item(id, id + "x".repeat(300), 0);
    }

    private void insert(int id) {
        db.run(tx -> tx.insert(items, item(id)));
    }

    private List<Integer> ids() {
        return all(items).stream().map(Item::id).toList();
    }

    /** Goes on with all that was written, synced or not, as after the death of the process. */
    private void kill() {
        SimulatedDisk everything = disk.copy();
        troubled.mend();
        db.close();
        disk = everything;
        db = Sengi.open(disk, options());
    }

    @ParameterizedTest(name = "{0} of *{1}: {2}")
    @CsvSource({
        "BEFORE_WRITE, .new, No space left on device, 53100",
        "BEFORE_WRITE, .pages, No space left on device, 53100",
        "AFTER_WRITE, .pages, Input/output error, 58030",
        "BEFORE_WRITE, .log, Input/output error, 58030",
        "AFTER_WRITE, .log, Input/output error, 58030",
        "BEFORE_OPEN, .log, Too many open files, 53000",
        "BEFORE_OPEN, control.new, Too many open files, 53000"
    })
    void aShortageFailsOnlyTheCallsThatMeetIt(Moment moment, String suffix, String message, String sqlState) {
        List<Integer> acknowledged = new ArrayList<>(List.of(0, 1));
        try (Transaction bystander = db.begin()) {
            bystander.insert(items, item(0));
            troubled.fail(moment, suffix, message);
            assertFails(sqlState, () -> {
                for (int id = 2; id < 2000; id++) {
                    insert(id);
                    acknowledged.add(id);
                }
            });
            troubled.mend();
            bystander.commit();
        }
        insert(5000);
        acknowledged.add(5000);
        assertThat(ids()).isEqualTo(acknowledged);
        crash();
        assertThat(ids()).isEqualTo(acknowledged);
    }

    @Test
    void aCallThatFailsHalfwayNeverCommitsItsHalf() {
        SplittableRandom random = new SplittableRandom(SEED);
        troubled.setTrouble((moment, name) -> {
            if (moment != Moment.AFTER_RENAME && random.nextInt(25) == 0) throw new IOException("Input/output error");
        });
        List<Integer> acknowledged = new ArrayList<>(List.of(1));
        int failedCalls = 0;
        for (int first = 10; first < 3000; first += 10) {
            List<Integer> inserted = new ArrayList<>();
            try (Transaction tx = db.begin()) {
                for (int id = first; id < first + 10; id++) {
                    try {
                        inserted.add(
                                tx.insert(items, item(id * 7919 % 3001 + 2)).id());
                    } catch (StorageException e) {
                        failedCalls++;
                    }
                }
                tx.commit();
                acknowledged.addAll(inserted);
            } catch (SengiException e) {
                assertThat(e.sqlState()).isIn(SqlState.IO_ERROR, SqlState.IN_FAILED_SQL_TRANSACTION);
            }
        }
        troubled.mend();
        insert(5000);
        acknowledged.add(5000);
        acknowledged.sort(null);
        assertThat(failedCalls).as("seed %d", SEED).isPositive();
        assertThat(ids()).as("seed %d", SEED).isEqualTo(acknowledged);
        crash();
        assertThat(ids()).as("seed %d", SEED).isEqualTo(acknowledged);
    }

    @Test
    void aFailedCommitWhoseRecordReachedTheFileStaysAbsentOnceAnotherHasFollowed() {
        troubled.fail(Moment.AFTER_WRITE, ".log", "Input/output error");
        assertThat(assertFails(SqlState.IO_ERROR, () -> insert(2))).hasMessageContaining("rolled back");
        troubled.mend();
        db.run(tx -> tx.insert(items, item(2).named("the second try")));
        kill();
        assertThat(all(items)).extracting(Item::name).containsExactly("first", "the second try");
    }

    @Test
    void aFailedChangeOfSchemaThatACrashBringsBackStillHasItsFiles() throws IOException {
        List<String> files = pageFiles();
        try (Transaction tx = db.begin()) {
            tx.schema().reindexTable("items");
            db.checkpoint(); // The log can no longer rebuild the new files.
            troubled.fail(Moment.AFTER_WRITE, ".log", "Input/output error");
            assertFails(SqlState.IO_ERROR, tx::commit);
        }
        kill();
        assertThat(pageFiles()).as("the commit came back").isNotEqualTo(files).hasSameSizeAs(files);
        assertThat(ids()).containsExactly(1);
    }

    @Test
    void theFilesOfAFailedChangeOfSchemaGoOnceItCannotComeBack() throws IOException {
        List<String> files = pageFiles();
        try (Transaction tx = db.begin()) {
            tx.schema().reindexTable("items");
            troubled.fail(Moment.AFTER_WRITE, ".log", "Input/output error");
            assertFails(SqlState.IO_ERROR, tx::commit);
        }
        troubled.mend();
        db.checkpoint();
        assertThat(pageFiles()).isEqualTo(files);
        crash();
        assertThat(ids()).containsExactly(1);
    }

    private List<String> pageFiles() throws IOException {
        return disk.list().stream()
                .filter(name -> name.endsWith(".pages"))
                .sorted()
                .toList();
    }

    @Test
    void afterAFailedSyncTheNextCallRecoversAndOpenTransactionsAreTold() {
        try (Transaction open = db.begin()) {
            open.insert(items, item(2));
            disk.failSyncAt(1);
            assertThat(assertFails(SqlState.IO_ERROR, () -> insert(3))).hasMessageContaining("may or may not");
            insert(4);
            assertThat(assertFails(SqlState.IO_ERROR, open::commit))
                    .hasMessageContaining("rolled this transaction back");
        }
        List<Integer> shown = ids();
        assertThat(shown).contains(1, 4).doesNotContain(2);
        crash();
        assertThat(ids()).isEqualTo(shown);
    }

    @Test
    void aCommitThatDidNotWaitIsSyncedOnceTheBackgroundHasHeapAgain() {
        reopen(WITH_THREADS);
        Thread caller = Thread.currentThread();
        AtomicInteger failures = new AtomicInteger();
        troubled.setTrouble((moment, name) -> {
            boolean syncing = Thread.currentThread() != caller && name.endsWith(".log");
            if (moment == Moment.BEFORE_WRITE && syncing && failures.incrementAndGet() <= 3)
                throw new OutOfMemoryError("Java heap space");
        });
        try (Transaction bystander = db.begin()) {
            long syncs = db.statistics().syncs();
            db.run(tx -> {
                tx.setSynchronousCommit(false);
                tx.insert(items, item(2));
            });
            until(() -> db.statistics().syncs() > syncs);
            assertThat(failures).hasValueGreaterThan(3);
            assertThat(bystander.get(items, 2)).isPresent();
        }
        crash();
        assertThat(ids()).containsExactly(1, 2);
    }

    @Test
    void aTableDroppedWhileABackupHoldsItsFileGoesAtTheNextCheckpoint() throws IOException {
        db.close();
        SharedStore store = SharedStore.open(troubled, SMALL);
        db = new Database(store, options());
        List<String> files = pageFiles();
        Table<Item> doomed = db.createTableIfAbsent("doomed", Item.class, table -> table);
        db.run(tx -> tx.insert(doomed, item(1)));
        AtomicBoolean dropped = new AtomicBoolean();
        troubled.setTrouble((moment, name) -> {
            boolean ofDoomed = name.endsWith(".pages") && !files.contains(name);
            if (moment == Moment.BEFORE_READ && ofDoomed && !dropped.getAndSet(true))
                db.run(tx -> tx.schema().dropTable("doomed"));
        });

        SimulatedDisk copy = new SimulatedDisk(SEED);
        store.backup(copy);

        assertThat(dropped).isTrue();
        assertThat(pageFiles()).hasSize(files.size() + 1);
        db.checkpoint();
        assertThat(pageFiles()).isEqualTo(files);
        try (Database restored = Sengi.open(copy, options())) {
            List<String> tables = restored.transact(tx -> tx.schema().tableNames());
            assertThat(tables).containsExactly("items");
            assertThat(restored.verify(problem -> {})).isZero();
        }
    }

    /** Segments made far ahead would leave no place for those that are recycled. */
    @Test
    void aSmallCheckpointIntervalStillRecyclesSegments() {
        reopen(new StoreOptions(true, false, 64 * 8192, SEGMENT_BYTES, 2 * SEGMENT_BYTES, true, true));
        AtomicInteger recycled = new AtomicInteger();
        AtomicInteger made = new AtomicInteger();
        troubled.setTrouble((moment, name) -> {
            if (moment == Moment.AFTER_RENAME && name.endsWith(".log")) recycled.incrementAndGet();
            if (moment == Moment.AFTER_RENAME && name.equals("segment.new")) made.incrementAndGet();
        });
        for (int id = 2; db.statistics().logBytes() < 40 * SEGMENT_BYTES; id++) {
            insert(id);
            // Slow enough for the background to make every segment that it wants.
            if (id % 8 == 0) LockSupport.parkNanos(10_000_000);
        }
        assertThat(recycled).hasValueGreaterThan(made.get());
    }
}
