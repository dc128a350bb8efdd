package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.schema.Column;
import dev.sengi.schema.Converter;
import dev.sengi.schema.DataType;
import dev.sengi.schema.StoredWith;
import java.net.URI;
import java.time.Duration;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Records that hold more than plain values. */
class RichRecordsTest {
    enum Tier {
        FREE,
        PAID
    }

    enum MoreTiers {
        TRIAL,
        FREE,
        BASIC,
        PAID
    }

    record UserId(long value) {}

    record Point(double x, double y) {}

    record Address(String city, Optional<Point> at) {}

    @StoredWith(Cents.class)
    record Money(long euros, int cents) {}

    static final class Cents implements Converter<Money, Long> {
        @Override
        public Long toColumn(Money money) {
            return money.euros * 100 + money.cents;
        }

        @Override
        public Money fromColumn(Long cents) {
            return new Money(cents / 100, (int) (cents % 100));
        }
    }

    static final class Spelt implements Converter<URI, String> {
        @Override
        public String toColumn(URI uri) {
            return uri.toString();
        }

        @Override
        public URI fromColumn(String text) {
            return URI.create(text);
        }
    }

    record User(
            UserId id,
            Optional<String> nick,
            char grade,
            List<Tier> tiers,
            Address home,
            Money credit,
            @StoredWith(Spelt.class) List<URI> links,
            LocalTime wakes,
            Duration naps) {}

    private final Database db = Sengi.inMemory();

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void eachComesBackAsItWasStored() {
        Table<User> users = db.createTableIfAbsent(
                "users",
                User.class,
                table -> table.identity("id").primaryKey("id").unique("credit"));
        User full = new User(
                new UserId(7),
                Optional.of("ada"),
                'A',
                List.of(Tier.PAID, Tier.FREE),
                new Address("Turin", Optional.of(new Point(1, 2))),
                new Money(3, 14),
                List.of(URI.create("urn:a")),
                LocalTime.NOON,
                Duration.ofMinutes(20));
        db.run(tx -> tx.insert(users, full));
        User bare = db.transact(
                tx -> tx.insert(users, new User(null, Optional.empty(), 'B', List.of(), null, null, null, null, null)));

        assertThat(bare)
                .isEqualTo(new User(new UserId(1), Optional.empty(), 'B', List.of(), null, null, null, null, null));
        db.run(tx -> {
            assertThat(tx.get(users, new UserId(7))).contains(full);
            assertThat(tx.get(users.index("credit"), new Money(3, 14))).contains(full);
            assertThat(tx.schema().describe("users").columns())
                    .extracting(column -> column.name() + " " + column.type())
                    .containsExactly(
                            "id bigint",
                            "nick text",
                            "grade text",
                            "tiers text[]",
                            "home_city text",
                            "home_at_x double precision",
                            "home_at_y double precision",
                            "credit bigint",
                            "links text[]",
                            "wakes time without time zone",
                            "naps interval");
        });
    }

    @SuppressWarnings("ArrayRecordComponent") // Arrays are what is tested.
    record Scores(long id, int[] points) {}

    @Test
    void aPrimitiveArrayFitsAnyIntegersButNoNull() {
        Table<Scores> scores = db.createTableIfAbsent(
                "scores",
                Scores.class,
                table -> table.primaryKey("id").column(Column.of("points", DataType.arrayOf(DataType.BIGINT))));
        db.run(tx -> {
            assertThat(tx.insert(scores, new Scores(1, new int[] {3, 1})).points())
                    .containsExactly(3, 1);
            tx.insert(db.table("scores"), Row.of("id", 2, "points", Arrays.asList(1L, null)));
        });
        assertThatThrownBy(() -> db.run(tx -> tx.get(scores, 2)))
                .hasMessageContaining("column \"points\"")
                .hasMessageContaining("null element");
    }

    record Plan(Tier tier) {}

    record NewPlan(MoreTiers tier) {}

    @Test
    void anEnumTypeSortsAsItsConstantsAndGainsNewOnes() {
        DataType type = db.transact(tx -> tx.schema().enumType("tier", Tier.class));
        Table<Plan> plans = db.createTableIfAbsent(
                "plans",
                Plan.class,
                table -> table.column(Column.of("tier", type)).primaryKey("tier"));
        db.run(tx -> tx.insert(plans, new Plan(Tier.PAID)));
        db.run(tx -> tx.schema().enumType("tier", MoreTiers.class));
        Table<NewPlan> more = db.table("plans", NewPlan.class);
        db.run(tx -> {
            for (MoreTiers tier : List.of(MoreTiers.BASIC, MoreTiers.TRIAL, MoreTiers.FREE))
                tx.insert(more, new NewPlan(tier));
            assertThat(tx.scan(more.primaryKey()).toList())
                    .extracting(NewPlan::tier)
                    .containsExactly(MoreTiers.values());
        });
    }

    record Grown(Tier tier, List<String> perks) {}

    @Test
    void aNewComponentsErrorNamesTheCallThatAddsItsColumn() {
        db.createTableIfAbsent("plans", Plan.class, table -> table);
        assertThatThrownBy(() ->
                        db.run(tx -> tx.scan(db.table("plans", Grown.class)).toList()))
                .hasMessageContaining(
                        "tx.schema().addColumn(\"plans\", Column.of(\"perks\", DataType.arrayOf(DataType.TEXT)))");
    }

    record Chain(long id, Chain next) {}

    record Grid(List<List<Long>> rows) {}

    record Open(Object anything) {}

    @Test
    void whatNoColumnHoldsIsRefused() {
        assertThatThrownBy(() -> Table.definitionOf("t", Chain.class)).hasMessageContaining("contains itself");
        assertThatThrownBy(() -> Table.definitionOf("t", Grid.class)).hasMessageContaining("one dimension");
        assertThatThrownBy(() -> Table.definitionOf("t", Open.class)).hasMessageContaining("@StoredWith");
    }
}
