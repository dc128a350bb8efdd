package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.LockNotAvailableException;
import dev.sengi.error.SqlState;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SessionTest extends SqlFixture {
    @BeforeEach
    void createTable() {
        session.execute(
                "create table t (id int primary key, note text); insert into t select generate_series(1, 3000)");
    }

    private boolean tableIsFree() {
        try (SqlSession other = new SqlSession(store)) {
            other.execute("begin; lock t nowait");
            return true;
        } catch (LockNotAvailableException held) {
            return false;
        }
    }

    @Test
    void aSmallResultHasEndedItsTransactionBeforeItIsRead() {
        Result result = session.execute("select id from t where id <= 5");
        assertThat(tableIsFree()).isTrue();
        assertThat(rows(result)).hasSize(5);
        assertThat(result.tag()).isEqualTo("SELECT 5");
    }

    @Test
    void aLargeResultStreamsUntilItIsReadOrClosed() {
        Result endless = session.execute("select *, generate_series(1, 1000000000000) from t");
        assertThat(endless.next()).hasSize(3);
        assertThat(tableIsFree()).isFalse();
        endless.close();
        assertThat(tableIsFree()).isTrue();
        assertThat(rows("select * from t")).hasSize(3000);
        assertThat(tableIsFree()).isTrue();
    }

    @Test
    void anOpenResultSurvivesOtherWorkAndItsOwnStatementRunAgain() {
        session.execute("set work_mem = 64");
        session.setAutoCommit(false);
        Prepared select = session.prepare("select id from t where id > ? order by id");
        Result first = select.execute(0);
        Result second = select.execute(1000);
        session.execute("delete from t");
        session.rollback();
        assertThat(rows(second)).hasSize(2000).startsWith("1001").endsWith("3000");
        assertThat(rows(first)).hasSize(3000).startsWith("1").endsWith("3000");
    }

    @Test
    void aFailureLateInAStreamReachesItsReaderAndFailsTheTransaction() {
        session.execute("begin");
        Result result = session.execute("select 1 / (2500 - id) from t order by id");
        assertFails(SqlState.IN_FAILED_SQL_TRANSACTION, () -> session.execute("select 1"));
        assertFails(SqlState.DIVISION_BY_ZERO, () -> rows(result));
        assertThat(session.commit()).isFalse();
    }

    @Test
    void aLockingSelectLocksEveryRowEvenIfNoneIsRead() {
        session.execute("begin");
        session.execute("select * from t for update").close();
        try (SqlSession other = new SqlSession(store)) {
            assertThat(rows(other.execute("select id from t for share skip locked")))
                    .isEmpty();
        }
    }

    @Test
    void aPlanLastsUntilItsTableOrItsParametersTypesChange() {
        Prepared select = session.prepare("select * from t where id = ?");
        List<ResultColumn> columns = select.execute(1).columns();
        assertThat(select.execute((Object) null).columns()).isSameAs(columns);
        assertThat(select.execute(2).columns()).isSameAs(columns);
        assertThat(rows(select.execute(new BigDecimal("2.0")))).containsExactly("2 null");
        assertThat(rows(select.execute(new UntypedText("3")))).containsExactly("3 null");
        assertFails(SqlState.UNDEFINED_FUNCTION, () -> select.execute("3"));
        assertThat(rows(select.execute(4L))).containsExactly("4 null");
        session.execute("alter table t drop note, drop constraint t_pkey, add extra int default 7");
        assertThat(rows(select.execute(4L))).containsExactly("4 7");
        session.execute("drop table t");
        assertFails(SqlState.UNDEFINED_TABLE, () -> select.execute(4L));
    }

    @Test
    void subqueriesAndHashTablesStartAfreshAtEachExecution() {
        Prepared count = session.prepare(
                "select (select max(id) from t), count(*) from t a join t b using (note) where a.id in (select ?::int)");
        assertThat(rows(count.execute(1))).containsExactly("3000 0");
        session.execute("update t set note = 'x' where id < 4; delete from t where id > 9");
        assertThat(rows(count.execute(2))).containsExactly("9 3");
    }

    @Test
    void aBatchIsOneTransactionAndGivesAKeyForEachRow() {
        Prepared insert = session.prepare("insert into t values (?, ?)", List.of("id"));
        long[] counts = {-1, -1};
        Result keys =
                insert.executeBatch(List.of(new Object[] {0, null}, new Object[] {-1, "'); drop table t; --"}), counts);
        assertThat(keys.isGeneratedKeys()).isTrue();
        assertThat(rows(keys)).containsExactly("0", "-1");
        assertThat(counts).containsExactly(1, 1);

        counts[1] = -1;
        assertFails(
                SqlState.UNIQUE_VIOLATION,
                () -> insert.executeBatch(List.of(new Object[] {-2, null}, new Object[] {1, null}), counts));
        assertThat(counts).containsExactly(1, -1);
        assertThat(rows("select count(*) from t")).containsExactly("3002");
    }

    @Test
    void columnsAreNamedAndTypedAsInPostgres() {
        List<ResultColumn> columns = session.prepare(
                        "select id, note as n, count(*), 1, id::text, 1::int8, case when true then 1.5 end, (select max(id) from t), trim('a'), ? from t group by id")
                .describe(1L);
        assertThat(columns)
                .map(column -> column.name() + " " + column.type())
                .containsExactly(
                        "id integer",
                        "n text",
                        "count bigint",
                        "?column? integer",
                        "id text",
                        "int8 bigint",
                        "case numeric",
                        "max integer",
                        "btrim text",
                        "?column? bigint");
        assertThat(columns.get(1).source().name()).isEqualTo("note");
        assertThat(tableIsFree()).isTrue();
    }

    @Test
    void aTimeoutOrACancelStopsOnlyTheRunningStatement() throws Exception {
        Prepared endless = session.prepare("select count(*) from generate_series(1, 1000000000000)");
        endless.setTimeout(Duration.ofMillis(10));
        assertFails(SqlState.QUERY_CANCELED, endless::execute);

        endless.setTimeout(Duration.ZERO);
        CompletableFuture<Void> running =
                CompletableFuture.runAsync(() -> assertFails(SqlState.QUERY_CANCELED, endless::execute));
        while (!running.isDone()) session.cancel();
        running.get();
        assertThat(rows("select count(*) from t")).containsExactly("3000");
    }

    @Test
    void theCatalogCanOnlyBeRead() {
        for (String sql :
                List.of("delete from pg_class", "drop table pg_index", "create table pg_constraint (a int)")) {
            assertFails(SqlState.INSUFFICIENT_PRIVILEGE, () -> session.execute(sql));
        }
    }
}
