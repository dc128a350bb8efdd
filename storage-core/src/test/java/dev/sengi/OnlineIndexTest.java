package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.DuplicateKeysException;
import dev.sengi.error.SengiException;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.Statistics;
import dev.sengi.schema.UniqueKey;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OnlineIndexTest extends DatabaseCase {
    private static final int ROWS = 1500;
    private static final IndexDefinition BY_NAME =
            IndexDefinition.on("name").asUnique().named("by_name");

    private final Table<Item> items = items(table -> table, names(ROWS));

    private Map<String, IndexState> states() {
        return db.transact(tx -> tx.schema().indexStates("items"));
    }

    private void assertIndexAgrees(String index) {
        db.run(
                REPEATABLE,
                tx -> assertThat(tx.scan(items.indexNamed(index)).toList())
                        .as("seed %d", SEED)
                        .isEqualTo(tx.scan(items).stream()
                                .sorted(Comparator.comparing(Item::name))
                                .toList()));
    }

    @Test
    void aBuildWaitsForOldWritersAndLetsNewOnesPass() {
        try (Transaction writer = db.begin()) {
            writer.update(items, new Item(1, "early", 0));
            Future<?> build = blocked(Executors.callable(() -> db.createIndexConcurrently("items", BY_NAME)));
            assertThat(states()).containsEntry("by_name", IndexState.NOT_READY);
            assertThat(db.statistics().builds())
                    .extracting(Statistics.Build::index)
                    .containsExactly("by_name");
            db.run(tx -> {
                tx.update(items, new Item(2, "during", 0));
                assertFails("55000", () -> tx.get(items.index("name"), "during"));
            });
            writer.commit();
            await(build);
        }
        assertIndexAgrees("by_name");
    }

    @Test
    void anIndexRefusesDuplicatesWhileItWaitsForOldSnapshots() {
        try (Transaction reader = db.begin(REPEATABLE)) {
            reader.get(items, 1);
            Future<?> build = blocked(Executors.callable(() -> db.createIndexConcurrently("items", BY_NAME)));
            assertThat(states()).containsEntry("by_name", IndexState.READY);
            assertFails("23505", () -> db.run(tx -> tx.insert(items, new Item(0, "name 1", 0))));
            build.cancel(true);
            until(() -> db.statistics().builds().isEmpty());
        }
        assertThat(states()).containsEntry("by_name", IndexState.READY);
        db.dropIndexConcurrently("by_name");
        assertThat(states()).containsOnlyKeys("items_pkey");
    }

    @Test
    void aSnapshotFromDuringABuildFindsBothRowsOfADuplicateThatWentInTime() {
        try (Transaction early = db.begin();
                Transaction writer = db.begin();
                Transaction deleter = db.begin();
                Transaction reader = db.begin(REPEATABLE)) {
            early.insert(items, new Item(-1, "early", 0));
            Future<?> build = blocked(Executors.callable(() -> db.createIndexConcurrently("items", BY_NAME)));
            writer.insert(items, new Item(0, "name 1", 0));
            early.commit();
            until(() -> states().get("by_name") == IndexState.READY
                    && !db.statistics().waits().isEmpty());
            deleter.delete(items, 1);
            writer.commit();
            until(() -> db.statistics().waits().stream()
                    .anyMatch(wait -> wait.wanted().contains("(name 1)")));
            assertThat(reader.get(items, 1)).isPresent();
            deleter.commit();
            await(build);
            assertThat(reader.find(items.index("name"), "name 1").toList())
                    .extracting(Item::id)
                    .containsExactlyInAnyOrder(0, 1);
        }
    }

    @Test
    void aFailedBuildLeavesAnIndexThatARebuildMends() {
        db.run(tx -> tx.insert(items, new Item(0, "name 7", 0)));
        assertThat(assertFails("23505", () -> db.createIndexConcurrently("items", BY_NAME)))
                .hasMessageContaining("(name 7)");
        crash();
        assertThat(states()).containsEntry("by_name", IndexState.NOT_READY);
        db.run(tx -> tx.delete(items, 0));
        db.reindexConcurrently("by_name");
        assertIndexAgrees("by_name");
    }

    @Test
    void addingAKeyListsEveryDuplicateAndCanBeRunAgain() {
        db.run(tx -> Stream.of(7, 8, 9).forEach(n -> tx.insert(items, new Item(-n, "name " + n, 0))));
        DuplicateKeysException e =
                (DuplicateKeysException) assertFails("23505", () -> db.addUniqueKey("items", UniqueKey.on("name")));
        assertThat(e.keys()).containsExactly(List.of("name 7"), List.of("name 8"), List.of("name 9"));
        db.run(tx -> tx.scan(items.primaryKey()).below(0).delete());
        db.addUniqueKey("items", UniqueKey.on("name"));
        db.addUniqueKey("items", UniqueKey.on("name"));
        assertThat(states()).isEqualTo(Map.of("items_pkey", IndexState.VALID, "items_name_key", IndexState.VALID));
        db.run(tx -> assertThat(tx.schema().describe("items").constraints())
                .contains(UniqueKey.on("name").named("items_name_key")));
    }

    @Test
    void aKeyCanBeAddedAfterACrashAtAnyPointOfAnEarlierTry() {
        long start = disk.operationCount();
        db.addUniqueKey("items", UniqueKey.on("name"));
        long operations = disk.operationCount() - start;
        for (long cut = 1; cut <= operations; cut += 1 + operations / 20) {
            db.run(tx -> tx.schema().dropConstraint("items", "items_name_key"));
            disk.cutPowerAt(cut);
            try {
                db.addUniqueKey("items", UniqueKey.on("name"));
            } catch (SengiException e) {
                assertThat(disk.hasPower()).as(e.toString()).isFalse();
            }
            crash();
            db.addUniqueKey("items", UniqueKey.on("name"));
            assertThat(states()).containsOnlyKeys("items_pkey", "items_name_key");
            assertIndexAgrees("items_name_key");
        }
    }

    @Test
    void buildsAgreeWithTheTableUnderFourWritersAndVacuum() {
        AtomicBoolean done = new AtomicBoolean();
        AtomicInteger serial = new AtomicInteger();
        Future<?> background = start(() -> race(5, thread -> {
            Random random = new Random(SEED + thread);
            while (!done.get()) {
                if (thread == 0) db.vacuum("items");
                else
                    db.run(tx -> tx.find(items, 1 + random.nextInt(ROWS))
                            .update(item ->
                                    random.nextBoolean() ? item.plus(1) : item.named("n" + serial.incrementAndGet())));
            }
            return true;
        }));
        try {
            for (int round = 0; round < 4; round++) {
                db.createIndexConcurrently("items", BY_NAME);
                assertIndexAgrees("by_name");
                db.reindexTableConcurrently("items");
                assertIndexAgrees("by_name");
                assertSound();
                db.dropIndexConcurrently("by_name");
            }
        } finally {
            done.set(true);
            await(background);
        }
    }
}
