package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.SharedStore;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.UniqueKey;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.StoreOptions;
import dev.sengi.trace.PausePoint;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What has died is paid for once, and not again by each later call. */
class BoundedWorkTest extends DatabaseCase {
    private void openWithoutVacuum() {
        db.close();
        disk = new SimulatedDisk(SEED);
        StoreOptions options = new StoreOptions(true, false, 4 << 20, 256 << 10, 8 << 20, false, false);
        db = new Database(SharedStore.open(disk, options), options());
    }

    /** How often the work goes from an index to the heap: once for each batch of a scan, or entry of a lookup. */
    private static int heapVisits(Runnable work) {
        Thread caller = Thread.currentThread();
        AtomicInteger visits = new AtomicInteger();
        PausePoint.listen(point -> {
            if (point == PausePoint.INDEX_READ && Thread.currentThread() == caller) visits.incrementAndGet();
        });
        try {
            work.run();
        } finally {
            PausePoint.listen(null);
        }
        return visits.get();
    }

    @Test
    void bothEndsOfAQueueAreClearedByTheFirstScanThatFindsThemDead() {
        openWithoutVacuum();
        Table<Item> jobs = items(table -> table, names(9000));
        db.run(tx -> {
            tx.scan(jobs.primaryKey()).atMost(4000).delete();
            tx.scan(jobs.primaryKey()).above(5000).delete();
        });
        Runnable head = () -> db.run(tx ->
                assertThat(tx.scan(jobs.primaryKey()).first().map(Item::id)).hasValue(4001));
        Runnable tail = () -> db.run(
                tx -> assertThat(tx.scan(jobs.primaryKey()).backwards().first().map(Item::id))
                        .hasValue(5000));
        for (Runnable end : List.of(head, tail)) {
            assertThat(heapVisits(end)).isGreaterThan(3);
            assertThat(heapVisits(end)).isLessThanOrEqualTo(3);
        }
        db.checkpoint();
        crash();
        assertThat(all(jobs)).hasSize(1000);
    }

    @Test
    void aSingleDeadEntryIsRemovedByTheFirstScanAndNotAgain() {
        openWithoutVacuum();
        Table<Item> items = items(names(100));
        db.run(tx -> tx.delete(items, 50));
        LongSupplier bytesLoggedByScan = () -> {
            long before = db.statistics().logBytes();
            assertThat(all(items)).hasSize(99);
            return db.statistics().logBytes() - before;
        };
        assertThat(bytesLoggedByScan.getAsLong()).isPositive();
        assertThat(bytesLoggedByScan.getAsLong()).isZero();
    }

    @Test
    void aTableThatOnlyGrowsIsVacuumedOnceItsWritersHaveEnded() {
        Table<Item> items = items(table -> table);
        long before = db.statistics().vacuums();
        db.run(tx -> {
            for (int id = 0; id < 1000; id++) tx.insert(items, new Item(id, "x".repeat(1000), 0));
            assertThat(db.statistics().vacuums()).isEqualTo(before);
        });
        until(() -> db.statistics().vacuums() > before);
    }

    @Test
    void aScanKeepsItsViewOfRowsThatItsTransactionInsertedAndThenChanged() {
        Table<Item> items = items();
        db.run(tx -> {
            for (int id = 1; id <= 500; id++) tx.insert(items, new Item(id, "name " + id, 0));
            Iterator<Item> earlier = tx.scan(items.primaryKey()).iterator();
            tx.insert(items, new Item(501, "later", 0));
            Transaction.Savepoint savepoint = tx.savepoint();
            tx.scan(items).delete();
            tx.rollbackTo(savepoint);
            tx.scan(items).update(item -> item.plus(1));
            List<Item> seen = new ArrayList<>();
            earlier.forEachRemaining(seen::add);
            assertThat(seen).hasSize(500).allMatch(item -> item.count() == 0);
            assertThat(tx.scan(items).toList()).hasSize(501).allMatch(item -> item.count() == 1);
        });
    }

