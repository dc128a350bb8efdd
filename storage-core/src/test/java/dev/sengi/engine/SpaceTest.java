package dev.sengi.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.Session;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledIndex;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Space that dead rows took is used again, and what is kept about transactions stays bounded. */
class SpaceTest {
    private static final StoreOptions OPTIONS =
            new StoreOptions(true, false, 256 * 8192, 256 << 10, 4 << 20, true, false);

    private final TestEngine engine = new TestEngine(1, OPTIONS);

    @BeforeEach
    void createTable() {
        engine.transact(session -> session.schema()
                .createTable(
                        new TableDefinition(
                                "t",
                                List.of(
                                        Column.of("id", DataType.INTEGER),
                                        Column.of("body", DataType.BYTEA),
                                        Column.of("n", DataType.INTEGER)),
                                List.of(UniqueKey.primaryKey("id")),
                                List.of()),
                        false));
    }

    @AfterEach
    void check() {
        engine.close();
    }

    private static TableView table(Session session) {
        return session.table("t", TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
    }

    private static void insert(Session session, int from, int to, byte[] body) {
        try (Command command = session.command()) {
            for (int id = from; id < to; id++) command.insert(table(session), new Object[] {id, body, 0});
        }
    }

    private static void changeAll(Session session, boolean delete) {
        try (Command command = session.command()) {
            TableView table = table(session);
            Cursor rows = command.scan(table, table.indexes().get(0), KeyRange.ALL, false, null);
            for (Object[] row = rows.next(); row != null; row = rows.next()) {
                if (delete) command.delete(table, rows.rowId(), row, newer -> true);
                else
                    command.update(table, rows.rowId(), row, new int[] {2}, (old, newer) ->
                            new Object[] {(Integer) old[2] + 1});
            }
        }
    }

    private int pages() {
        try (Session session = engine.store().openSession()) {
            return session.findTable("t").pageCount();
        }
    }

    private void vacuum() {
        engine.maintenance(maintenance -> maintenance.vacuum(null, false));
    }

    @Test
    void oneRowUpdatedOverAndOverStaysOnItsPage() {
        engine.transact(session -> insert(session, 0, 1, new byte[100]));
        for (int i = 0; i < 5000; i++) engine.transact(session -> changeAll(session, false));
        assertThat(pages()).isEqualTo(1);
    }

    @Test
    void oneTransactionThatUpdatesARowOverAndOverKeepsFewOfItsIndexEntries() {
        engine.transact(session -> {
            insert(session, 0, 1, new byte[3000]);
            Cursor before = session.command()
                    .scan(table(session), table(session).indexes().get(0), KeyRange.ALL, false, null);
            for (int i = 0; i < 30; i++) changeAll(session, false);
            assertThat(before.next()).endsWith(0);
        });
        engine.transact(session -> {
            for (int i = 0; i < 3000; i++) changeAll(session, false);
            assertThat(((CompiledIndex) table(session).indexes().get(0))
                            .tree()
                            .file()
                            .pageCount())
                    .isEqualTo(1);
        });
    }

    @Test
    void anUpdateThatLeavesALargeValueAloneDoesNotCopyIt() {
        byte[] noise = new byte[200_000];
        new Random(1).nextBytes(noise);
        engine.transact(session -> insert(session, 0, 1, noise));
        int before = pages();
        engine.transact(session -> IntStream.range(0, 10).forEach(i -> changeAll(session, false)));
        assertThat(pages()).isEqualTo(before);
        engine.transact(session -> changeAll(session, true));
        vacuum();
        assertThat(pages()).isZero();
    }

    @Test
    void aCutTailStaysCutAcrossACrash() {
        engine.transact(session -> insert(session, 0, 2000, new byte[200]));
        engine.store().checkpoint();
        engine.transact(session -> changeAll(session, true));
        vacuum();
        engine.transact(session -> insert(session, 0, 10, new byte[200]));
        engine.crash();
        assertThat(pages()).isEqualTo(1);
    }

    @Test
    void abortedIdsAreForgottenOnlyOnceVacuumHasRemovedTheirRows() {
        for (int id = 0; id < 5000; id++) {
            try (Session session = engine.store().openSession()) {
                session.begin(Isolation.READ_COMMITTED, false);
                insert(session, id, id + 1, new byte[0]);
                if (id % 2 == 0) session.commit();
            }
        }
        engine.reopen();
        assertThat(engine.store().statistics().trackedTransactions()).isGreaterThan(5000);
        vacuum();
        assertThat(engine.store().statistics().trackedTransactions()).isLessThanOrEqualTo(1024);
        engine.store().checkpoint();
        engine.crash();
        engine.transact(session -> {
            Cursor rows = session.command().scan(table(session), null);
            assertThat(Stream.generate(rows::next).takeWhile(Objects::nonNull).map(row -> (Integer) row[0] % 2))
                    .hasSize(2500)
                    .containsOnly(0);
        });
    }

    @Test
    void aCommitWithMoreSavepointsThanOneRecordHoldsSurvivesACrash() {
        engine.transact(session -> {
            for (int id = 0; id < 9000; id++) {
                int savepoint = session.savepoint();
                insert(session, id, id + 1, new byte[0]);
                if (id == 17) session.rollbackTo(savepoint);
                session.release(savepoint);
            }
        });
        engine.crash();
        engine.transact(session -> assertThat(Stream.generate(session.command().scan(table(session), null)::next)
                        .takeWhile(Objects::nonNull)
                        .count())
                .isEqualTo(8999));
    }
}
