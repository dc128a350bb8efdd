package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.TransactionConflictException;
import dev.sengi.schema.Isolation;
import dev.sengi.spi.StoreStatistics;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the scenario files cannot show: the Java API, the exact edges of what counts as read, and the bounds on memory. */
class SerializableTest extends DatabaseCase {
    private static final TransactionOptions SERIAL = TransactionOptions.DEFAULTS.withIsolation(Isolation.SERIALIZABLE);

    private static void bump(Transaction tx, Table<Item> items, int id) {
        tx.find(items, id).update(item -> item.plus(1));
    }

    /** One reads as given and changes row 100; the other reads row 100 and writes as given. Returns whether both commit. */
    private boolean bothCommit(
            Table<Item> items,
            Consumer<Transaction> read,
            Runnable between,
            Consumer<Transaction> write,
            boolean writeFirst) {
        try (Transaction reader = db.begin(SERIAL);
                Transaction writer = db.begin(SERIAL)) {
            writer.get(items, 100);
            if (writeFirst) write.accept(writer);
            read.accept(reader);
            bump(reader, items, 100);
            reader.commit();
            between.run();
            if (!writeFirst) write.accept(writer);
            writer.commit();
            return true;
        } catch (TransactionConflictException e) {
            assertThat(e.sqlState()).isEqualTo("40001");
            return false;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aScanThatStopsEarlyHasReadOnlyWhatItGave(boolean writeFirst) {
        Table<Item> items = items(names(100));
        Consumer<Transaction> firstFive =
                tx -> tx.scan(items.primaryKey()).limit(5).toList();
        Consumer<Transaction> lastBelow50 =
                tx -> tx.scan(items.primaryKey()).below(50).backwards().first();
        assertThat(bothCommit(items, firstFive, () -> {}, tx -> bump(tx, items, 6), writeFirst))
                .isTrue();
        assertThat(bothCommit(items, firstFive, () -> {}, tx -> bump(tx, items, 5), writeFirst))
                .isFalse();
        assertThat(bothCommit(items, firstFive, () -> {}, tx -> tx.insert(items, new Item(0, "new", 0)), writeFirst))
                .isFalse();
        assertThat(bothCommit(items, lastBelow50, () -> {}, tx -> bump(tx, items, 48), writeFirst))
                .isTrue();
        assertThat(bothCommit(items, lastBelow50, () -> {}, tx -> bump(tx, items, 50), writeFirst))
                .isTrue();
        assertThat(bothCommit(items, lastBelow50, () -> {}, tx -> tx.delete(items, 49), writeFirst))
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRowFoundThroughTheKeyCacheIsReadWhicheverKeyItsWriterUses(boolean writeFirst) {
        Table<Item> items = items(names(100));
        Consumer<Transaction> byName = tx -> tx.get(items.index("name"), "name 7");
        db.run(byName);
        assertThat(bothCommit(items, byName, () -> {}, tx -> bump(tx, items, 8), writeFirst))
                .isTrue();
        assertThat(bothCommit(items, byName, () -> {}, tx -> bump(tx, items, 7), writeFirst))
                .isFalse();
        assertThat(bothCommit(
                        items,
                        byName,
                        () -> {},
                        tx -> tx.find(items, 7).update(item -> item.named("moved")),
                        writeFirst))
                .isFalse();
    }

    @Test
    void aRebuiltIndexPassesItsReadersToTheTable() {
        Table<Item> items = items(names(100));
        Table<Item> others = db.createTableIfAbsent("others", Item.class, table -> table.primaryKey("id"));
        assertThat(bothCommit(
                        items,
                        tx -> tx.get(others, 1),
                        () -> db.vacuumFull("others"),
                        tx -> tx.insert(others, new Item(1, "x", 0)),
                        false))
                .isFalse();
    }

    @Test
    void readsPastTheBoundOnMemoryAreMergedAndNotDropped() {
        Table<Item> items = items(names(100));
        Consumer<Transaction> manyAbsentKeys =
                tx -> IntStream.range(0, 30_000).forEach(i -> tx.get(items, 1000 + 2 * i));
        assertThat(bothCommit(items, manyAbsentKeys, () -> {}, tx -> tx.insert(items, new Item(1002, "new", 0)), false))
                .isFalse();
        assertThat(bothCommit(items, manyAbsentKeys, () -> {}, tx -> bump(tx, items, 3), false))
                .isTrue();
    }

    @Test
    void anIdleTransactionKeepsBoundedMemoryIsNamedAndStillMeetsItsConflict() {
        Table<Item> items = items(names(100));
        Runnable load = () -> {
            for (int i = 0; i < 70_000; i++) {
                int id = 1000 + i;
                db.run(SERIAL, tx -> {
                    tx.setSynchronousCommit(false);
                    if (tx.get(items, id).isEmpty()) tx.insert(items, new Item(id, "load " + id, 0));
                });
            }
            StoreStatistics statistics = (StoreStatistics) db.statistics();
            assertThat(statistics.rememberedSerializables()).isBetween(1, 1 << 16);
            assertThat(statistics.oldestSerializable().orElseThrow().holder())
                    .contains(Thread.currentThread().getName());
        };
        assertThat(bothCommit(items, tx -> tx.get(items, 1), load, tx -> bump(tx, items, 1), false))
                .isFalse();
        assertThat(((StoreStatistics) db.statistics()).rememberedSerializables())
                .isZero();
        assertThat(db.statistics().oldestSerializable()).isEmpty();
    }

    @Test
    void aReadOnlyTransactionIsLetGoOnceItsSnapshotIsSafe() {
        Table<Item> items = items("a");
        try (Transaction writer = db.begin(SERIAL);
                Transaction report = db.begin(SERIAL.readOnly())) {
            bump(writer, items, 1);
            report.scan(items).count();
            writer.commit();
            assertThat(db.statistics().oldestSerializable()).isEmpty();
            assertThat(report.get(items, 1).orElseThrow().count()).isZero();
        }
    }

    @Test
    void anUnseenVersionIsAConflictWithItsInserterAfterAThirdHasUpdatedIt() {
        Table<Item> items = items("a");
        try (Transaction late = db.begin(SERIAL)) {
            late.get(items, 1);
            db.run(SERIAL, tx -> {
                tx.get(items, 1);
                tx.insert(items, new Item(2, "b", 0));
            });
            db.run(tx -> bump(tx, items, 2));
            assertThat(late.get(items, 2)).isEmpty();
            assertThat(assertFails("40001", () -> bump(late, items, 1)))
                    .hasMessageContaining("Key (id)=(1) of table \"items\"");
        }
    }

    @Test
    void aKeyFoundAbsentAndThenTakenGives40001WhoeverTookIt() {
        Table<Item> items = items();
        try (Transaction careful = db.begin(SERIAL)) {
            assertThat(careful.get(items.index("name"), "x")).isEmpty();
            db.run(tx -> tx.insert(items, new Item(1, "x", 0)));
            assertThat(assertFails("40001", () -> careful.insert(items, new Item(2, "x", 0))))
                    .hasMessageContaining("Key (name)=(x)");
        }
    }

    @Test
    void takingAKeyThatWasFreedAfterTheSnapshotOrdersTheTakerAfterTheDeleter() {
        Table<Item> items = items("a");
        try (Transaction taker = db.begin(SERIAL)) {
            assertThat(taker.get(items, 1)).isPresent();
            db.run(SERIAL, tx -> tx.delete(items, 1));
            assertFails("40001", () -> taker.insert(items, new Item(2, "a", 0)));
        }
    }

    @Test
    void transactRetriesUntilNoSlotIsBookedTwice() {
        Table<Item> bookings = items(table -> table.index("name"));
        race(8, thread -> {
            for (int slot = 0; slot < 50; slot++) {
                Item booking = new Item(100 * thread + slot, "slot " + slot, 0);
                db.run(SERIAL, tx -> {
                    if (tx.scan(bookings.index("name"), booking.name()).count() == 0) tx.insert(bookings, booking);
                });
            }
            return true;
        });
        assertThat(all(bookings)).extracting(Item::name).hasSize(50).doesNotHaveDuplicates();
    }
}
