package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.ForeignKeyViolationException;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.ForeignKey.Action;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class ForeignKeysTest extends DatabaseCase {
    record Part(int id, Integer item) {}

    private final Table<Item> items = items("a", "b");

    private Table<Part> parts(UnaryOperator<ForeignKey> refine) {
        Table<Part> parts = db.createTableIfAbsent(
                "parts",
                Part.class,
                table -> table.primaryKey("id").constraint(refine.apply(ForeignKey.to("items", "item"))));
        db.run(tx -> tx.insert(parts, new Part(1, 1)));
        return parts;
    }

    @Test
    void aReferenceHoldsFromBothSides() {
        Table<Part> parts = parts(key -> key);
        crash();
        db.run(tx -> {
            assertThat(assertFails("23503", () -> tx.insert(parts, new Part(2, 9))))
                    .isInstanceOf(ForeignKeyViolationException.class)
                    .hasMessageContaining("parts_item_fkey");
            assertFails("23503", () -> tx.delete(items, 1));
            tx.insert(parts, new Part(2, null));
            assertThat(tx.get(items, 1)).isPresent();
        });
    }

    @Test
    void actionsCascadeOrSetNull() {
        Table<Part> parts = parts(key -> key.whenUpdated(Action.CASCADE).whenDeleted(Action.SET_NULL));
        db.run(tx -> {
            tx.find(items, 1).update(item -> new Item(7, "a", 0));
            assertThat(tx.get(parts, 1)).contains(new Part(1, 7));
            tx.delete(items, 7);
        });
        assertThat(all(parts)).containsExactly(new Part(1, null));
    }

    @Test
    void aCascadeThatFailsIsUndoneWithItsCall() {
        Table<Part> parts = parts(key -> key.whenDeleted(Action.CASCADE));
        Table<Part> screws = db.createTableIfAbsent(
                "screws",
                Part.class,
                table -> table.constraint(ForeignKey.to("parts", "item").whenDeleted(Action.RESTRICT)));
        db.run(tx -> {
            tx.insert(screws, new Part(1, 1));
            assertFails("23503", () -> tx.delete(items, 1));
            assertThat(tx.scan(parts).count()).isEqualTo(1);
            tx.scan(screws).delete();
            tx.delete(items, 1);
        });
        assertThat(all(parts)).isEmpty();
    }

    @Test
    void aChildMayComeFirstInABatchOrWhenDeferred() {
        Table<Part> parts = parts(key -> key.checked(Deferral.INITIALLY_IMMEDIATE));
        db.run(tx -> tx.batch(() -> {
            tx.insert(parts, new Part(2, 3));
            tx.insert(items, new Item(3, "c", 0));
        }));
        try (Transaction tx = db.begin()) {
            tx.deferConstraints();
            tx.insert(parts, new Part(3, 4));
            assertFails("23503", tx::commit);
        }
        assertThat(all(parts)).hasSize(2);
    }

    @Test
    void aChildsInsertHoldsItsParentsKeyAndNothingElse() {
        Table<Part> parts = parts(key -> key);
        try (Transaction child = db.begin()) {
            child.insert(parts, new Part(2, 2));
            db.run(tx -> {
                tx.setLockTimeout(Duration.ofMillis(1));
                tx.update(items, new Item(2, "b", 5));
                tx.upsert(items.primaryKey(), new Item(2, "b", 6));
            });
            Future<Boolean> delete = blocked(() -> db.transact(tx -> tx.delete(items, 2)));
            child.commit();
            assertFails("23503", () -> await(delete));
        }
    }

    @Test
    void aChildWaitsForItsParentsDelete() {
        Table<Part> parts = parts(key -> key);
        try (Transaction parent = db.begin()) {
            parent.delete(items, 2);
            Future<Part> insert = blocked(() -> db.transact(tx -> tx.insert(parts, new Part(2, 2))));
            parent.commit();
            assertFails("23503", () -> await(insert));
        }
    }
}
