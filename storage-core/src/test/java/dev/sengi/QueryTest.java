package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class QueryTest extends DatabaseCase {
    private static List<String> namesOf(Query<Item> query) {
        return query.stream().map(Item::name).toList();
    }

    @Test
    void rangesAndPrefixesGoEitherWay() {
        Table<Item> items = items("ash", "ashen", "asi", "as", null, "elm", "\ud7ff!", "\ue000");
        Index<Item> byName = items.index("name");
        db.run(tx -> {
            assertThat(namesOf(tx.scan(byName).startingWith("ash"))).containsExactly("ash", "ashen");
            assertThat(namesOf(tx.scan(byName).startingWith("as").backwards().limit(3)))
                    .containsExactly("asi", "ashen", "ash");
            assertThat(namesOf(tx.scan(byName).startingWith("\ud7ff"))).containsExactly("\ud7ff!");
            assertThat(tx.scan(byName).startingWith("").count()).isEqualTo(7);
            assertThat(namesOf(tx.scan(byName).above("ash").atMost("elm"))).containsExactly("ashen", "asi", "elm");
            assertThat(namesOf(tx.scan(byName).atLeast("ash").below("asi"))).containsExactly("ash", "ashen");
            assertThat(tx.scan(byName).backwards().first()).contains(new Item(5, null, 0));
            assertThat(tx.scan(byName, (Object) null).count()).isEqualTo(1);
            assertThat(tx.get(byName, (Object) null)).isEmpty();
            assertThat(tx.scan(items.primaryKey())
                            .below(5_000_000_000L)
                            .where(item -> item.id() % 2 == 0)
                            .count())
                    .isEqualTo(4);
        });
    }

    @Test
    void aDescendingKeyHasItsOwnOrderButBoundsGoByValue() {
        IndexDefinition index = IndexDefinition.on(
                IndexKey.of("count"), IndexKey.of("name").desc().withNullsFirst(false));
        Table<Item> items = items(table -> table.index(index), "b", null, "c", "a");
        db.run(tx -> {
            tx.insert(items, new Item(9, "z", 1));
            assertThat(namesOf(tx.scan(items.index("count", "name"), 0))).containsExactly("c", "b", "a", null);
            assertThat(namesOf(tx.scan(items.index("count"), 0).atLeast("b").backwards()))
                    .containsExactly("b", "c");
        });
    }

    @Test
    void anIterationNeverMeetsTheChangesMadeDuringIt() {
        Table<Item> items = items(names(2000));
        db.run(tx -> {
            int seen = 0;
            for (Item item : tx.scan(items.primaryKey())) {
                tx.find(items, item.id()).update(old -> new Item(old.id() + 10_000, old.name(), 1));
                seen++;
            }
            assertThat(seen).isEqualTo(2000);
            assertThat(tx.scan(items.primaryKey()).update(old -> new Item(old.id() + 10_000, old.name(), 2)))
                    .isEqualTo(2000);
            assertThat(tx.scan(items.primaryKey()).above(20_010).delete()).isEqualTo(1990);
        });
        assertThat(all(items)).hasSize(10).allMatch(item -> item.count() == 2);
    }

    @Test
    void anIterationEndsWithItsTransactionOrASchemaChange() {
        Table<Item> items = items("a", "b");
        Iterator<Item> escaped = db.transact(tx -> tx.scan(items).iterator());
        assertFails("25P01", escaped::next);
        db.run(tx -> {
            Iterator<Item> open = tx.scan(items).iterator();
            assertThat(open.next()).isNotNull();
            tx.schema().truncate("items");
            assertFails("24000", open::next);
        });
    }

    @Test
    void aChangeThatThrowsUndoesItsWholeCall() {
        Table<Item> items = items("a", "b", "c");
        db.run(tx -> {
            assertFails(
                    "55000",
                    () -> tx.scan(items.primaryKey())
                            .update(item -> item.id() < 3
                                    ? item.plus(1)
                                    : tx.get(items, 1).orElseThrow()));
            assertThat(tx.find(items, 2).updateAndGet(item -> item.plus(5))).containsExactly(new Item(2, "b", 5));
        });
        assertThat(all(items)).extracting(Item::count).containsExactly(0, 5, 0);
    }

    @Test
    void aWrongKeyIsRefused() {
        Table<Item> items = items(table -> table.index("name"));
        db.run(tx -> {
            assertFails("22023", () -> tx.get(items));
            assertFails("22023", () -> tx.get(items, 1, 2));
            assertFails("22023", () -> tx.get(items.index("name"), "a"));
            assertFails("22023", () -> tx.scan(items.primaryKey(), 1).above(2).count());
            assertFails("22023", () -> tx.scan(items).backwards());
            assertFails("42804", () -> tx.scan(items.index("name"), 1).count());
            assertFails("42P10", () -> tx.upsert(items.index("name"), new Item(1, "a", 0)));
            assertThat(assertFails("42704", () -> tx.get(items.index("count"), 1)))
                    .hasMessageContaining("items_name_idx");
        });
    }

    @Test
    void randomWorkMatchesAMap() {
        Table<Item> items = items();
        TreeMap<Integer, Item> committed = new TreeMap<>();
        Random random = new Random(SEED);
        for (int round = 0; round < 40; round++) {
            TreeMap<Integer, Item> model = new TreeMap<>(committed);
            try (Transaction tx = db.begin()) {
                for (int step = 0; step < 150; step++) {
                    int id = random.nextInt(2000);
                    Item item = new Item(id, id + "-" + "x".repeat(random.nextInt(600)), step);
                    switch (random.nextInt(4)) {
                        case 0 ->
                            assertThat(tx.delete(items, id)).as("seed %d", SEED).isEqualTo(model.remove(id) != null);
                        case 1 ->
                            assertThat(tx.scan(items.primaryKey())
                                            .atLeast(id)
                                            .below(id + 20)
                                            .backwards()
                                            .toList())
                                    .as("seed %d", SEED)
                                    .isEqualTo(List.copyOf(model.subMap(id, true, id + 20, false)
                                            .descendingMap()
                                            .values()));
                        default -> model.put(id, tx.upsert(items.primaryKey(), item));
                    }
                }
                if (random.nextInt(4) > 0) {
                    tx.commit();
                    committed = model;
                }
            }
            if (round % 10 == 9) crash();
        }
        assertThat(all(items)).as("seed %d", SEED).isEqualTo(List.copyOf(committed.values()));
    }
}
