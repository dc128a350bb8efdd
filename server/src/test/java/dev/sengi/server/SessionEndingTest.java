package dev.sengi.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.Row;
import dev.sengi.Table;
import dev.sengi.Transaction;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who blocks whom, and every way in which a statement or a session is ended from outside. */
class SessionEndingTest {
    @AutoClose
    private final TestServer served = new TestServer(TestServer.OPTIONS.writePatience(Duration.ofMillis(100)));

    @AutoClose
    private final RawClient client = served.client();

    @BeforeEach
    void createTable() {
        client.query(
                "create table t (id int primary key, name varchar(5)); insert into t values (1, 'a'), (2, 'b'), (3, 'c')");
    }

    @AutoClose
    private final RawClient other = served.client();

    private void blockOther() {
        client.query("begin; update t set name = 'x' where id = 1");
        other.query("set application_name = other");
        other.query("begin; update t set name = 'y' where id = 2");
        other.send('Q', "update t set name = 'y' where id = 1").flush();
        served.awaitWaiters(1);
    }

    private void requestCancel(int processId, int key) throws IOException {
        try (RawClient request = new RawClient(served.server.port())) {
            assertThat(request.untyped(80_877_102, processId, key).next()).isEqualTo(RawClient.CLOSED);
        }
    }

    @Test
    void theViewsShowWhoBlocksWhom() {
        blockOther();
        assertThat(
                        client.query(
                                "select pid, state, wait_event, pg_blocking_pids(pid), query, client_addr from pg_stat_activity where application_name = 'other'"))
                .contains("D %d|active|transactionid|{%d}|update t set name = 'y' where id = 1|127.0.0.1"
                        .formatted(other.processId, client.processId));
        assertThat(
                        client.query(
                                "select w.pid, w.mode, h.pid, h.mode from pg_locks w join pg_locks h using (transactionid) where h.granted and not w.granted"))
                .contains("D %d|ShareLock|%d|ExclusiveLock".formatted(other.processId, client.processId));
        client.query("select pg_advisory_lock_shared(7, 8)");
        assertThat(
                        client.query(
                                "select locktype, relation::regclass, classid, objid, objsubid, mode from pg_locks where pid = pg_backend_pid()"))
                .contains("D relation|t|null|null|null|RowExclusiveLock", "D advisory|null|7|8|2|ShareLock");
    }

    @Test
    void aCancelRequestNeedsTheKey() throws IOException {
        blockOther();
        requestCancel(other.processId, other.cancelKey + 1);
        client.query("commit");
        assertThat(other.untilReady()).containsExactly("C UPDATE 1", "Z T");
        client.send('Q', "delete from t").flush();
        served.awaitWaiters(1);
        requestCancel(client.processId, client.cancelKey);
        assertThat(client.untilReady()).containsExactly("E ERROR 57014", "Z I");
        requestCancel(client.processId, client.cancelKey);
        assertThat(client.query("select 1")).contains("D 1");
    }

    @Test
    void aCancelBetweenTheStatementsOfOneTextEndsIt() throws IOException {
        // The first statement has run, and its row is more than the sockets hold.
        client.send('Q', "update t set name = 'x' where id = 1 returning repeat('x', 16000000); delete from t");
        assertThat(client.next()).startsWith("T");
        requestCancel(client.processId, client.cancelKey);
        assertThat(client.untilReady().stream().filter(line -> !line.startsWith("D")))
                .endsWith("E ERROR 57014", "Z I");
        assertThat(client.query("select 1; select count(*) from t")).contains("D 3");
    }

    @Test
    void oneClientCancelsAndEndsAnother() {
        blockOther();
        assertThat(client.query("select pg_cancel_backend(" + other.processId + ")"))
                .contains("D t");
        assertThat(other.untilReady()).containsExactly("E ERROR 57014", "Z E");
        assertThat(client.query("select pg_terminate_backend(" + other.processId + ", 30000)"))
                .contains("D t");
        assertThat(other.untilReady()).containsExactly("E FATAL 57P01", RawClient.CLOSED);
        assertThat(client.query("select pg_terminate_backend(" + other.processId + ")"))
                .contains("N WARNING 01000", "D f");
        assertThat(client.query("select pg_terminate_backend(pg_backend_pid())"))
                .containsExactly("E FATAL 57P01", RawClient.CLOSED);
    }

