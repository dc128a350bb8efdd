package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.SqlState;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class NestedTransactionTest extends DatabaseCase {
    private final Table<Item> items = items("one", "two");

    private void raise(Transaction tx, int id) {
        tx.find(items, id).update(item -> item.plus(1));
    }

    @Test
    void aCallThatWouldWaitForTheTransactionAroundItFailsAtOnceAndIsNotRepeated() {
        AtomicInteger runs = new AtomicInteger();
        assertThat(assertFails(
                        SqlState.DEADLOCK_DETECTED,
                        () -> db.run(outer -> {
                            runs.incrementAndGet();
                            raise(outer, 1);
                            db.run(inner -> raise(inner, 1));
                        })))
                .hasMessageContaining("nested");
        assertThat(runs).hasValue(1);
        assertThat(all(items)).extracting(Item::count).containsExactly(0, 0);
    }

    @Test
    void maintenanceThatWouldWaitForTheTransactionAroundItFailsAndLeavesThatWhole() {
        db.run(outer -> {
            raise(outer, 1);
            assertFails(SqlState.DEADLOCK_DETECTED, () -> db.vacuumFull("items"));
            db.run(inner -> raise(inner, 2));
        });
        assertThat(all(items)).extracting(Item::count).containsExactly(1, 1);
    }

    @Test
    void aCycleThroughAnotherThreadAndTheOuterTransactionIsFound() {
        AtomicReference<Future<Boolean>> rival = new AtomicReference<>();
        db.run(outer -> {
            raise(outer, 1);
            rival.set(blocked(() -> db.transact(tx -> {
                raise(tx, 2);
                raise(tx, 1);
                return true;
            })));
            assertFails(SqlState.DEADLOCK_DETECTED, () -> {
                try (Transaction inner = db.begin()) {
                    raise(inner, 2);
                }
            });
        });
        assertThat(await(rival.get())).isTrue();
        assertThat(all(items)).extracting(Item::count).containsExactly(2, 1);
    }
}
