package dev.sengi.engine;

import static dev.sengi.engine.Steps.begin;
import static dev.sengi.engine.Steps.column;
import static dev.sengi.engine.Steps.delete;
import static dev.sengi.engine.Steps.find;
import static dev.sengi.engine.Steps.insert;
import static dev.sengi.engine.Steps.start;
import static dev.sengi.engine.Steps.write;
import static dev.sengi.schema.Isolation.READ_COMMITTED;
import static dev.sengi.schema.Isolation.REPEATABLE_READ;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.error.ForeignKeyViolationException;
import dev.sengi.error.LockNotAvailableException;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.Session;
import dev.sengi.spi.StoreOptions;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Races whose steps are put in one exact order. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class InterleavingTest {
    private static final TableDefinition TABLE = TableDefinition.named("t")
            .column("id", DataType.INTEGER)
            .column("k", DataType.INTEGER)
            .primaryKey("id");

    /** A checkpoint waits for commits, and so would put the steps in order. */
    private static final StoreOptions RARE_CHECKPOINTS =
            new StoreOptions(true, false, 1 << 20, 1 << 20, 1L << 30, true, false);

    @Test
    void anOnlineBuildKeepsARowThatWasReplacedDuringItsSecondPass() throws Exception {
        try (TestEngine engine = new TestEngine(1, TestEngine.TINY);
                Session early = begin(engine, READ_COMMITTED);
                Session missed = begin(engine, READ_COMMITTED);
                Session rival = begin(engine, READ_COMMITTED);
                Session reader = begin(engine, REPEATABLE_READ)) {
            engine.transact(session -> session.schema().createTable(TABLE, false));
            early.table("t", TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
            Future<?> build = start(() -> engine.maintenance(maintenance -> maintenance.createIndexConcurrently(
                    "t", IndexDefinition.on("k").asUnique(), false)));
            await(() -> isWaitingFor(engine, "uses the table"));
            insert(missed, "t", 1, 10);
            insert(missed, "t", 2, 20);
            early.commit();
            await(() -> reader.findTable("t").indexes().get(1).state() == IndexState.READY
                    && isWaitingFor(engine, "uses the table"));
            insert(rival, "t", 3, 10);
            missed.commit();
            await(() -> isWaitingFor(engine, "Key (k)=(10)"));

            reader.command().close();
            engine.transact(session -> {
                delete(session, "t", 2);
                insert(session, "t", 4, 20);
            });
            rival.rollback();
            build.get();

            assertThat(column(reader, "t", 1, 0)).containsExactly(1, 2);
        }
    }

    @Test
    void aTwinThatACancelledRebuildLeftStandsAloneOnceItIsValid() {
        try (TestEngine engine = new TestEngine(1, TestEngine.TINY)) {
            engine.transact(session -> session.schema().createTable(TABLE, false));
            engine.transact(session -> session.schema()
                    .createIndex("t", IndexDefinition.on("k").asUnique().named("i"), false));
            try (Session writer = begin(engine, READ_COMMITTED);
                    Session builder = engine.store().openSession()) {
                insert(writer, "t", 1, 10);
                builder.setLockTimeout(Duration.ofMillis(1));
                assertThatThrownBy(() -> builder.maintenance().reindexIndexConcurrently("i"))
                        .isInstanceOf(LockNotAvailableException.class);
            }
            engine.transact(session -> {
                session.schema().reindexTable("t");
                session.schema().addConstraintUsingIndex("t", "kept", "i_ccnew", false, Deferral.NOT_DEFERRABLE);
                session.schema().dropIndex("i", false, false);
                assertThat(session.findTable("t").indexes())
                        .extracting(IndexView::name)
                        .containsExactly("t_pkey", "kept");
            });
        }
    }

    @Test
    void whatOutlivesItsSessionCannotReachTheNextOne() {
        try (TestEngine engine = new TestEngine(1, TestEngine.TINY)) {
            Session first = begin(engine, READ_COMMITTED);
            SchemaEditor stale = first.schema();
            first.close();
            engine.transact(second ->
                    assertThatThrownBy(() -> stale.createTable(TABLE, false)).hasMessageContaining("closed"));
        }
    }

    /** A commit with many savepoints takes long to publish, which lets the delete fall in the middle of that. */
    @Test
    void aChildIsSeenAsSoonAsItsLockOnTheParentHasLapsed() throws Exception {
        try (TestEngine engine = new TestEngine(1, RARE_CHECKPOINTS);
                Session adder = begin(engine, READ_COMMITTED);
                Session deleter = begin(engine, READ_COMMITTED)) {
            engine.transact(session -> {
                session.schema().createTable(TABLE, false);
                session.schema()
                        .createTable(
                                TableDefinition.named("child")
                                        .column("id", DataType.INTEGER)
                                        .constraint(ForeignKey.to("t", "id")),
                                false);
                for (int id = 0; id < 4; id++) insert(session, "t", id, 0);
            });
            delete(deleter, "t", 3);
            insert(adder, "child", 1);
            write(adder, "t", (command, table) -> {
                Cursor found = find(command, table, 2);
                Object[] row = found.next();
                for (int i = 0; i < 1_000_000; i++) {
                    int depth = adder.savepoint();
                    command.lock(table, found.rowId(), row, RowLockMode.KEY_SHARE, WaitPolicy.WAIT);
                    adder.release(depth);
                }
            });

            Future<?> commit = start(adder::commit);
            assertThatThrownBy(() -> write(deleter, "t", (command, table) -> {
                        Cursor found = find(command, table, 1);
                        Object[] row = found.next();
                        while (command.lock(table, found.rowId(), row, RowLockMode.UPDATE, WaitPolicy.SKIP_LOCKED)
                                == null) Thread.onSpinWait();
                        command.delete(table, found.rowId(), row, newer -> true);
                    }))
                    .isInstanceOf(ForeignKeyViolationException.class);
            commit.get();
        }
    }

    private static boolean isWaitingFor(TestEngine engine, String what) {
        return engine.store().statistics().waits().stream()
                .anyMatch(wait -> wait.wanted().contains(what));
    }

    private static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) LockSupport.parkNanos(1_000_000);
    }
}
