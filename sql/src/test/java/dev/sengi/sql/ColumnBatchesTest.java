package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Command;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What random queries seldom meet in batches: skew, long values, cancelling, conflicts, and helpers. */
class ColumnBatchesTest extends SqlFixture {
    private static final int ROWS = 12_000;

    @BeforeEach
    void fill() {
        session.execute("create table t (id int, k int, pad text)");
        session.execute("insert into t select g, g % 100, repeat('x', 120) from generate_series(1, " + ROWS + ") g");
    }

    private List<String> rowByRow(String query) {
        session.execute("set min_batch_table_size = '1TB'");
        List<String> rows = rows(query);
        session.execute("reset min_batch_table_size");
        return rows;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "select count(*), sum(a.id), max(a.pad), max(b.pad) from a join b on a.k = b.k and a.id > b.id + 550",
                "select count(*), count(b.id), sum(a.id), max(a.pad), max(b.pad) from a left join b on a.k = b.k and a.id < b.id - 590",
                "select count(*), count(a.id), count(b.id), max(a.pad), max(b.pad) from a full join b on a.k = b.k and a.id < b.id - 590",
                "select count(*), max(pad) from a where exists (select from b where a.k = b.k and a.id > b.id + 500 and a.pad = b.pad)",
                "select count(*), max(pad) from a where not exists (select from b where a.k = b.k and a.id > b.id + 500 and a.pad = b.pad)"
            })
    void aJoinWhoseRowsShareOneKeyGoesByPieces(String query) {
        session.execute("create table a (id int, k int, pad text); create table b (id int, k int, pad text)");
        session.execute(
                "insert into a select g, g, repeat('y', 300) from generate_series(1, 2000) g; insert into b select * from a");
        session.execute(
                "update a set k = nullif(7, id) where id <= 600; update b set k = nullif(7, id) where id <= 600");
        session.execute("analyze; set work_mem = 64");
        assertThat(rows(query)).isEqualTo(rowByRow(query));
    }

    @Test
    void rowsAndGroupsComeInTheOrderOfOneThread() {
        for (String query : List.of(
                "select id from t where k < 50",
                "select id / 7 * 7919 % 1000, count(*) from t group by 1",
                "select distinct id / 3 % 2500 from t",
                "select id from t order by k",
                "select id from t order by k desc limit 500")) {
            List<String> expected = rowByRow(query);
            for (int i = 0; i < 5; i++) assertThat(rows(query)).as(query).isEqualTo(expected);
        }
    }

    @Test
    void ofSeveralFailingRowsTheFirstIsReported() {
        String query =
                "select sum(case when id = 11000 then 1 / (k - k) when id = 6000 then id * 1000000 when id > 6000 then pad::int end) from t";
        for (int i = 0; i < 5; i++) assertFails(SqlState.NUMERIC_VALUE_OUT_OF_RANGE, () -> rows(query));
    }

    @Test
    void aLimitedScanGoesOnInBatchesFromWhereItsRowsEnded() {
        assertThat(rows("select id from t where id % 499 = 1 or id = 503 limit 5"))
                .containsExactly("1", "500", "503", "999", "1498");
        assertThat(rows("select id from t where id > 11000 and 1 / (id - 11003) < 9 limit 2"))
                .containsExactly("11001", "11002");
        assertThat(rows("select exists (select from t where id + 0 = " + ROWS + ")"))
                .containsExactly("t");
    }

    @Test
    void whatHasEffectsIsNotEvaluatedAhead() {
        session.execute("create sequence s");
        assertThat(rows("select nextval('s') from t where k > 0 limit 3")).containsExactly("1", "2", "3");
        assertThat(rows("select count(*) from t where id < 0 and k > (select nextval('s'))"))
                .containsExactly("0");
        assertThat(rows("select nextval('s')")).containsExactly("4");
    }

    @Test
    void writesFindTheirRowsThroughBatches() {
        assertThat(session.execute("update t set k = -k where k = 7").updateCount())
                .isEqualTo(ROWS / 100);
        assertThat(session.execute("delete from t where k > 49").updateCount()).isEqualTo(ROWS / 2);
        assertThat(session.execute("insert into t select * from t where k < 0").updateCount())
                .isEqualTo(ROWS / 100);
        assertThat(rows("select count(*), min(k), max(k) from t")).containsExactly(ROWS / 2 + ROWS / 100 + " -7 49");
    }

    @Test
    void longValuesAreLoadedStreamedAndComputedAFewAtATime() {
        session.execute(
                "update t set pad = repeat(md5(id::text), case when id % 3000 = 0 then 10000 else 400 end) where id % 50 = 0");
        for (String query : List.of(
                "select length(pad), count(*), count(distinct pad), max(md5(pad)) from t group by 1 order by 1",
                "select md5(a.pad) from t a join t b on a.pad = b.pad and a.id = b.id where a.k = 0 order by 1",
                "select pad from t where k = 0 and id > 11000",
                "select sum(length(s)), count(*) from (select id, repeat(left(pad, 120), id % 900) s from t where k < 5 offset 0) r"))
            assertThat(rows(query)).as(query).isNotEmpty().isEqualTo(rowByRow(query));
    }

    @Test
    void aTimeoutEndsAJoinThatReadsNoFurtherPage() {
        session.execute("analyze; set statement_timeout = 100");
        assertFails(
                SqlState.QUERY_CANCELED,
                () -> rows(
                        "select count(*) from t a join t b on a.k = b.k join t c on c.k = b.k join t d on d.k = c.k join t e on e.k = d.k"));
        session.execute("reset statement_timeout");
        assertThat(rows("select count(*) from t")).containsExactly("" + ROWS);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSerializableScanConflictsWithWritesBeforeAndAfterIt(boolean writtenFirst) {
        try (SqlSession other = new SqlSession(store)) {
            session.execute("create table u (n int)");
            session.execute("begin isolation level serializable; insert into u values (1)");
            other.execute("begin isolation level serializable; select count(*) from u");
            if (writtenFirst) other.execute("insert into t values (0, 0, '')");
            assertThat(rows("select count(*) from t where k = 0")).containsExactly("" + ROWS / 100);
            if (!writtenFirst) other.execute("insert into t values (0, 0, '')");
            other.execute("commit");
            assertFails(SqlState.SERIALIZATION_FAILURE, () -> session.execute("commit"));
        }
    }

    @Test
    void explainAnalyzeCountsTheRowsOfAllLanes() {
        assertThat(rows("explain (analyze, costs off) select k, count(*) from t where k < 10 group by k"))
                .anyMatch(line -> line.contains("Table scan") && line.contains("rows=" + ROWS + " loops=1"))
                .anyMatch(line -> line.contains("Filter") && line.contains("rows=" + ROWS / 10 + " loops=1"))
                .anyMatch(line -> line.contains("Group by") && line.contains("rows=10 loops=1"));
    }

    @Test
    void aReportBesideAWriterSeesOneSnapshotAndKnowsOfTheWriter() throws Exception {
        session.execute("create index on t (id)");
        List<String> total = rows("select count(*), sum(k) from t");
        AtomicBoolean done = new AtomicBoolean();
        FutureTask<Void> writer = new FutureTask<>(
                () -> {
                    try (SqlSession other = new SqlSession(store)) {
                        Prepared move = other.prepare(
                                "update t set k = k + case when id = ? then 1 else -1 end where id in (?, ?)");
                        for (int i = 0; !done.get(); i = (i + 97) % (ROWS / 2)) move.execute(i + 1, i + 1, ROWS - i);
                    }
                },
                null);
        new Thread(writer).start();
        try {
            for (int i = 0; i < 30; i++)
                assertThat(rows("select count(*), sum(k) from t")).isEqualTo(total);
            session.execute("begin");
            try (Command command = session.engine().command()) {
                while (command.busyNeighbours() == 0) assertThat(writer).isNotDone();
            }
        } finally {
            done.set(true);
            writer.get();
        }
    }

    @Test
    void closingTheDatabaseEndsAReportAndItsHelpers() throws Exception {
        Store doomed = Engine.open(
                new SimulatedDisk(2), new StoreOptions(true, false, 8 << 20, 1 << 20, 16 << 20, true, false));
        SqlSession reader = new SqlSession(doomed);
        reader.execute(
                "create table t as select g id, g % 20 k, repeat('x', 200) pad from generate_series(1, 8000) g; analyze");
        FutureTask<Result> report = new FutureTask<>(
                () -> reader.execute("select count(*) from t a join t b on a.k = b.k join t c on c.k = b.k"));
        Thread thread = new Thread(report);
        thread.start();
        while (!report.isDone()
                && Arrays.stream(thread.getStackTrace())
                        .noneMatch(frame -> frame.getClassName().endsWith(".Probe"))) Thread.onSpinWait();
        doomed.close();
        assertThatExceptionOfType(ExecutionException.class)
                .isThrownBy(report::get)
                .withCauseInstanceOf(SengiException.class);
    }

    @Test
    void aLargeScanBorrowsAHelper() {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
        boolean seen = false;
        // Background work may have the other core for a while.
        for (int i = 0; i < 10_000 && !seen; i++) {
            rows("select sum(k) from t");
            seen = Thread.getAllStackTraces().keySet().stream()
                    .anyMatch(thread -> thread.getName().equals("sengi-query-helper"));
        }
        assertThat(seen).isTrue();
    }
}
