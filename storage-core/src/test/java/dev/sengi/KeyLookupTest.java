package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A get is right wherever its key was last found, and whatever has happened to that place since. */
class KeyLookupTest extends DatabaseCase {
    private Optional<Item> get(Table<Item> items, int id) {
        return db.transact(tx -> tx.get(items, id));
    }

    @Test
    void theSlotNowHoldsAnotherKey() {
        Table<Item> items = items("a", "b");
        assertThat(get(items, 1)).isPresent();
        db.run(tx -> tx.delete(items, 1));
        db.vacuum("items");
        db.run(tx -> tx.insert(items, new Item(3, "c", 0)));
        assertThat(get(items, 1)).isEmpty();
        db.run(tx -> tx.insert(items, new Item(1, "d", 0)));
        assertThat(get(items, 1)).contains(new Item(1, "d", 0));
    }

    @Test
    void theSlotNowHoldsPartOfALargeValue() {
        Table<Item> items = items(table -> table, names(10));
        for (int id = 1; id <= 10; id++) assertThat(get(items, id)).isPresent();
        db.run(tx -> tx.scan(items).delete());
        db.vacuum("items");
        StringBuilder noise = new StringBuilder();
        new Random(SEED).longs(3000).forEach(noise::append);
        db.run(tx -> tx.insert(items, new Item(11, noise.toString(), 0)));
        for (int id = 1; id <= 10; id++) assertThat(get(items, id)).isEmpty();
        assertThat(get(items, 11)).contains(new Item(11, noise.toString(), 0));
    }

    @Test
    void thePageHasBeenCutOff() {
        Table<Item> items = items(names(5000));
        assertThat(get(items, 5000)).isPresent();
        db.run(tx -> tx.scan(items).delete());
        db.vacuum("items");
        assertThat(get(items, 5000)).isEmpty();
    }

    @Test
    void eachSnapshotFindsTheRowThatHadTheKeyThen() {
        Table<Item> items = items("old");
        try (Transaction old = db.begin(REPEATABLE)) {
            assertThat(old.get(items, 1)).contains(new Item(1, "old", 0));
            db.run(tx -> {
                tx.delete(items, 1);
                tx.insert(items, new Item(1, "new", 0));
            });
            for (int turn = 0; turn < 2; turn++) {
                assertThat(get(items, 1)).contains(new Item(1, "new", 0));
                assertThat(old.get(items, 1)).contains(new Item(1, "old", 0));
            }
        }
    }

    @Test
    void repeatableReadSeesBothADeletedRowAndItsOwnWithTheSameKey() {
        Table<Item> items = items("old");
        try (Transaction old = db.begin(REPEATABLE)) {
            assertThat(old.get(items, 1)).isPresent();
            db.run(tx -> tx.delete(items, 1));
            old.insert(items, new Item(1, "own", 0));
            assertThat(old.find(items, 1).toList()).extracting(Item::name).containsExactlyInAnyOrder("old", "own");
        }
    }

    @Test
    void keysWithOneHashAreToldApart() {
        assertThat("Aa").hasSameHashCodeAs("BB");
        Table<Item> items = items("Aa", "BB");
        for (String name : List.of("Aa", "BB", "Aa")) {
            Optional<Item> found = db.transact(tx -> tx.get(items.index("name"), name));
            assertThat(found).map(Item::name).contains(name);
        }
    }

    @Test
    void randomChangesNeverMisleadAGet() {
        Table<Item> items = items();
        Map<Integer, Item> model = new HashMap<>();
        Random random = new Random(SEED);
        for (int step = 0; step < 6000; step++) {
            int id = random.nextInt(200);
            Item fresh = new Item(id, id + "x".repeat(random.nextInt(3) * 300), step);
            boolean deletes = random.nextInt(3) == 0;
            try (Transaction tx = db.begin()) {
                if (deletes) tx.delete(items, id);
                else tx.upsert(items.primaryKey(), fresh);
                assertThat(tx.get(items, id).orElse(null)).as("seed %d", SEED).isEqualTo(deletes ? null : fresh);
                if (random.nextInt(4) > 0) {
                    tx.commit();
                    model.compute(id, (key, old) -> deletes ? null : fresh);
                }
            }
            if (step % 200 == 0) db.vacuum("items");
            int other = random.nextInt(200);
            assertThat(get(items, other).orElse(null)).as("seed %d", SEED).isEqualTo(model.get(other));
        }
    }
}
