package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.TransactionConflictException;
import dev.sengi.error.UniqueViolationException;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class KeyRacesTest extends DatabaseCase {
    private final Table<Item> items = items();
    private final Index<Item> byName = items.index("name");
    private final AtomicInteger ids = new AtomicInteger();

    private Item fresh(String name) {
        return new Item(ids.incrementAndGet(), name, 1);
    }

    private static boolean succeeds(Runnable change) {
        try {
            change.run();
            return true;
        } catch (UniqueViolationException taken) {
            return false;
        }
    }

    private void assertOneOfSixteenWins(String name) {
        assertThat(race(16, thread -> succeeds(() -> db.run(tx -> tx.insert(items, fresh(name))))))
                .containsOnlyOnce(true);
        db.run(tx -> assertThat(tx.scan(byName, name).delete()).isEqualTo(1));
    }

    @Test
    void oneOfSixteenThreadsWinsAKey() {
        disk.yieldInSyncs(true);
        for (int round = 0; round < 20; round++) assertOneOfSixteenWins("key " + round);
    }

    @Test
    void oneWinsAlsoWhenDeadVersionsCoverSeveralLeaves() {
        try (Transaction old = db.begin(REPEATABLE)) {
            old.scan(items).count(); // Its snapshot keeps the versions from being removed.
            for (int round = 0; round < 40; round++) {
                db.run(tx -> {
                    for (int i = 0; i < 75; i++)
                        tx.delete(items, tx.insert(items, fresh("key")).id());
                });
            }
            for (int round = 0; round < 5; round++) assertOneOfSixteenWins("key");
        }
    }

    @Test
    void anInsertWaitsForTheKeysInserterOrDeleter() {
        try (Transaction first = db.begin()) {
            first.insert(items, fresh("a"));
            Future<Item> second = blocked(() -> db.transact(tx -> tx.insert(items, fresh("a"))));
            first.rollback();
            assertThat(await(second).name()).isEqualTo("a");
        }
        try (Transaction deleter = db.begin()) {
            deleter.find(byName, "a").delete();
            Future<Item> second = blocked(() -> db.transact(tx -> tx.insert(items, fresh("a"))));
            deleter.rollback();
            assertFails("23505", () -> await(second));
        }
    }

    @Test
    void aRowOutsideTheSnapshotStillOwnsItsKey() {
        try (Transaction old = db.begin(REPEATABLE)) {
            assertThat(old.get(byName, "a")).isEmpty();
            db.run(tx -> tx.insert(items, fresh("a")));
            assertFails("23505", () -> old.insert(items, fresh("a")));
            assertFails("40001", () -> old.insertIfAbsent(byName, fresh("a")));
        }
    }

    @Test
    void insertIfAbsentNeverFailsAndHasOneWinner() {
        for (int round = 0; round < 20; round++) {
            Item item = fresh("key " + round);
            assertThat(race(
                            16,
                            thread -> db.transact(
                                    tx -> tx.insertIfAbsent(items, item).isPresent())))
                    .containsOnlyOnce(true);
        }
    }

    @Test
    void thirtyTwoThreadsUpsertingIncrementsGiveExactTotals() {
        TransactionOptions once = TransactionOptions.DEFAULTS.withMaxAttempts(1);
        race(32, thread -> {
            for (int i = 0; i < 60; i++) {
                String name = "key " + i / 3;
                db.run(once, tx -> tx.upsert(byName, fresh(name), item -> item.plus(1)));
            }
            return true;
        });
        crash();
        assertThat(all(items)).hasSize(20).allMatch(item -> item.count() == 32 * 3);
    }

    /**
     * Every thread works on the hot keys, and on keys of its own that sort among them. It knows which of its own are
     * free, so a wrong refusal shows at once; for a hot key it shows if the key is still refused once all are idle.
     */
    @Test
    void hotKeysAreNeverHeldTwiceNorRefusedWhenFree() {
        disk.yieldInSyncs(true);
        for (int round = 0; round < 5; round++) {
            int firstWorker = round * 6;
            int before = all(items).size();
            List<Integer> added = race(6, thread -> new Worker(firstWorker + thread).run());
            assertThat(all(items))
                    .as("seed %d", SEED)
                    .hasSize(before + added.stream().mapToInt(n -> n).sum());
            try (Transaction tx = db.begin()) {
                for (int key = 0; key < Worker.KEYS; key++) {
                    Item item = fresh("key " + key);
                    boolean free = tx.get(byName, item.name()).isEmpty();
                    assertThat(succeeds(() -> tx.insert(items, item)))
                            .as("seed %d", SEED)
                            .isEqualTo(free);
                }
            }
        }
        crash();
    }

    private final class Worker {
        static final int KEYS = 4;

        private final int number;
        private final Random random;
        private Set<String> held = new HashSet<>();
        private int added;

        Worker(int number) {
            this.number = number;
            this.random = new Random(SEED + number);
        }

        /** Returns by how many rows its commits grew the table. */
        int run() {
            for (int i = 0; i < 80; i++) {
                Runnable restore = remember();
                try (Transaction tx = db.begin(random.nextInt(4) == 0 ? REPEATABLE : TransactionOptions.DEFAULTS)) {
                    assertNoTwins(tx);
                    for (int steps = 1 + random.nextInt(4); steps > 0; steps--) step(tx);
                    if (random.nextInt(5) == 0) restore.run();
                    else tx.commit();
                } catch (TransactionConflictException conflict) {
                    restore.run();
                }
            }
            return added;
        }

        private void assertNoTwins(Transaction tx) {
            Query<Item> rows = random.nextBoolean() ? tx.scan(items) : tx.scan(byName);
            assertThat(rows.stream().map(Item::name)).as("seed %d", SEED).doesNotHaveDuplicates();
        }

        private void step(Transaction tx) {
            String suffix = random.nextInt(3) == 0 ? " of " + number : "";
            String key = "key " + random.nextInt(KEYS) + suffix;
            boolean own = !suffix.isEmpty();
            switch (random.nextInt(6)) {
                case 0, 1 -> {
                    boolean inserted = succeeds(() -> tx.insert(items, fresh(key)));
                    if (own) assertThat(inserted).as("seed %d", SEED).isEqualTo(held.add(key));
                    if (inserted) added++;
                }
                case 2 -> {
                    long deleted = tx.find(byName, key).delete();
                    if (own) assertThat(deleted == 1).as("seed %d", SEED).isEqualTo(held.remove(key));
                    added -= (int) deleted;
                }
                case 3 -> {
                    String target = "key " + random.nextInt(KEYS) + suffix;
                    boolean moved = succeeds(() -> tx.find(byName, key).update(item -> item.named(target)));
                    if (own)
                        assertThat(moved)
                                .as("seed %d", SEED)
                                .isEqualTo(!held.contains(key) || key.equals(target) || !held.contains(target));
                    if (own && moved && held.remove(key)) held.add(target);
                }
                case 4 -> {
                    Item item = fresh(key);
                    boolean inserted =
                            tx.upsert(byName, item, old -> old.plus(1)).id() == item.id();
                    if (own) assertThat(inserted).as("seed %d", SEED).isEqualTo(held.add(key));
                    if (inserted) added++;
                }
                default -> {
                    Runnable restore = remember();
                    Transaction.Savepoint savepoint = tx.savepoint();
                    step(tx);
                    if (random.nextBoolean()) {
                        tx.rollbackTo(savepoint);
                        restore.run();
                    }
                }
            }
        }

        private Runnable remember() {
            Set<String> heldThen = Set.copyOf(held);
            int addedThen = added;
            return () -> {
                held = new HashSet<>(heldThen);
                added = addedThen;
            };
        }
    }
}