    @Test
    void aHotRowKeepsItsVersionsForAnOldSnapshotAndShedsThemAfterIt() {
        openWithoutVacuum();
        Table<Item> counters = items(table -> table.index("count"), "hot");
        try (Transaction report = db.begin(REPEATABLE)) {
            assertThat(report.scan(counters).count()).isOne();
            for (int i = 0; i < 1500; i++) db.run(tx -> tx.find(counters, 1).update(item -> item.plus(1)));
            assertThat(report.scan(counters.primaryKey()).toList()).containsExactly(new Item(1, "hot", 0));
        }
        Runnable update = () -> db.run(tx -> tx.find(counters, 1).update(item -> item.plus(1)));
        for (int i = 0; i < 10; i++) update.run();
        assertThat(heapVisits(() -> IntStream.range(0, 100).forEach(i -> update.run())))
                .isLessThan(100 * 20);
        assertThat(all(counters)).containsExactly(new Item(1, "hot", 1610));
    }

    @Test
    void rolledBackInsertsOfOneKeyDoNotPileUp() {
        openWithoutVacuum();
        Table<Item> items = items(table -> table);
        for (int i = 0; i < 2000; i++) {
            try (Transaction tx = db.begin()) {
                tx.insert(items, new Item(7, "tried", 0));
            }
        }
        assertThat(heapVisits(() -> db.run(tx -> assertThat(tx.get(items, 7)).isEmpty())))
                .isLessThan(20);
    }

    @Test
    void aDeferredKeyThatGaveUpOnALongRunOfOneValueStillFindsItsDuplicate() {
        openWithoutVacuum();
        UniqueKey key = UniqueKey.on("name").checked(Deferral.INITIALLY_DEFERRED);
        Table<Item> items = items(table -> table.constraint(key), names(2000));
        for (int keepers : new int[] {2, 1}) {
            Runnable shuffle = () -> db.run(tx -> {
                tx.scan(items).update(item -> item.named("passing"));
                tx.scan(items).update(item -> item.named("settled " + item.id()));
                tx.scan(items.primaryKey()).atMost(keepers).update(item -> item.named("passing"));
            });
            if (keepers == 1) shuffle.run();
            else assertFails(SqlState.UNIQUE_VIOLATION, shuffle);
        }
    }

    @Test
    void checkingAgainSkipsNothingThatARollbackMadePendingAgain() {
        UniqueKey key = UniqueKey.on("name").checked(Deferral.INITIALLY_DEFERRED);
        Table<Item> items = items(table -> table.constraint(key), "taken");
        try (Transaction tx = db.begin()) {
            for (int id = 2; id < 50; id++) {
                tx.deferConstraints();
                tx.insert(items, new Item(id, "name " + id, 0));
                tx.checkConstraints();
            }
            tx.deferConstraints();
            tx.insert(items, new Item(50, "taken", 0));
            var duplicated = tx.savepoint();
            tx.delete(items, 1);
            tx.checkConstraints();
            tx.rollbackTo(duplicated);
            assertFails(SqlState.UNIQUE_VIOLATION, tx::commit);
        }
    }

    @Test
    void vacuumRestsWhileAnOpenDeleteLeavesItNothingToFree() {
        Table<Item> large = items(table -> table, names(12_000));
        Table<Item> other = db.createTableIfAbsent("other", Item.class, table -> table);
        long passes;
        try (Transaction open = db.begin()) {
            open.scan(large).delete();
            until(() -> db.statistics().vacuums() > 0);
            long before = db.statistics().vacuums();
            for (int round = 0; round < 30; round++) {
                db.run(tx -> tx.insert(other, new Item(0, "", 0)));
                LockSupport.parkNanos(20_000_000); // Each commit is a new occasion for the background to look.
            }
            passes = db.statistics().vacuums();
            assertThat(passes - before).isLessThanOrEqualTo(2);
            open.commit();
        }
        until(() -> db.statistics().vacuums() > passes);
    }
}