    @Test
    void aClientEndsATransactionOfTheProgram() {
        Table<Row> table = served.database.table("t");
        try (Transaction own = served.database.begin()) {
            own.lock(table, TableLockMode.EXCLUSIVE, WaitPolicy.WAIT);
            other.send('Q', "delete from t").flush();
            served.awaitWaiters(1);
            assertThat(client.query(
                            "select application_name, pg_terminate_backend(pid) from pg_stat_activity where pid = any (pg_blocking_pids("
                                    + other.processId + "))"))
                    .contains("D Java API: " + Thread.currentThread().getName() + "|t");
            assertThat(other.untilReady()).containsExactly("C DELETE 3", "Z I");
            assertThatThrownBy(own::commit)
                    .isInstanceOfSatisfying(
                            SengiException.class, e -> assertThat(e.sqlState()).isEqualTo(SqlState.ADMIN_SHUTDOWN));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select 1",
                "select pg_sleep(1000)",
                "delete from t where id = 1",
                "copy t from stdin",
                "select * from generate_series(1, 1e15::bigint)"
            })
    void aClientThatVanishesFreesItsLocksWhateverItWasDoing(String statement) throws IOException {
        client.query("begin; update t set name = 'x' where id = 1");
        other.query("begin; update t set name = 'y' where id = 2");
        other.send('Q', statement).flush().close();
        TestServer.await(
                () -> client.query("select count(*) from pg_stat_activity").contains("D 1"));
        assertThat(client.query("select name from t where id = 2 for update nowait"))
                .contains("D b");
    }

    @Test
    void aClientThatVanishesAfterManySmallMessagesFreesItsLocks() throws IOException {
        blockOther();
        for (int i = 0; i < 20; i++) {
            other.send('H').flush();
            client.query("select pg_sleep(0.08)");
        }
        other.close();
        served.awaitWaiters(0);
        assertThat(client.query("select name from t where id = 2 for update")).contains("D b");
    }

    @Test
    void whatAClientSendsDuringALongStatementIsNotLost() {
        blockOther();
        for (int i = 0; i < 3; i++) {
            other.send('Q', "select " + i).flush();
            client.query("select pg_sleep(0.08)");
        }
        client.query("commit");
        assertThat(other.untilReady()).contains("C UPDATE 1");
        for (int i = 0; i < 3; i++) assertThat(other.untilReady()).contains("D " + i);
    }

    @Test
    void aClientThatStopsReadingIsEndedOnlyOnceItIsInTheWay() {
        other.send('Q', "select repeat('x', 1000) from t, generate_series(1, 1e15::bigint)")
                .flush();
        assertThat(other.next()).startsWith("T");
        assertThat(client.query("select pg_sleep(0.5); update t set name = 'z'; select count(*) from pg_stat_activity"))
                .contains("C UPDATE 3", "D 2");
        assertThat(client.query("alter table t add more int")).containsExactly("C ALTER TABLE", "Z I");
    }

    @Test
    void aClientThatIdlesInATransactionIsToldWhyItEnds() {
        other.query("set idle_in_transaction_session_timeout = 50; begin; delete from t");
        assertThat(other.untilReady()).containsExactly("E FATAL 25P03", RawClient.CLOSED);
        assertThat(client.query("delete from t")).contains("C DELETE 3");
    }

    @Test
    void closingTheServerRollsBackAndLeavesTheDatabaseOpen() {
        other.query("begin; delete from t");
        client.send('Q', "select pg_sleep(1000)").flush();
        served.server.close();
        assertThat(other.untilReady()).containsExactly("E FATAL 57P01", RawClient.CLOSED);
        assertThatThrownBy(() -> new RawClient(served.server.port())).isInstanceOf(UncheckedIOException.class);
        long rows = served.database.transact(
                own -> own.scan(served.database.table("t")).count());
        assertThat(rows).isEqualTo(3);
    }
}
