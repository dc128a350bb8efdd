package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.disk.DiskFile;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Dead rows give their space back. */
class SpaceTest extends DatabaseCase {
    private static final int LIVE = 1000;

    private final Table<Item> items = items();
    private final Random random = new Random(SEED);
    private int nextId;

    private long pageBytes() {
        db.checkpoint();
        try {
            long bytes = 0;
            for (String name : disk.list()) {
                if (!name.endsWith(".pages")) continue;
                try (DiskFile file = disk.open(name)) {
                    bytes += file.length();
                }
            }
            return bytes;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Item fresh() {
        return new Item(++nextId, random.nextLong() + "x".repeat(100), 0);
    }

    private void load(Transaction tx, int rows) {
        for (int i = 0; i < rows; i++) tx.insert(items, fresh());
    }

    /** Once the first rounds have set the size, as many again must not add half to it. */
    private void assertLevel(Consumer<Transaction> round) {
        long[] sizes = new long[2];
        for (int half = 0; half < 2; half++) {
            for (int i = 0; i < 8; i++) {
                db.run(round);
                db.vacuum("items");
            }
            sizes[half] = pageBytes();
        }
        assertThat(sizes[1]).as("seed %d", SEED).isLessThan(sizes[0] * 3 / 2);
    }

    @Test
    void aQueueStaysLevel() {
        assertLevel(tx -> {
            load(tx, LIVE);
            tx.scan(items.primaryKey()).atMost(nextId - LIVE).delete();
        });
    }

    @Test
    void loadsThatRollBackStayLevel() {
        assertLevel(tx -> {
            load(tx, LIVE);
            tx.rollback();
        });
    }

    @Test
    void insertsThatFailOnAKeyStayLevel() {
        Item taken = db.transact(tx -> tx.insert(items, fresh()));
        assertLevel(tx -> {
            for (int i = 0; i < LIVE / 2; i++)
                assertFails("23505", () -> tx.insert(items, fresh().named(taken.name())));
        });
    }

    @Test
    void largeValuesStayLevel() {
        Table<Row> blobs = db.createTableIfAbsent(TableDefinition.named("blobs")
                .column("id", DataType.INTEGER)
                .column("body", DataType.BYTEA)
                .primaryKey("id"));
        assertLevel(tx -> {
            byte[] body = new byte[300_000];
            random.nextBytes(body);
            tx.upsert(blobs.primaryKey(), Row.of("id", 1, "body", body));
            tx.commit();
            db.vacuum("blobs");
        });
    }

    @Test
    void aRowUpdatedOverAndOverNeedsNoMoreRoom() {
        db.run(tx -> load(tx, 1));
        long before = pageBytes();
        for (int i = 0; i < 10_000; i++) db.run(tx -> tx.find(items, 1).update(item -> item.plus(1)));
        assertThat(pageBytes()).isLessThanOrEqualTo(before + 2 * 8192);
    }

    @Test
    void vacuumRunsUnaskedOnceAnOldSnapshotHasLeft() {
        db.run(tx -> load(tx, 5 * LIVE));
        try (Transaction old = db.begin(REPEATABLE)) {
            old.get(items, 1);
            db.run(tx -> tx.scan(items).delete());
            db.vacuum();
            assertThat(old.scan(items.index("name")).count()).isEqualTo(5 * LIVE);
            assertThat(db.statistics().deadRows().get("items")).isPositive();
            assertThat(db.statistics().oldestSnapshot()).isPresent();
            // Else a pass under way as the snapshot leaves takes the later pages, and the rest is too little to call
            // for another.
            old.lock(items, TableLockMode.SHARE_UPDATE_EXCLUSIVE, WaitPolicy.WAIT);
        }
        until(() -> db.statistics().deadRows().getOrDefault("items", 0L) == 0);
    }

    @Test
    void aFullVacuumRewritesATableAtItsTrueSize() {
        db.run(tx -> load(tx, 10 * LIVE));
        long full = pageBytes();
        db.run(tx -> tx.scan(items).where(item -> item.id() % 100 != 0).delete());
        db.vacuumFull("items");
        crash();
        assertThat(all(items)).hasSize(LIVE / 10);
        assertThat(pageBytes()).isLessThan(full / 3);
    }
}
