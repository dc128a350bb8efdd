package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.Expression;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** A Java value is stored exactly, rounded as the manual says, or refused. */
class ExactValuesTest extends DatabaseCase {
    record Event(Instant at, String note) {}

    record Measure(double size) {}

    @Test
    void aTimeIsRoundedAlikeWhereItIsStoredAndSought() {
        Table<Event> events = db.createTableIfAbsent("events", Event.class, table -> table.primaryKey("at"));
        Instant fine = Instant.parse("2024-01-01T00:00:00.999999700Z");
        db.run(tx -> {
            assertThat(tx.insert(events, new Event(fine, "a")).at()).isEqualTo("2024-01-01T00:00:01Z");
            assertThat(tx.get(events, fine)).isPresent();
            assertThat(tx.update(events, new Event(fine, "b"))).isTrue();
            tx.upsert(events.primaryKey(), new Event(fine, "c"));
            assertThat(tx.scan(events).toList()).containsExactly(new Event(fine.plusNanos(300), "c"));
            assertFails("22008", () -> tx.insert(events, new Event(Instant.MAX.minusSeconds(1), "d")));
            assertFails("22008", () -> Expression.value(Instant.MAX.minusSeconds(1)));
        });
    }

    @Test
    void halfACharacterIsRefusedWhereverTextGoes() {
        Table<Item> items = items("?");
        String half = "\uD83D";
        db.run(tx -> {
            assertFails("22021", () -> tx.insert(items, new Item(2, half, 0)));
            assertFails("22021", () -> tx.update(items, new Item(1, half, 0)));
            assertFails("22021", () -> tx.upsert(items.index("name"), new Item(2, half, 0)));
            assertFails(
                    "22021", () -> tx.insert(db.table("items"), Row.of("id", 2, "name", half.charAt(0), "count", 0)));
            assertFails("22021", () -> tx.get(items.index("name"), half));
            assertFails(
                    "22021",
                    () -> tx.scan(items.index("name")).startingWith(half).toList());
            assertFails("22021", () -> tx.schema().setDefault("items", "name", Expression.value(half)));
        });
    }

    @Test
    void aKeyIsNeverRoundedToAnother() {
        Table<Measure> measures = db.createTableIfAbsent("measures", Measure.class, table -> table.primaryKey("size"));
        db.run(tx -> {
            tx.insert(measures, new Measure(0x1p53));
            assertThat(tx.get(measures, 1L << 53)).isPresent();
            assertFails("42804", () -> tx.get(measures, (1L << 53) + 1));
        });
    }
}
