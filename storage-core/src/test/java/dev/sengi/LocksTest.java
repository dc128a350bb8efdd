package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.TransactionConflictException;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class LocksTest extends DatabaseCase {
    /** PostgreSQL's tables of conflicts: a line for each mode held, a column for each mode wanted, weakest first. */
    private static final List<String> ROW_CONFLICTS = List.of("...X", "..XX", ".XXX", "XXXX");

    private static final List<String> TABLE_CONFLICTS =
            List.of(".......X", "......XX", "....XXXX", "...XXXXX", "..XX.XXX", "..XXXXXX", ".XXXXXXX", "XXXXXXXX");

    private final Table<Item> items = items("a", "b", "c");

    @SuppressWarnings("EnumOrdinal") // The modes are declared weakest first.
    private static boolean areCompatible(List<String> conflicts, Enum<?> held, Enum<?> wanted) {
        return conflicts.get(held.ordinal()).charAt(wanted.ordinal()) == '.';
    }

    private static void assertGranted(boolean granted, Runnable request) {
        if (granted) request.run();
        else assertThat(assertFails("55P03", request)).isInstanceOf(LockNotAvailableException.class);
    }

    @Test
    void rowLocksConflictByStrength() {
        for (RowLockMode held : RowLockMode.values()) {
            try (Transaction holder = db.begin()) {
                holder.find(items, 1).lock(held).first();
                for (RowLockMode wanted : RowLockMode.values()) {
                    assertGranted(
                            areCompatible(ROW_CONFLICTS, held, wanted),
                            () -> db.run(tx -> tx.find(items, 1)
                                    .lock(wanted, WaitPolicy.NO_WAIT)
                                    .first()));
                }
            }
        }
    }

    @Test
    void tableLocksConflictByMode() {
        for (TableLockMode held : TableLockMode.values()) {
            try (Transaction holder = db.begin()) {
                holder.lock(items, held, WaitPolicy.WAIT);
                for (TableLockMode wanted : TableLockMode.values()) {
                    assertGranted(
                            areCompatible(TABLE_CONFLICTS, held, wanted),
                            () -> db.run(tx -> tx.lock(items, wanted, WaitPolicy.NO_WAIT)));
                }
            }
        }
    }

    @Test
    void workersThatSkipLockedRowsTakeDifferentOnes() {
        try (Transaction first = db.begin();
                Transaction second = db.begin()) {
            assertThat(first.scan(items.primaryKey())
                            .lock(RowLockMode.UPDATE, WaitPolicy.SKIP_LOCKED)
                            .first())
                    .map(Item::id)
                    .contains(1);
            assertThat(second.scan(items.primaryKey())
                            .lock(RowLockMode.UPDATE, WaitPolicy.SKIP_LOCKED)
                            .limit(1)
                            .delete())
                    .isEqualTo(1);
            second.commit();
        }
        assertThat(all(items)).extracting(Item::id).containsExactly(1, 3);
    }

    @Test
    void aReaderQueuesBehindAWaitingExclusiveLock() {
        try (Transaction reader = db.begin()) {
            reader.get(items, 1);
            Future<?> truncate =
                    blocked(Executors.callable(() -> db.run(tx -> tx.schema().truncate("items"))));
            Future<List<Item>> late = blocked(() -> all(items));
            assertThat(db.statistics().waits())
                    .hasSize(2)
                    .allMatch(wait -> !wait.blockers().isEmpty());
            reader.commit();
            await(truncate);
            assertThat(await(late)).isEmpty();
        }
    }

    @Test
    void aTimeoutFailsTheCallAndNotTheTransaction() {
        try (Transaction holder = db.begin();
                Transaction tx = db.begin()) {
            holder.delete(items, 3);
            tx.setLockTimeout(Duration.ofMillis(10));
            assertFails("55P03", () -> tx.scan(items.primaryKey()).delete());
            tx.setLockTimeout(Duration.ZERO);
            tx.setStatementTimeout(Duration.ofMillis(10));
            assertFails("57014", () -> tx.scan(items.primaryKey()).delete());
            tx.setStatementTimeout(Duration.ZERO);
            assertFails("22023", () -> tx.setLockTimeout(Duration.ofSeconds(-1)));
            tx.delete(items, 1);
            tx.commit();
        }
        assertThat(all(items)).extracting(Item::id).containsExactly(2, 3);
    }

    @Test
    void aWaitCanBeCancelledOrInterrupted() {
        try (Transaction holder = db.begin();
                Transaction tx = db.begin()) {
            holder.delete(items, 1);
            Future<Boolean> cancelled = blocked(() -> tx.delete(items, 1));
            tx.cancel();
            assertFails("57014", () -> await(cancelled));
            Thread.currentThread().interrupt();
            assertFails("57014", () -> tx.delete(items, 1));
            assertThat(Thread.interrupted()).isTrue();
            assertThat(tx.delete(items, 2)).isTrue();
            tx.commit();
        }
    }

    @Test
    void aDeadlockRollsBackTheTransactionThatClosesIt() {
        try (Transaction first = db.begin();
                Transaction second = db.begin()) {
            first.delete(items, 1);
            second.delete(items, 2);
            Future<Boolean> waiting = blocked(() -> first.delete(items, 2));
            assertThat(assertFails("40P01", () -> second.delete(items, 1)))
                    .isInstanceOf(TransactionConflictException.class)
                    .hasMessageContaining("wait");
            assertThat(await(waiting)).isTrue();
        }
    }

    @Test
    void transactRetriesDeadlocks() {
        race(4, thread -> {
            for (int i = 0; i < 50; i++) {
                db.run(tx -> {
                    tx.find(items, 1 + thread % 2).update(item -> item.plus(1));
                    tx.find(items, 2 - thread % 2).update(item -> item.plus(1));
                });
            }
            return true;
        });
        assertThat(all(items)).extracting(Item::count).containsExactly(200, 200, 0);
    }
}
