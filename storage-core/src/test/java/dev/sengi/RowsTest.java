package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.Interval;
import dev.sengi.schema.TableDefinition;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Rows going in and coming out, as records and as generic rows. */
class RowsTest extends DatabaseCase {
    enum Plan {
        FREE,
        PAID
    }

    @SuppressWarnings("ArrayRecordComponent") // Compared field by field.
    record Everything(
            boolean flag,
            short small,
            int mid,
            long big,
            float coarse,
            Double fine,
            BigDecimal exact,
            String text,
            byte[] raw,
            UUID token,
            LocalDate day,
            LocalDateTime localTime,
            Instant at,
            OffsetDateTime zonedAt,
            Plan plan) {}

    record User(long id, String email, Instant createdAt, String homeURLPath) {}

    private Table<User> users() {
        return db.createTableIfAbsent(
                "users",
                User.class,
                table -> table.identity("id")
                        .primaryKey("id")
                        .unique("email")
                        .notNull("email", "created_at")
                        .withDefault("created_at", Expression.now()));
    }

    @Test
    void everyTypeSurvivesACrash() {
        Table<Everything> table = db.createTableIfAbsent("everything", Everything.class, t -> t.primaryKey("mid"));
        byte[] noise = new byte[100_000];
        new Random(SEED).nextBytes(noise);
        Everything full = new Everything(
                true,
                Short.MIN_VALUE,
                1,
                Long.MAX_VALUE,
                0.1f,
                -0.0,
                new BigDecimal("-1.500"),
                "é😀".repeat(50_000),
                noise,
                new UUID(-1, 1),
                LocalDate.of(-4713, 11, 24),
                LocalDateTime.of(294_276, 12, 31, 23, 59),
                Instant.ofEpochSecond(-1, 1000),
                OffsetDateTime.parse("2024-02-29T10:00Z"),
                Plan.PAID);
        Everything empty =
                new Everything(false, (short) 0, 2, 0, 0, null, null, null, null, null, null, null, null, null, null);
        db.run(tx -> List.of(full, empty).forEach(row -> tx.insert(table, row)));
        crash();
        assertThat(all(table))
                .usingRecursiveComparison()
                .withEqualsForType(Arrays::equals, byte[].class)
                .isEqualTo(List.of(full, empty));
    }

    record Shift(Duration length, LocalTime starts, Interval repeats, LocalDate until, OffsetDateTime since) {}

    @Test
    void timesOfDayDurationsAndInfinitiesAreColumns() {
        Table<Shift> shifts = db.createTableIfAbsent("shifts", Shift.class, table -> table.primaryKey("length"));
        Shift shift = new Shift(
                Duration.ofHours(24), LocalTime.MAX, new Interval(1, -2, 3), LocalDate.MAX, OffsetDateTime.MIN);
        db.run(tx -> tx.insert(shifts, shift));
        crash();
        db.run(tx -> {
            assertThat(tx.get(shifts, Duration.ofDays(1))).contains(shift);
            assertThat(tx.get(shifts, new Interval(0, 1, 0))).contains(shift);
            tx.insert(db.table("shifts"), Row.of("length", Period.ofMonths(1)));
            assertFails("22008", () -> tx.get(shifts, Duration.ofDays(30)));
        });
    }

    @Test
    void anInsertGivesBackWhatWasGenerated() {
        Table<User> users = users();
        User ada = db.transact(tx -> tx.insert(users, new User(0, "ada@example.org", null, null)));
        assertThat(ada.id()).isEqualTo(1);
        assertThat(ada.createdAt()).isNotNull();
        crash();
        db.run(tx -> {
            assertThat(tx.get(users, 1)).contains(ada);
            assertThat(tx.get(users.index("email"), "ada@example.org")).contains(ada);
            assertThat(tx.get(db.table("users"), 1).orElseThrow().columns())
                    .containsExactly("id", "email", "created_at", "home_url_path");
            assertThat(tx.insert(users, new User(0, "bo@example.org", null, null))
                            .id())
                    .isGreaterThan(1);
        });
    }

    @Test
    void anUpdateKeepsWhatTheRowLeavesOut() {
        record Address(int id, String email) {}
        Table<User> users = users();
        db.run(tx -> {
            User ada = tx.insert(users, new User(0, "a", null, "/ada"));
            assertThat(tx.update(db.table("users", Address.class), new Address(1, "b")))
                    .isTrue();
            assertThat(tx.get(users, 1)).contains(new User(1, "b", ada.createdAt(), "/ada"));
            assertThat(tx.update(users, new User(1, "b", null, null))).isTrue();
            assertThat(tx.update(users, new User(1, "b", null, null))).isTrue();
            assertThat(tx.get(users, 1)).contains(new User(1, "b", ada.createdAt(), null));
            assertThat(tx.update(users, new User(9, "c", null, null))).isFalse();
            assertFails("22023", () -> tx.update(users, new User(0, "c", null, null)));
            assertThat(List.of(tx.delete(users, 1), tx.delete(users, 1))).containsExactly(true, false);
        });
    }

