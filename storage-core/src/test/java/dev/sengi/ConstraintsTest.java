package dev.sengi;

import static dev.sengi.schema.Expression.column;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.UniqueViolationException;
import dev.sengi.schema.Check;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.UniqueKey;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class ConstraintsTest extends DatabaseCase {
    @Test
    void aViolationNamesItsKeyChangesNothingAndLetsTheTransactionGoOn() {
        Table<Item> items = items("a", "b");
        db.run(tx -> {
            UniqueViolationException e =
                    (UniqueViolationException) assertFails("23505", () -> tx.insert(items, new Item(3, "a", 0)));
            assertThat(List.of(e.table(), e.constraint(), e.columns(), e.values()))
                    .containsExactly("items", "items_name_key", List.of("name"), List.of("a"));
            assertFails("23505", () -> tx.scan(items).update(item -> item.named("same")));
            tx.insert(items, new Item(3, "same", 0));
        });
        crash();
        assertThat(all(items)).extracting(Item::name).containsExactly("a", "b", "same");
    }

    @Test
    void checksAndNotNullHaveDefaultNamesAndOutliveACrash() {
        Table<Item> items = items(
                table -> table.notNull("name")
                        .constraint(Check.that(
                                column("count").ge(0).and(column("count").lt(9)))),
                "a");
        crash();
        db.run(tx -> {
            assertThat(assertFails("23514", () -> tx.find(items, 1).update(item -> item.plus(-1))))
                    .hasMessageContaining("items_count_check");
            assertThat(assertFails("23502", () -> tx.insert(items, new Item(2, null, 0))))
                    .hasMessageContaining("\"name\"");
            assertThat(tx.schema().describe("items").constraints())
                    .extracting(Constraint::name)
                    .containsExactlyInAnyOrder("items_pkey", "items_count_check");
        });
    }

    @Test
    void nullsAreDistinctUnlessDeclaredOtherwise() {
        Table<Item> items = items(new String[] {null, null});
        UniqueKey strict = UniqueKey.on("name").nullsNotDistinct().named("strict");
        db.run(tx -> {
            assertFails("23505", () -> tx.schema().addConstraint("items", strict));
            tx.delete(items, 2);
            tx.schema().addConstraint("items", strict);
            assertFails("23505", () -> tx.insert(items, new Item(3, null, 0)));
            assertThat(tx.get(items.indexNamed("strict"), (Object) null)).contains(new Item(1, null, 0));
        });
    }

    @Test
    void includedColumnsTakeNoPartInTheKey() {
        Table<Item> items = items(table -> table.constraint(UniqueKey.on("name").including("count")), "a");
        assertFails("23505", () -> db.run(tx -> tx.insert(items, new Item(2, "a", 7))));
    }

    @Test
    void aPartialIndexOnAnExpressionHoldsOnlyItsRows() {
        IndexDefinition live = IndexDefinition.on(IndexKey.of(column("name").lower()))
                .asUnique()
                .where(column("count").eq(0));
        Table<Item> items = items(table -> table.index(live), "Ada");
        Index<Item> index = items.indexNamed("items_lower_idx");
        crash();
        db.run(tx -> {
            assertThat(assertFails("23505", () -> tx.insert(items, new Item(2, "ADA", 0))))
                    .hasMessageContaining("Key (lower(name))=(ada)");
            tx.find(index, "ada").update(item -> item.plus(1));
            assertThat(tx.get(index, "ada")).isEmpty();
            assertThat(tx.insertIfAbsent(index, new Item(2, "ADA", 0))).isPresent();
            assertFails("23505", () -> tx.update(items, new Item(1, "Ada", 0)));
            assertFails(
                    "42P17",
                    () -> tx.schema().createIndex("items", IndexDefinition.on(IndexKey.of(Expression.call("random")))));
        });
    }

    @Test
    void aKeyTooLongIsRefusedWithItsSize() {
        Table<Item> items = items("k".repeat(2000));
        db.run(tx -> assertThat(assertFails("54000", () -> tx.insert(items, new Item(2, "k".repeat(9000), 0))))
                .hasMessageFindingMatch("9,?0\\d\\d"));
    }

    private Table<Item> deferrable(Deferral when) {
        return items(table -> table.constraint(UniqueKey.on("name").checked(when)), "a", "b");
    }

    private static void swap(Transaction tx, Table<Item> items) {
        String first = tx.get(items, 1).orElseThrow().name();
        tx.update(items, new Item(1, tx.get(items, 2).orElseThrow().name(), 0));
        tx.update(items, new Item(2, first, 0));
    }

    @Test
    void aKeyIsNotDeferrableUnlessItSaysSo() {
        Table<Item> items = items("a", "b");
        db.run(tx -> {
            tx.deferConstraints();
            assertFails("23505", () -> tx.batch(() -> swap(tx, items)));
            assertFails("42809", () -> tx.deferConstraints("items_name_key"));
        });
    }

    @Test
    void aDeferrableKeyIsCheckedWhenItsBatchEnds() {
        Table<Item> items = deferrable(Deferral.INITIALLY_IMMEDIATE);
        db.run(tx -> {
            assertFails("23505", () -> swap(tx, items));
            tx.batch(() -> swap(tx, items));
            assertFails(
                    "23505",
                    () -> tx.batch(() -> {
                        tx.insert(items, new Item(3, "c", 0));
                        tx.insert(items, new Item(4, "a", 0));
                    }));
            assertFails("55000", () -> tx.insertIfAbsent(items, new Item(3, "c", 0)));
        });
        assertThat(all(items)).extracting(Item::name).containsExactly("b", "a");
    }

    @Test
    void aFailedCallInsideABatchLeavesTheRestStanding() {
        Table<Item> items = deferrable(Deferral.INITIALLY_IMMEDIATE);
        db.run(tx -> tx.batch(() -> {
            tx.insert(items, new Item(3, "c", 0));
            assertFails("23505", () -> tx.insert(items, new Item(3, "a", 0)));
            assertFails("55000", tx::savepoint);
            assertFails("55000", tx::commit);
            for (Item item : tx.scan(items)) tx.update(items, item.plus(1));
            tx.upsert(items.primaryKey(), new Item(3, "c", 0), item -> item.plus(1));
        }));
        assertThat(all(items)).extracting(Item::count).containsExactly(1, 1, 2);
    }

    @Test
    void checksCanBePutOffAndCalledIn() {
        Table<Item> items = deferrable(Deferral.INITIALLY_IMMEDIATE);
        db.run(tx -> {
            tx.deferConstraints("items_name_key");
            tx.insert(items, new Item(3, "a", 0));
            assertFails("23505", tx::checkConstraints);
            tx.update(items, new Item(3, "b", 0));
            tx.update(items, new Item(3, "a", 0));
            tx.delete(items, 1);
            tx.checkConstraints();
            assertFails("23505", () -> tx.insert(items, new Item(4, "a", 0)));
        });
        assertThat(all(items)).extracting(Item::id).containsExactly(2, 3);
    }

    @Test
    void aFailedEarlyCheckIsStillDueAtCommit() {
        Table<Item> items = deferrable(Deferral.INITIALLY_DEFERRED);
        try (Transaction tx = db.begin()) {
            tx.insert(items, new Item(3, "a", 0));
            assertFails("23505", tx::checkConstraints);
            assertFails("23505", tx::commit);
        }
    }

    @Test
    void aCheckAtCommitFollowsTheRowThroughLaterUpdates() {
        Table<Item> items = deferrable(Deferral.INITIALLY_DEFERRED);
        assertFails(
                "23505",
                () -> db.run(tx -> {
                    tx.insert(items, new Item(3, "a", 0));
                    tx.find(items, 3).update(item -> item.plus(1));
                    tx.find(items, 3).update(item -> item.plus(1));
                }));
        db.run(tx -> swap(tx, items));
        crash();
        assertThat(all(items)).extracting(Item::name).containsExactly("b", "a");
    }

    @Test
    void aDeferredKeyWaitsAtCommitAndNotBefore() {
        Table<Item> items = deferrable(Deferral.INITIALLY_DEFERRED);
        try (Transaction first = db.begin();
                Transaction second = db.begin()) {
            first.insert(items, new Item(3, "c", 0));
            second.insert(items, new Item(4, "c", 0));
            Future<?> commit = blocked(Executors.callable(second::commit));
            first.commit();
            assertFails("23505", () -> await(commit));
        }
    }

    @Test
    void insertIfAbsentAndUpsertGoByTheirKey() {
        Table<Item> items = items("a");
        db.run(tx -> {
            assertThat(tx.insertIfAbsent(items, new Item(2, "a", 0))).isEmpty();
            assertFails("23505", () -> tx.insertIfAbsent(items.primaryKey(), new Item(2, "a", 0)));
            assertThat(tx.upsert(items.index("name"), new Item(2, "a", 0), item -> item.plus(4)))
                    .isEqualTo(new Item(1, "a", 4));
            assertThat(tx.upsert(items.index("name"), new Item(2, "b", 0), item -> item.plus(4)))
                    .isEqualTo(new Item(2, "b", 0));
            assertThat(tx.upsert(items.primaryKey(), new Item(2, "c", 1))).isEqualTo(new Item(2, "c", 1));
        });
    }
}
