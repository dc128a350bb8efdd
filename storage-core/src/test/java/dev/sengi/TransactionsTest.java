package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.error.SengiException;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.Statistics;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TransactionsTest extends DatabaseCase {
    private final Table<Item> items = items("a", "b");

    private void bump(int id) {
        db.run(tx -> tx.find(items, id).update(item -> item.plus(1)));
    }

    @Test
    void workThatThrowsOrRollsBackLeavesNothing() {
        assertThatThrownBy(() -> db.run(tx -> {
                    tx.delete(items, 1);
                    throw new IllegalStateException("mine");
                }))
                .hasMessage("mine");
        db.run(tx -> {
            tx.delete(items, 1);
            tx.rollback();
            assertFails("25P01", () -> tx.get(items, 1));
            assertFails("25P01", tx::commit);
        });
        assertThat(all(items)).hasSize(2);
    }

    @Test
    void aCrashKeepsWhatWasCommittedAndNothingElse() {
        Transaction open = db.begin();
        open.delete(items, 1);
        open.insert(items, new Item(3, "c", 0));
        bump(2);
        db.checkpoint();
        bump(2);
        crash();
        assertThat(all(items)).containsExactly(new Item(1, "a", 0), new Item(2, "b", 2));
        assertThatThrownBy(open::commit).isInstanceOf(SengiException.class);
    }

    @Test
    void eachLevelSeesItsOwnSnapshot() {
        try (Transaction committed = db.begin();
                Transaction repeatable = db.begin(REPEATABLE)) {
            assertThat(committed.get(items, 1)).isEqualTo(repeatable.get(items, 1));
            bump(1);
            assertThat(committed.get(items, 1)).contains(new Item(1, "a", 1));
            assertThat(repeatable.get(items, 1)).contains(new Item(1, "a", 0));
            repeatable.delete(items, 2);
            assertFails("40001", () -> repeatable.delete(items, 1));
            assertFails("40001", repeatable::commit);
        }
        assertThat(all(items)).hasSize(2);
    }

    @Test
    void aSerializationFailureIsRetriedEvenIfTheWorkSwallowsIt() {
        AtomicInteger attempts = new AtomicInteger();
        Consumer<Transaction> work = tx -> {
            Item item = tx.get(items, 1).orElseThrow();
            if (attempts.incrementAndGet() <= 3) {
                bump(1);
                assertFails("40001", () -> tx.update(items, item.plus(10)));
            } else {
                tx.update(items, item.plus(10));
            }
        };
        assertFails("40001", () -> db.run(REPEATABLE.withMaxAttempts(2), work));
        db.run(REPEATABLE, work);
        assertThat(attempts).hasValue(4);
        assertThat(all(items).get(0).count()).isEqualTo(13);
    }

    @Test
    void aWriterThatWaitedWorksOnTheNewestVersionIfItStillMatches() {
        try (Transaction first = db.begin()) {
            first.update(items, new Item(1, "moved", 5));
            Future<Long> byId = blocked(() -> db.transact(
                    tx -> tx.find(items, 1).update(item -> item.count() == 0 ? item.named("wrong") : item.plus(1))));
            Future<Long> byName = blocked(
                    () -> db.transact(tx -> tx.find(items.index("name"), "a").delete()));
            Future<Long> byRange = blocked(() -> db.transact(tx -> tx.scan(items.index("name"))
                    .below("b")
                    .lock(RowLockMode.SHARE)
                    .count()));
            Future<Long> byFilter = blocked(() -> db.transact(
                    tx -> tx.scan(items).where(item -> item.count() == 0).update(item -> item.plus(100))));
            first.commit();
            assertThat(Stream.of(byId, byName, byRange, byFilter).map(DatabaseCase::await))
                    .containsExactly(1L, 0L, 0L, 1L);
        }
        assertThat(all(items)).containsExactly(new Item(1, "moved", 6), new Item(2, "b", 100));
    }

    @Test
    void savepointsNest() {
        db.run(tx -> {
            Transaction.Savepoint outer = tx.savepoint();
            tx.delete(items, 1);
            Transaction.Savepoint inner = tx.savepoint();
            tx.delete(items, 2);
            tx.rollbackTo(inner);
            assertThat(tx.scan(items).count()).isEqualTo(1);
            tx.rollbackTo(outer);
            Transaction.Savepoint later = tx.savepoint();
            assertFails("3B001", () -> tx.rollbackTo(inner));
            tx.insert(items, new Item(3, "c", 0));
            tx.release(outer);
            assertFails("3B001", () -> tx.release(later));
        });
        crash();
        assertThat(all(items)).extracting(Item::id).containsExactly(1, 2, 3);
    }

    @Test
    void rollingBackToASavepointFreesItsWaiters() {
        try (Transaction first = db.begin()) {
            Transaction.Savepoint savepoint = first.savepoint();
            first.insert(items, new Item(3, "c", 0));
            Future<Item> second = blocked(() -> db.transact(tx -> tx.insert(items, new Item(4, "c", 0))));
            first.rollbackTo(savepoint);
            assertThat(await(second).id()).isEqualTo(4);
        }
    }

    @Test
    void aFailedCallFreesItsWaiters() {
        try (Transaction holder = db.begin();
                Transaction failing = db.begin()) {
            holder.insert(items, new Item(3, "c", 0));
            Future<Item> doomed = blocked(() -> failing.insert(items, new Item(4, "c", 0)));
            Future<Item> behind = blocked(() -> db.transact(tx -> tx.insert(items, new Item(4, "d", 0))));
            holder.commit();
            assertFails("23505", () -> await(doomed));
            assertThat(await(behind).name()).isEqualTo("d");
        }
    }

    @Test
    void aReadOnlyTransactionRefusesWritesLocksAndSchemaChanges() {
        db.run(TransactionOptions.DEFAULTS.readOnly(), tx -> {
            assertFails("25006", () -> tx.delete(items, 1));
            assertFails("25006", () -> tx.find(items, 1).lock(RowLockMode.SHARE).first());
            assertFails("25006", () -> tx.schema().dropTable("items"));
            assertThat(tx.scan(items).count()).isEqualTo(2);
        });
    }

    @Test
    void commitsThatDoNotWaitAreLostOnlyWholeAndFromTheEnd() {
        long syncs = db.statistics().syncs();
        for (int i = 0; i < 300; i++) {
            Item item = new Item(10 + i, "n" + i, 0);
            db.run(tx -> {
                tx.setSynchronousCommit(false);
                tx.insert(items, item);
                tx.find(items, 1).update(first -> first.plus(1));
            });
        }
        assertThat(db.statistics().syncs() - syncs).isLessThan(300);
        crash();
        List<Item> rows = all(items);
        assertThat(rows.stream().skip(2).map(Item::id))
                .isEqualTo(IntStream.range(10, 10 + rows.get(0).count()).boxed().toList());
    }

    @Test
    void theCountersFollowTheWorkAndNameTheOldestSnapshot() {
        Statistics before = db.statistics();
        try (Transaction reader = db.begin(REPEATABLE)) {
            reader.get(items, 1);
            bump(1);
            bump(1);
            Statistics after = db.statistics();
            assertThat(after.commits()).isGreaterThanOrEqualTo(before.commits() + 2);
            assertThat(after.syncs()).isGreaterThan(before.syncs());
            assertThat(after.logBytes()).isGreaterThan(before.logBytes());
            assertThat(after.poolHits()).isGreaterThan(before.poolHits());
            assertThat(after.deadRows().get("items")).isPositive();
            assertThat(after.oldestSnapshot().orElseThrow().commitsBehind()).isGreaterThanOrEqualTo(2);
        }
    }
}