    @Test
    void anAlwaysGeneratedColumnRidesAlongButCannotChange() {
        Table<Row> table = db.createTableIfAbsent(TableDefinition.named("t")
                .column(Column.of("id", DataType.BIGINT).generated(Column.Identity.ALWAYS, 10))
                .column("code", DataType.TEXT)
                .column("n", DataType.INTEGER)
                .primaryKey("id")
                .unique("code"));
        db.run(tx -> {
            Row row = tx.insert(table, Row.of("code", "a"));
            assertThat(tx.update(table, row.with("n", 1))).isTrue();
            assertThat(tx.upsert(table.index("code"), Row.of("code", "a"), old -> old.with("n", 2)))
                    .isEqualTo(Row.of("id", 10L, "code", "a", "n", 2));
            assertFails("428C9", () -> tx.insert(table, Row.of("id", 5)));
            assertFails("428C9", () -> tx.find(table, 10).update(old -> old.with("id", 5)));
            assertFails("428C9", () -> tx.upsert(table.index("code"), Row.of("code", "a"), old -> old.with("id", 5)));
        });
    }

    @Test
    void genericRowsAreConvertedAndFitted() {
        Table<Row> prices = db.createTableIfAbsent(TableDefinition.named("prices")
                .column("id", DataType.BIGINT)
                .column("code", DataType.varchar(3))
                .column("amount", DataType.numeric(5, 2))
                .withDefault("code", Expression.value("new"))
                .primaryKey("id")
                .unique("amount")
                .unique("code"));
        db.run(tx -> {
            Row row = tx.insert(prices, Row.of("amount", 2.345, "id", 1));
            assertThat(row).isEqualTo(Row.of("id", 1L, "code", "new", "amount", new BigDecimal("2.35")));
            assertThat(tx.insert(prices, Row.of("id", 2, "code", null)).get("code"))
                    .isNull();
            assertThat(tx.get(prices.index("amount"), new BigDecimal("2.350"))).contains(row);
            assertThat(tx.get(prices.index("amount"), new BigDecimal("2.345"))).isEmpty();
            assertThat(tx.get(prices.index("code"), "newer")).isEmpty();
            assertFails("42804", () -> tx.get(prices, 1.4));
            assertFails("42804", () -> tx.get(prices, "1"));
            assertFails("42804", () -> row.get("id", Integer.class));
            assertThat(row.get("id", long.class)).isEqualTo(1);
            assertFails("22001", () -> tx.insert(prices, Row.of("id", 3, "code", "long")));
            assertFails("22021", () -> tx.insert(prices, Row.of("id", 3, "code", "\0")));
            assertFails("42703", () -> tx.insert(prices, Row.of("id", 3, "cost", 1)));
            assertThat(assertFails("42804", () -> tx.insert(prices, Row.of("id", "three"))))
                    .hasMessageContaining("\"id\"");
            assertFails("22023", () -> Row.of("id"));
        });
    }

    @Test
    void bytesChangedInPlaceAreStored() {
        Table<Row> blobs = db.createTableIfAbsent(TableDefinition.named("blobs")
                .column("id", DataType.INTEGER)
                .column("body", DataType.BYTEA)
                .primaryKey("id"));
        db.run(tx -> {
            tx.insert(blobs, Row.of("id", 1, "body", new byte[] {1}));
            tx.find(blobs, 1).update(row -> {
                row.get("body", byte[].class)[0] = 2;
                return row;
            });
        });
        assertThat(all(blobs)).containsExactly(Row.of("id", 1, "body", new byte[] {2}));
    }

    @Test
    void aRecordThatDoesNotFitIsToldWhy() {
        record Extra(int id, String colour) {}
        record Mistyped(String id) {}
        record Listed(Map<String, String> tags) {}
        record Narrow(short id) {}
        record Planned(Plan name) {}
        record Primitive(int size) {}
        Table<Item> items = items();
        db.run(tx -> {
            tx.insert(items, new Item(70_000, "neither", 0));
            tx.schema().addColumn("items", Column.of("size", DataType.INTEGER));
            assertThat(assertFails(
                            "42703",
                            () -> tx.scan(db.table("items", Extra.class)).first()))
                    .hasMessageContaining("colour");
            assertThat(assertFails(
                            "42804",
                            () -> tx.scan(db.table("items", Mistyped.class)).first()))
                    .hasMessageContaining("Mistyped.id");
            assertFails("42804", () -> db.table("items", Listed.class));
            assertFails("22003", () -> tx.scan(db.table("items", Narrow.class)).first());
            assertFails("22P02", () -> tx.scan(db.table("items", Planned.class)).first());
            assertFails(
                    "22004", () -> tx.scan(db.table("items", Primitive.class)).first());
            assertFails("42P01", () -> tx.scan(db.table("missing")).first());
        });
        assertFails("42703", () -> db.createTableIfAbsent("items", Extra.class, table -> table));
    }
}
